#include "run/stop/stop.h"

#include "base/numeric.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

/* A parallel file system can hold a write for minutes while it fails over. The grace is well inside the two
 * minutes by which the Slurm scripts' signal comes early. */
enum { DEFAULT_PATIENCE = 300, LONGEST_GRACE = 10 };

static atomic_bool signalled, requested;
static _Atomic double deadline = HUGE_VAL, patience = DEFAULT_PATIENCE;
static const char *_Atomic continuation;

static void note_signal(int number)
{
    (void)number;
    signalled = true;
}

void stop_catch_signals(void)
{
    static const int numbers[] = {SIGUSR1, SIGTERM, SIGINT, SIGHUP, SIGXCPU};
    for (int i = 0; i < ICS_COUNT(numbers); i++) {
        struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART}, before;
        if (numbers[i] == SIGINT)
            action.sa_flags |= SA_RESETHAND;
        /* Under nohup a hang-up must go on being ignored. */
        if (numbers[i] != SIGHUP || (!sigaction(SIGHUP, NULL, &before) && before.sa_handler != SIG_IGN))
            sigaction(numbers[i], &action, NULL);
    }
}

void stop_set_deadline(double when)
{
    deadline = when;
}

void stop_set_patience(double seconds)
{
    patience = seconds > 0 ? seconds : DEFAULT_PATIENCE;
}

void stop_request(void)
{
    requested = true;
}

bool stop_is_requested(void)
{
    return signalled || requested || ics_now() > deadline;
}

bool stop_was_signalled(void)
{
    return signalled;
}

double stop_patience(void)
{
    return patience;
}

double stop_grace(void)
{
    return ics_min(patience, LONGEST_GRACE);
}

void stop_set_continuation(const char *command)
{
    continuation = command;
}

void stop_print_continuation(const char *heading)
{
    if (continuation)
        fprintf(stderr, "%s\n  %s\n", heading ? heading : "Stopped early. To continue:", continuation);
}
