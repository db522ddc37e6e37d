#include "run/stop/watchdog.h"

#include "base/error.h"
#include "run/stop/stop.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double TICK_SECONDS = 0.25;

static const char *_Atomic activity;
static atomic_int ticks, own_rank;
static pthread_t thread;
static bool started;
static int errors; /* standard error, which store/rows.c mutes during a write */

/* It counts its own wakings, so that time for which the whole job was suspended does not count. Ranks that
 * wait for this one give up first, and can name it. */
static void *watch(void *unused)
{
    do {
        nanosleep(&(struct timespec){0, (long)(TICK_SECONDS * 1e9)}, NULL);
        ticks += stop_is_requested();
    } while (ticks * TICK_SECONDS < (own_rank ? 2.5 : 2) * stop_grace());
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    dup2(errors, STDERR_FILENO);
    fprintf(stderr, "icsweep: rank %d is still %s, %g s after the run was to stop, so it ends now\n",
            own_rank, activity, ticks * TICK_SECONDS);
    stop_print_continuation(NULL);
    _exit(ics_exit_status(ICS_INTERRUPTED));
    return unused;
}

void watchdog_start(int rank)
{
    own_rank = rank;
    errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    watchdog_feed("starting");
    started = !pthread_create(&thread, NULL, watch, NULL);
}

void watchdog_end(void)
{
    if (started && !pthread_cancel(thread))
        pthread_join(thread, NULL);
    started = false;
    close(errors);
}

void watchdog_feed(const char *next)
{
    activity = next;
    ticks = 0;
}
