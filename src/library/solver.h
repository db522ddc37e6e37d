/* What an icsweep_solver holds, for both ways of giving it a case. */
#ifndef ICS_LIBRARY_SOLVER_H
#define ICS_LIBRARY_SOLVER_H

#include "base/error.h"
#include "base/work.h"
#include "icsweep/icsweep.h"

#include <pthread.h>
#include <stdatomic.h>

struct icsweep_solver {
    ics_work work;
    ics_arena arena;  /* for a case that is translated from its struct */
    ics_cache loaded; /* a case from JSON, which a build without cJSON never has */
    ics_error why;
    int threads;

    icsweep_poll *poll;
    void *poll_data;
    pthread_t caller;
    double next_poll;
    atomic_bool stopped;
};

/* Opens a call that may take time. */
void solver_begin(icsweep_solver *solver);

/* What such a call returns. */
int solver_outcome(icsweep_solver *solver, ics_code code);

#endif
