/* Whether this process has been asked to stop, and how long it then waits. Nothing here is collective, and
 * any thread may call it. */
#ifndef ICS_RUN_STOP_STOP_H
#define ICS_RUN_STOP_STOP_H

#include <stdbool.h>

/* Catches SIGUSR1, SIGTERM, SIGINT, SIGHUP and SIGXCPU. A second Ctrl-C ends the process at once. */
void stop_catch_signals(void);

/* A time of ics_now at which a stop is requested. */
void stop_set_deadline(double when);
void stop_request(void);

bool stop_is_requested(void);
bool stop_was_signalled(void);

/* Seconds. A rank that is silent for the first stops the run, which then waits the second for it. */
double stop_patience(void);
double stop_grace(void);
/* Zero for the default. */
void stop_set_patience(double seconds);

/* The command that resumes the run, which must outlive it; and printing it, under the usual heading if that
 * is NULL. */
void stop_set_continuation(const char *command);
void stop_print_continuation(const char *heading);

#endif
