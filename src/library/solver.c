#include "library/solver.h"

#include "base/flags.h"
#include "base/limits.h"
#include "base/numeric.h"

#include <stdlib.h>
#include <unistd.h>

/* Soon enough for a person at the keys, and seldom enough for a poll that has to take a lock. */
static const double POLL_SECONDS = 0.05;

/* The rest is left for the caller. */
static const double SOLVING_SHARE = 0.85;

static pid_t first_process;

__attribute__((constructor)) static void note_process(void)
{
    first_process = getpid();
}

static bool is_stopped(void *data)
{
    icsweep_solver *solver = data;
    if (!solver->stopped && pthread_equal(pthread_self(), solver->caller) && ics_now() > solver->next_poll) {
        solver->stopped = solver->poll(solver->poll_data);
        solver->next_poll = ics_now() + POLL_SECONDS;
    }
    return solver->stopped;
}

icsweep_solver *icsweep_solver_new(int threads)
{
    icsweep_solver *solver = calloc(1, sizeof *solver);
    if (solver) {
        solver->work = ics_work_default();
        solver->work.arena.budget =
            (size_t)(SOLVING_SHARE * (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
        solver->threads = (int)ics_clamp(threads, 1, ICS_MAX_THREADS);
    }
    return solver;
}

void icsweep_solver_free(icsweep_solver *solver)
{
    if (!solver)
        return;
    ics_cache_replace(&solver->loaded, NULL, NULL);
    ics_work_free(&solver->work);
    ics_arena_free(&solver->arena);
    free(solver);
}

void icsweep_poll_with(icsweep_solver *solver, icsweep_poll *poll, void *data)
{
    solver->poll = poll;
    solver->poll_data = data;
    solver->work.stop = poll ? is_stopped : NULL;
    solver->work.stop_data = solver;
}

void solver_begin(icsweep_solver *solver)
{
    *solver->why.message = '\0';
    solver->stopped = false;
    solver->caller = pthread_self();
    solver->next_poll = solver->poll ? ics_now() + POLL_SECONDS : 0;
    /* After a fork, GCC's OpenMP would wait for ever for the threads of the parent. */
    solver->work.threads = solver->threads > 1 && getpid() == first_process ? solver->threads : 1;
}

int solver_outcome(icsweep_solver *solver, ics_code code)
{
    if (code == ICS_INTERRUPTED)
        ics_error_set(&solver->why, "stopped by the caller");
    else if (!code)
        *solver->why.message = '\0';
    else if (!*solver->why.message)
        ics_error_set(&solver->why, "%s", ics_code_flag(code).meaning);
    return code < ICS_CASE_CODES_END ? (int)code : -ics_exit_status(code);
}

const char *icsweep_message(const icsweep_solver *solver)
{
    return solver->why.message;
}

const char *icsweep_status_name(int status)
{
    return ics_code_flag(status == 1 ? ICS_OK : status < 0 ? ICS_CASE_CODES_END : (ics_code)status).name;
}

const char *icsweep_warning_name(int bit)
{
    return bit >= 0 && bit < ICS_WARNING_COUNT ? ics_warning_flag(bit).name : NULL;
}

const char *icsweep_warning_meaning(int bit)
{
    return icsweep_warning_name(bit) ? ics_warning_flag(bit).meaning : NULL;
}

const char *icsweep_version(void)
{
    return ICSWEEP_VERSION;
}
