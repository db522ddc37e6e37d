/* The one self-consistent iteration: J -> B -> Jc -> sharing -> J. */
#ifndef ICS_SOLVE_ITERATION_ITERATE_H
#define ICS_SOLVE_ITERATION_ITERATE_H

#include "solve/state.h"

/* Converges the state, from its present iterate, at a terminal current or (NaN) at the criterion. */
ics_code ics_iterate(ics_state *state, double terminal, double tolerance);

#endif
