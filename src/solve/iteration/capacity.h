/* From the field to what each strand can carry. */
#ifndef ICS_SOLVE_ITERATION_CAPACITY_H
#define ICS_SOLVE_ITERATION_CAPACITY_H

#include "solve/state.h"

/* Sets jc, bad_jc, capacity and log_capacity from bpar and bperp. */
void ics_update_capacity(ics_state *state);

/* Each solved strand's share of the power in each phase, which is about its share in setting Ic. */
void ics_weigh_strands(const ics_state *state, double *weights);

/* The relative change in the capacities when every other phase is left out. */
double ics_phase_error(const ics_state *state);

#endif
