/* Numbers that are drawn for each strand, turn or pancake of a case. */
#ifndef ICS_SWEEP_CASES_SCATTER_H
#define ICS_SWEEP_CASES_SCATTER_H

#include "sweep/sweep.h"

/* Draws a swept parameter's sample at a place of its axis, for the member of the case that it sets, which may
 * be NULL. `*draws` is reallocated. They are for the strands of the cable; or, in a magnet and where turns or
 * pancakes differ, for all the strands, with NaN where the member has no say. Returns their count. */
int scatter_draw(const sweep *of, const swept *each, int64_t place, const ics_case *c, ics_per_strand *member,
                 double **draws);

#endif
