/* The search of one case, for `optimize`. It is deterministic. */
#ifndef ICS_SWEEP_SEARCH_SEARCH_H
#define ICS_SWEEP_SEARCH_SEARCH_H

#include "sweep/cases/instance.h"

/* Leaves the instance at the optimum, and returns the result there. */
ics_result search_solve(instance *made, ics_work *work);

/* Moves the instance to the step-th of a set of points that covers the bounds, corners first. Returns as
 * instance_make does. */
ics_status search_visit(instance *made, int step, ics_error *why);

/* How many such points are enough to see the whole of the bounds. */
int search_coverage(const sweep *of);

#endif
