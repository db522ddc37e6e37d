#include "run/signals.h"

#include "base/numeric.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_bool requested;

static void request_stop(int number)
{
    (void)number;
    requested = true;
}

void signals_catch(void)
{
    static const int numbers[] = {SIGUSR1, SIGTERM, SIGINT, SIGHUP, SIGXCPU};
    for (int i = 0; i < ICS_COUNT(numbers); i++) {
        struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART}, before;
        if (numbers[i] == SIGINT)
            action.sa_flags |= SA_RESETHAND;
        /* Under nohup a hang-up must go on being ignored. */
        if (numbers[i] != SIGHUP || (!sigaction(SIGHUP, NULL, &before) && before.sa_handler != SIG_IGN))
            sigaction(numbers[i], &action, NULL);
    }
    /* Passing a file size limit then fails the write, with a message. */
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_stop_requested(void)
{
    return requested;
}
