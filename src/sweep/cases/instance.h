/* Index -> case. */
#ifndef ICS_SWEEP_CASES_INSTANCE_H
#define ICS_SWEEP_CASES_INSTANCE_H

#include "base/limits.h"
#include "base/status.h"
#include "sweep/sweep.h"

/* Room for one case at a time. Each thread has its own. */
typedef struct {
    const sweep *sweep;
    int64_t index;
    const variant *variant;
    ics_case *c;
    double values[ICS_MAX_SWEPT]; /* of each swept parameter; a choice's is its code */
    double *draws[ICS_MAX_SWEPT]; /* of one that is drawn for each strand */
    int drawn;
    double objective;
} instance;

instance *instance_new(const sweep *of);
void instance_free(instance *self);

/* Makes a case. Returns its status if that is decided already, and the reason in `why` (or NULL). */
ics_status instance_make(instance *self, int64_t index, ics_error *why);

/* Makes a case and checks its geometry too, without solving it. Resets the arena. */
ics_status instance_examine(instance *self, int64_t index, ics_arena *arena, ics_error *why);

/* Solves the case that was just made, unless `status` has decided it. With `optimize` that is a search. */
ics_result instance_solve(instance *made, ics_status status, ics_work *work);

/* For a search: changes a parameter; and then works out what depends on it, returning as instance_make does.
 */
void instance_set(instance *self, int k, double value);
ics_status instance_complete(instance *self, ics_error *why);

/* What an axis gives a parameter at a place along it. */
double swept_value(const sweep *of, const swept *each, int64_t place);

#endif
