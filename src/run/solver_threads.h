/* The threads of a rank that solve cases from its tray. */
#ifndef ICS_RUN_SOLVER_THREADS_H
#define ICS_RUN_SOLVER_THREADS_H

#include "run/node/resources.h"
#include "run/work_queue.h"
#include "sweep/record.h"

#include <pthread.h>

/* The caller sets all but `leader`. */
typedef struct {
    const sweep *sweep;
    const record_layout *layout;
    const ics_kernels *kernels;
    resources resources;
    tray *tray;
    pthread_t leader;
} crew;

ics_code crew_start(crew *self, ics_error *error);

/* After tray_close. False if the threads have not ended within this time. */
bool crew_join(crew *self, double seconds);

#endif
