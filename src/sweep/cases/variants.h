/* Reads the case once for each combination of choices, so that every one is checked before the run. */
#ifndef ICS_SWEEP_CASES_VARIANTS_H
#define ICS_SWEEP_CASES_VARIANTS_H

#include "sweep/sweep.h"

ics_code variants_build(sweep *self);

#endif
