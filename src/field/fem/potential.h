/* Solving for the potential of given currents: in one step where every permeability is constant, and by
 * Newton's method where it is not. */
#ifndef ICS_FIELD_FEM_POTENTIAL_H
#define ICS_FIELD_FEM_POTENTIAL_H

#include "base/work.h"
#include "field/fem/system.h"
#include "model/geometry/device.h"
#include "model/material/magnetic.h"

/* The caller sets the members down to `tolerance`, and calls fem_potential_init. */
typedef struct {
    fem_system *system;
    cholmod_common *common;
    ics_work *work;
    const ics_magnetic_law *laws;
    const ics_device *device;
    int law_count;
    double tolerance; /* relative, in B on the conductors */

    const ics_vector *background; /* NULL, or the background coils' field at the solid samples */
    double *values;               /* the potential, which is also where Newton's method starts */
    double *load, *residual, *step, *trial;
    uint64_t linear_key; /* 0 when a law is not linear */
    bool has_jacobian;
} fem_potential;

static inline ics_vector fem_applied_at(const fem_potential *self, const fem_sample *sample,
                                        ics_vector uniform)
{
    const ics_vector more =
        self->background ? self->background[sample - self->system->samples] : (ics_vector){0, 0};
    return (ics_vector){uniform.x + more.x, uniform.y + more.y};
}

ics_code fem_potential_init(fem_potential *self);

/* `j` is at the conductors' samples. */
ics_code fem_potential_solve(fem_potential *self, const double *j, ics_vector applied);

#endif
