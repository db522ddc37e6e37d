/* Where a converged state leans on what its materials' data does not cover. */
#ifndef ICS_SOLVE_RESULTS_DATA_RANGE_H
#define ICS_SOLVE_RESULTS_DATA_RANGE_H

#include "solve/state.h"

typedef struct {
    int warnings;
    double field; /* the |B| that is furthest outside; NaN if none is */
    /* At each node, a factor by which Jc could well be lower than its law says, where the law has left its
     * data and may not be extrapolated. NULL if there is no such node. */
    double *doubt;
} ics_excursion;

/* Judges every strand of a converged state by model/material/range.h. The doubts are in the work's arena. */
ics_code ics_find_excursion(const ics_state *state, ics_excursion *found);

#endif
