/* The main thread's loop: it trades reports and blocks with the root, and writes what its threads finish. */
#ifndef ICS_RUN_EXCHANGE_H
#define ICS_RUN_EXCHANGE_H

#include "run/progress.h"
#include "run/solver_threads.h"
#include "store/table.h"

typedef struct {
    const rank_set *ranks;
    solver_threads *solvers;
    table *table;         /* NULL on a rank that sends its rows to the root */
    scheduler *scheduler; /* the root's alone */
    progress *progress;   /* likewise */
} exchange_plan;

/* Collective. Returns this rank's own error; any rank's stops them all. If a rank stays silent it does not
 * return, and ends the job once the others have written their rows. */
ics_code exchange_run(const exchange_plan *plan, ics_error *error);

#endif
