#include "run/stop/watchdog.h"

#include "base/error.h"
#include "run/stop/stop.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static const double TICK_SECONDS = 0.25;

static const char *_Atomic activity;
static atomic_int ticks, own_rank;
static pthread_t thread;
static bool started;
static int bell[2]; /* a pipe, which is written to end the watch */
static int errors;  /* standard error, which store/rows.c mutes during a write */

/* It counts its own wakings, so that time for which the whole job was suspended does not count. Ranks that
 * wait for this one give up first, and can name it. */
static void *watch(void *unused)
{
    do {
        if (poll(&(struct pollfd){*bell, POLLIN, 0}, 1, (int)(TICK_SECONDS * 1e3)) > 0)
            return unused;
        ticks += stop_is_requested();
    } while (ticks * TICK_SECONDS < (own_rank ? 2.5 : 2) * stop_grace());
    dup2(errors, STDERR_FILENO);
    fprintf(stderr, "icsweep: rank %d is still %s, %g s after the run was to stop, so it ends now\n",
            own_rank, activity, ticks * TICK_SECONDS);
    stop_print_continuation(NULL);
    _exit(ics_exit_status(ICS_INTERRUPTED));
}

void watchdog_start(int rank)
{
    own_rank = rank;
    errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    watchdog_feed("starting");
    started = !pipe2(bell, O_CLOEXEC) && !pthread_create(&thread, NULL, watch, NULL);
}

void watchdog_end(void)
{
    if (started && write(bell[1], "", 1) == 1 && !pthread_join(thread, NULL)) {
        close(bell[0]);
        close(bell[1]);
    }
    started = false;
    close(errors);
}

void watchdog_feed(const char *next)
{
    activity = next;
    ticks = 0;
}
