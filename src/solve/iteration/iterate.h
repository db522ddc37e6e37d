/* The one self-consistent iteration: J -> B -> Jc -> sharing -> J. */
#ifndef ICS_SOLVE_ITERATION_ITERATE_H
#define ICS_SOLVE_ITERATION_ITERATE_H

#include "solve/state.h"

/* The field of the present iterate. */
ics_code ics_find_field(ics_state *state);

/* Converges the state, from its present iterate, at a terminal current or (NaN) at the criterion. */
ics_code ics_iterate(ics_state *state, double terminal, double tolerance);

/* How far the iteration is taken for a case's tolerance. */
static inline double ics_iteration_share(double tolerance)
{
    return tolerance > 4e-5 ? tolerance / 20 : 2e-6; /* the blocks are floats */
}

#endif
