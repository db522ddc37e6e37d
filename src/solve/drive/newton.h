/* What Newton's method works with, within one step. */
#ifndef ICS_SOLVE_DRIVE_NEWTON_H
#define ICS_SOLVE_DRIVE_NEWTON_H

#include "base/numeric.h"
#include "model/material/range.h"
#include "solve/drive/coupling/sources.h"
#include "solve/drive/linear.h"
#include "solve/drive/stepper.h"

/* A cell as Newton's method last saw it. Its resistance is over its inductance, for this step. */
typedef struct {
    double e, resistance;
    double knee;     /* the p at which that is 1 */
    double mismatch; /* its current, less p times its capacity */
    double residual; /* of Faraday's law, as a current */
} ics_cell_view;

typedef struct {
    double worst, imbalance, power, stored;
} ics_misfit;

/* The unknowns are each kept strand's cells and its drop, and then the circuits and the conductors. */
typedef struct ics_newton {
    ics_linear system;
    int threads;
    bool by_voltage;
    size_t values, drop_count; /* of a moment's currents, and of its drops */
    ics_instant to;
    ics_sources currents, increments; /* the second is by the integrator's rule */
    ics_sources corrections;
    double *fluxes;        /* room for one at each cell */
    ics_vector *responses; /* likewise */
    float (*weights)[3];   /* of each cell's row: on the flux, Bpar and Bperp */
    double *capacities, *scales, *right, *middles, *circuit_rows;
    float *cell_scales;
    ics_cell_field *fields;
    ics_cell_jc *jc;
    ics_field_limits *limits;  /* of each kept strand's law */
    ics_field_sample *samples; /* room for one at each cell */
    double *doubts;            /* of each cell: a factor on its Jc in this step, if the stepper is doubtful */
    ics_cell_view *views;
    ics_misfit *misfits; /* of each kept strand */
} ics_newton;

static inline const ics_device *ics_driven_device(const ics_stepper *self)
{
    return self->coupling->setting->device;
}

static inline const ics_law *ics_kept_law(const ics_stepper *self, size_t kept)
{
    return &self->laws[ics_circuit_of(ics_driven_device(self), self->coupling->turns.strands[kept])->medium];
}

static inline double ics_cell_width(const ics_stepper *self, size_t cell)
{
    const ics_coupling *coupling = self->coupling;
    const double *edges = coupling->edges + cell % coupling->across;
    return (edges[1] - edges[0]) *
           ics_driven_device(self)->tapes[coupling->turns.strands[cell / coupling->across]].width / 2;
}

/* From a voltage per length to the flux of a step. */
static inline double ics_per_volt(const ics_stepper *self)
{
    return self->weight / ICS_MU0_OVER_2PI;
}

static inline double ics_circuit_current(const ics_stepper *self, int circuit)
{
    const ics_device *device = ics_driven_device(self);
    return self->newton->by_voltage
               ? self->now.currents[self->coupling->cells + 1 + (size_t)circuit]
               : self->newton->to.current /
                     device->conductors[device->circuits[circuit].conductor].circuit_count;
}

/* The fields and capacities of a kept strand's cells, as they were last found. */
const ics_field_sample *ics_sample_strand(const ics_stepper *self, size_t kept);

/* Takes in the present state, and says how far it is from the step's equations. */
ics_misfit ics_view_all(ics_stepper *self, bool is_first);

/* Sets the circuits' and conductors' part of the right side, and perhaps of the matrix. Returns the largest.
 */
double ics_fill_circuits(const ics_stepper *self, bool with_matrix);

#endif
