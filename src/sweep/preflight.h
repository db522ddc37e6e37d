/* What can be told of a whole sweep without solving it. */
#ifndef ICS_SWEEP_PREFLIGHT_H
#define ICS_SWEEP_PREFLIGHT_H

#include "sweep/record.h"

/* Refuses a sweep in which no case can be solved, with the first one's reason. */
ics_code preflight_viability(const sweep *of, ics_error *error);

record_extents preflight_extents(const sweep *of);

/* The step-th of an order that visits each case once, and spreads evenly over the sweep from the start. */
int64_t preflight_pick(const sweep *of, int64_t step);

#endif
