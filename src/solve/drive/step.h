/* One implicit step in time, by Newton's method. docs/mathematics.md has the equations. */
#ifndef ICS_SOLVE_DRIVE_STEP_H
#define ICS_SOLVE_DRIVE_STEP_H

#include "solve/drive/cell_law.h"
#include "solve/drive/coupling.h"
#include "solve/drive/linear.h"
#include "solve/drive/waveform.h"

/* What the state is at an instant. */
typedef struct {
    /* Of each cell, and then the driven field; then of each circuit that shares by voltage. */
    double *currents;
    double *p;     /* of each cell: E = Ec p^n */
    double *drops; /* of each kept strand and then each conductor: the voltage of a step, as a flux */
} ics_moment;

typedef struct ics_stepper {
    const ics_coupling *coupling;
    const ics_law *laws;
    ics_depths depths;
    double tolerance;

    ics_moment now, before;
    double *change; /* of the currents, in the last step */
    double last_step;

    /* Of the last step. */
    double weight, memory; /* by the integrator's rule, a change is weight * rate + memory * the one before */
    double *powers;        /* of each cell, per length */
    double imbalance;      /* the power of the sources, less that stored and that lost */
    double voltage;
    bool bad_jc, left_data;
    double usual_power; /* for the caller to set: what an imbalance is small beside */

    struct ics_newton *newton;
} ics_stepper;

/* Start from its first four members. There is no current anywhere. */
ics_code ics_stepper_init(ics_stepper *stepper, ics_arena *arena);

/* ICS_NOT_CONVERGED and ICS_OVERFLOW leave the state as it was, for a shorter step. */
ics_code ics_take_step(ics_stepper *stepper, ics_instant from, ics_instant to);

/* What each cell could carry, after a step. */
const double *ics_cell_capacities(const ics_stepper *stepper);

#endif
