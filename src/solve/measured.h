/* What a measured table asks of a solution. */
#ifndef ICS_SOLVE_MEASURED_H
#define ICS_SOLVE_MEASURED_H

#include "solve/state.h"

/* A law's n from a table of n: its mean over the law's strands, weighted by the power dissipated. It uses the
 * field, jc and capacity. */
double ics_effective_n(const ics_state *state, const ics_law *law);

/* Whether a converged state is outside a law's measured temperatures or fields. */
bool ics_left_the_data(const ics_state *state, const ics_law *law, double peak_field);

#endif
