/* Reading `optimize`. sweep/search/search.h carries it out. */
#ifndef ICS_SWEEP_SEARCH_GOAL_H
#define ICS_SWEEP_SEARCH_GOAL_H

#include "sweep/sweep.h"

enum { MOST_SEARCHED = 16, MOST_CONSTRAINTS = 32, MOST_WHOLE_COMBINATIONS = 2000 };

/* In the same three passes as the axes: the parameters, each variant's formulas, and the bounds. */
ics_code optimize_collect(sweep *self);
ics_code optimize_compile(sweep *self, variant *of);
ics_code optimize_measure(sweep *self);

#endif
