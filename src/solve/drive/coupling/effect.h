/* What one ampere in a cell does at another cell, as a mean over both. */
#ifndef ICS_SOLVE_DRIVE_COUPLING_EFFECT_H
#define ICS_SOLVE_DRIVE_COUPLING_EFFECT_H

#include "model/geometry/plane.h"

typedef struct {
    double flux;
    ics_vector b;
} ics_effect;

static inline ics_effect ics_plus_effect(ics_effect sum, double weight, ics_effect more)
{
    return (ics_effect){sum.flux + weight * more.flux,
                        {sum.b.x + weight * more.b.x, sum.b.y + weight * more.b.y}};
}

/* In units of mu0 / 2 pi; a straight cell's flux is per length, and out to 1 m. Either width may be 0. */
ics_effect ics_effect_between(const ics_placed_tape *target, const ics_placed_tape *source, bool ring);

#endif
