/* The threads of a rank that solve cases from its queue. They never call MPI, and nothing here is collective.
 */
#ifndef ICS_RUN_SOLVER_THREADS_H
#define ICS_RUN_SOLVER_THREADS_H

#include "run/node/resources.h"
#include "run/progress.h"
#include "run/work_queue.h"
#include "sweep/record.h"

#include <pthread.h>
#include <stdatomic.h>

/* The caller sets all that comes before `first_thread`, and zeroes the rest. */
typedef struct {
    const sweep *sweep;
    const record_layout *layout;
    const ics_kernels *kernels;
    resources resources;
    work_queue *queue;
    pthread_t first_thread;
    _Atomic(void *) teller; /* the one solver whose drive is shown, until its case ends */
    _Atomic(drive_progress) drive;
} solver_threads;

ics_code solver_threads_start(solver_threads *self, ics_error *error);

/* After work_queue_close. False if the threads have not ended within this time. */
bool solver_threads_join(solver_threads *self, double seconds);

#endif
