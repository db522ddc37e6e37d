/* Requests to stop cleanly. */
#ifndef ICS_RUN_SIGNALS_H
#define ICS_RUN_SIGNALS_H

#include <stdbool.h>

/* Catches SIGUSR1, SIGTERM, SIGINT, SIGHUP and SIGXCPU. A second Ctrl-C ends the process at once. */
void signals_catch(void);
bool signals_stop_requested(void);

#endif
