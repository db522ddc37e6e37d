/* Reads the case once for each combination of choices, so that every one is checked before the run. */
#ifndef ICS_SWEEP_CASES_VARIANTS_H
#define ICS_SWEEP_CASES_VARIANTS_H

#include "sweep/sweep.h"

/* Fills the sweep's variants, which belong to its pool. */
ics_code variants_build(sweep *self);

/* The JSON of one variant's case, with its choices, its included materials and a placeholder for each swept
 * number. The caller deletes it, even after an error. */
ics_code variants_tree(sweep *self, int number, cJSON **tree);

#endif
