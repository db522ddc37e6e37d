/* One implicit step in time, by Newton's method. docs/mathematics.md has the equations. */
#ifndef ICS_SOLVE_DRIVE_STEP_H
#define ICS_SOLVE_DRIVE_STEP_H

#include "solve/drive/stepper.h"

/* Start from its first five members. There is no current anywhere. */
ics_code ics_stepper_init(ics_stepper *self, ics_arena *arena);

/* ICS_NOT_CONVERGED and ICS_OVERFLOW leave the state as it was, for a shorter step. */
ics_code ics_take_step(ics_stepper *self, ics_instant from, ics_instant to);

/* What each cell could carry, after a step. */
const double *ics_cell_capacities(const ics_stepper *stepper);

#endif
