/* Solving an instance, which with `optimize` is a deterministic search. */
#ifndef ICS_SWEEP_SEARCH_SEARCH_H
#define ICS_SWEEP_SEARCH_SEARCH_H

#include "sweep/cases/instance.h"

/* Solves the case that was just made, unless `code` has decided it. With `optimize` that is a search, which
 * leaves the instance at the optimum. */
ics_result solve_or_search(instance *made, ics_code code, ics_work *work);

#endif
