#include "run/solver_threads.h"

#include "base/numeric.h"
#include "sweep/search/search.h"

#include <omp.h>
#include <stdlib.h>

typedef struct {
    _Alignas(128) ics_work work; /* apart from its neighbours' cache lines */
    instance *instance;
    double *record;
    solver_threads *team;
} solver;

static void tell_drive(void *data, int pass, double share)
{
    solver_threads *team = ((solver *)data)->team;
    void *teller = atomic_load(&team->teller);
    if (teller == data || (!teller && atomic_compare_exchange_strong(&team->teller, &teller, data)))
        atomic_store(&team->drive, drive_progress_of(pass, share));
}

static void stop_telling(solver *me)
{
    if (atomic_load(&me->team->teller) != me)
        return;
    atomic_store(&me->team->drive, (drive_progress){0});
    atomic_store(&me->team->teller, NULL);
}

/* Solves cases until the queue closes or changes its mode. */
static void serve(const solver_threads *self, solver *me, bool shared)
{
    const int threads = self->resources.threads;
    me->work.threads = shared ? threads : 1;
    me->work.arena.budget = (size_t)(self->resources.memory / (shared ? 1 : threads));
    for (int64_t index; (index = work_queue_take(self->queue, shared)) >= 0;) {
        const double start = ics_now();
        const ics_code status = instance_make(me->instance, index, NULL);
        if (!status && threads > 1 && ics_worth_splitting(me->instance->c) != shared) {
            work_queue_switch(self->queue, index, !shared);
            break;
        }
        const ics_result result = solve_or_search(me->instance, status, &me->work);
        stop_telling(me);
        if (result.code == ICS_INTERRUPTED)
            break;
        const double seconds = ics_now() - start;
        record_fill(self->layout, me->instance, &result, seconds, me->record);
        work_queue_deliver(self->queue, me->record, seconds * me->work.threads);
    }
    ics_arena_reset(&me->work.arena);
}

static void *run_threads(void *data)
{
    solver_threads *self = data;
    const int threads = self->resources.threads;
    solver *solvers = must(aligned_alloc(_Alignof(solver), (size_t)threads * sizeof *solvers));
    for (int t = 0; t < threads; t++)
        solvers[t] = (solver){{.kernels = self->kernels,
                               .stop = work_queue_is_closed,
                               .stop_data = self->queue,
                               .followed = tell_drive,
                               .progress_data = &solvers[t]},
                              instance_new(self->sweep),
                              must(malloc(self->layout->length * sizeof(double) + 128)),
                              self};
    while (!work_queue_is_closed(self->queue)) {
#pragma omp parallel num_threads(threads)
        serve(self, &solvers[omp_get_thread_num()], false);
        serve(self, solvers, true);
    }
    for (int t = 0; t < threads; t++) {
        ics_work_free(&solvers[t].work);
        instance_free(solvers[t].instance);
        free(solvers[t].record);
    }
    free(solvers);
    return NULL;
}

ics_code solver_threads_start(solver_threads *self, ics_error *error)
{
    const int cause = pthread_create(&self->first_thread, NULL, run_threads, self);
    return cause ? ics_system_failure(error, "cannot start a thread: %s", strerror(cause)) : ICS_OK;
}

bool solver_threads_join(solver_threads *self, double seconds)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    const long nanoseconds = until.tv_nsec + (long)(seconds * 1e9);
    until = (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    return !pthread_timedjoin_np(self->first_thread, NULL, &until);
}
