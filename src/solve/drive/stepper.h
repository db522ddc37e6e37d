/* The state of a drive as it is followed. */
#ifndef ICS_SOLVE_DRIVE_STEPPER_H
#define ICS_SOLVE_DRIVE_STEPPER_H

#include "solve/drive/cell_law.h"
#include "solve/drive/coupling/coupling.h"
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
    bool doubtful; /* Jc is lowered outside the data, to try how much that matters */

    ics_moment now, before;
    double *change; /* of the currents, in the last step */
    double last_step;

    /* Of the last step. */
    double weight, memory; /* by the integrator's rule, a change is weight * rate + memory * the one before */
    double *powers;        /* of each cell, per length */
    double imbalance;      /* the power of the sources, less that stored and that lost */
    double voltage;
    bool bad_jc;
    double usual_power; /* for the caller to set: what an imbalance is small beside */

    struct ics_newton *newton;
} ics_stepper;

#endif
