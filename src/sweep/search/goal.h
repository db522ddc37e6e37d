/* Reading `optimize`. sweep/search/search.h carries it out. */
#ifndef ICS_SWEEP_SEARCH_GOAL_H
#define ICS_SWEEP_SEARCH_GOAL_H

#include "sweep/search/scan.h"
#include "sweep/sweep.h"

enum { MOST_CONSTRAINTS = 32, MOST_EFFORT = 1000, MOST_WHOLE_COMBINATIONS = 20000 };

/* In the same three passes as the axes: the parameters, each variant's formulas, and the bounds. */
ics_code goal_collect(sweep *self);
ics_code goal_compile(sweep *self, variant *of);
ics_code goal_measure(sweep *self);

#endif
