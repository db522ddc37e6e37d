/* The energy per length of straight tapes whose currents add up to zero, from the logarithmic potential. */
#ifndef ICS_SOLVE_RESULTS_LINE_ENERGY_H
#define ICS_SOLVE_RESULTS_LINE_ENERGY_H

#include "solve/state.h"

/* NaN for more than ICS_MAX_SHAPES tapes, since every pair is visited. */
ics_code ics_line_energy(const ics_state *state, double *energy);

#endif
