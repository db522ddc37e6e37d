/* Finding Ic on finer and finer discretisations, until the tolerance is met. */
#ifndef ICS_SOLVE_ITERATION_REFINE_H
#define ICS_SOLVE_ITERATION_REFINE_H

#include "solve/iteration/iterate.h"

/* Converges on one discretisation; a twisted stack's phases are doubled until they resolve a turn. */
ics_code ics_converge(ics_state *state, double terminal, double iteration_tolerance, double phase_tolerance);

/* Leaves the state converged at Ic on the last level, with the relative error estimated. */
ics_code ics_refine(ics_state *state, ics_field *coarsest, double tolerance, double *error);

/* Moves to the next level, and converges there at the same terminal current. */
ics_code ics_refine_at_current(ics_state *state, double tolerance);

/* Scales the iterate to a terminal current, in amperes. */
void ics_scale_to_current(ics_state *state, double terminal);

/* Converges a state at another terminal current, on the same discretisation. */
ics_code ics_move_to_current(ics_state *state, double terminal, double tolerance);

/* How little Ic may change when every other phase is left out. */
static inline double ics_phase_share(double tolerance)
{
    return 0.4 * tolerance;
}

#endif
