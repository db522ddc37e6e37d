/* Making the case of an index. */
#ifndef ICS_SWEEP_CASES_INSTANCE_H
#define ICS_SWEEP_CASES_INSTANCE_H

#include "base/error.h"
#include "base/limits.h"
#include "sweep/sweep.h"

/* Room for one case at a time. Each thread has its own. */
typedef struct {
    const sweep *sweep;
    int64_t index;
    const variant *variant;
    ics_case *c;
    double values[ICS_MAX_SWEPT]; /* of each swept parameter; a choice's is its code */
    double *draws[ICS_MAX_SWEPT]; /* of one that is drawn for each strand */
    int drawn[ICS_MAX_SWEPT];
    double objective;
} instance;

instance *instance_new(const sweep *of);
void instance_free(instance *self);

/* Makes a case. Returns its code if that is decided already, and the reason in `why` (or NULL). */
ics_code instance_make(instance *self, int64_t index, ics_error *why);

/* Makes a case and checks its geometry too, without solving it. Resets the arena. */
ics_code instance_examine(instance *self, int64_t index, ics_arena *arena, ics_error *why);

/* For a search: moves each optimised parameter to a place from 0 to 1 over its bounds, or to the step-th
 * point of the scan. They return as instance_make does. */
ics_code instance_move(instance *self, const double *x, ics_error *why);
ics_code instance_visit(instance *self, int step, ics_error *why);

/* What an axis gives a parameter at a place along it. */
double swept_value(const sweep *of, const swept *each, int64_t place);

#endif
