/* A law's n, where a table gives it as a function of the field. */
#ifndef ICS_SOLVE_ITERATION_MEASURED_N_H
#define ICS_SOLVE_ITERATION_MEASURED_N_H

#include "solve/state.h"

/* Its mean over the law's strands, weighted by the power dissipated. It uses the field, j, jc and capacity.
 */
double ics_effective_n(const ics_state *state, const ics_law *law);

#endif
