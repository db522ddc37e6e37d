/* Index -> case. */
#ifndef ICS_SWEEP_INSTANCE_H
#define ICS_SWEEP_INSTANCE_H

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
} instance;

instance *instance_new(const sweep *of);
void instance_free(instance *self);

/* Makes a case. Returns its status if that is decided already, and the reason in `why` (or NULL). */
ics_status instance_make(instance *self, int64_t index, ics_error *why);

/* Makes a case and checks its geometry too, without solving it. Resets the arena. */
ics_status instance_examine(instance *self, int64_t index, ics_arena *arena, ics_error *why);

/* What an axis gives a parameter at a place along it. */
double swept_value(const sweep *of, const swept *each, int64_t place);

#endif
