/* The last resort for a main thread that is stuck in a call, to MPI or to a file system, after a stop was
 * requested: another thread says where, and ends the process. Not collective. */
#ifndef ICS_RUN_STOP_WATCHDOG_H
#define ICS_RUN_STOP_WATCHDOG_H

void watchdog_start(int rank);
void watchdog_end(void);

/* The main thread says that it is alive, and what it does next, as in "opening the result file". */
void watchdog_feed(const char *next);

#endif
