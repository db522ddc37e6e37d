/* What holds for all the cases of a variant, told without making them. */
#ifndef ICS_SWEEP_EFFECTS_BOUNDS_H
#define ICS_SWEEP_EFFECTS_BOUNDS_H

#include "sweep/sweep.h"

/* Two copies of a variant's template, with each number that varies at its least and at its most. A number
 * that is drawn, derived or set by a caller's loop may be anywhere in its row's range. They need not be cases
 * that can be solved. */
typedef struct {
    const sweep *sweep;
    double *lows, *highs; /* of each swept parameter */
    ics_case *least, *most;
} case_bounds;

/* For a sweep whose axes are measured. The memory belongs to the pool. */
case_bounds bounds_new(const sweep *of, pool *memory);

/* Fills the two copies for one of the sweep's variants. */
void bounds_set(case_bounds *self, const variant *of);

/* The place in `least` that matches one in `most`. */
const void *bounds_in_least(const case_bounds *self, const void *in_most);

/* Whether a number of `most` has this value in every case. */
bool bounds_always(const case_bounds *self, const double *number, double value);

/* Whether one number of `most`, or a whole list of them, is zero in every case. */
bool bounds_all_zero(const case_bounds *self, const ics_series *numbers);

#endif
