/* The B-H law of a magnetic region. */
#ifndef ICS_MODEL_MATERIAL_MAGNETIC_H
#define ICS_MODEL_MATERIAL_MAGNETIC_H

#include "base/arena.h"
#include "model/case.h"
#include "model/material/monotone.h"

typedef struct {
    double mu_r, saturation; /* NaN where they do not apply */
    ics_curve table;         /* mu0 H against B; of no points unless there is a table */
} ics_magnetic_law;

/* mu0 H / B, and the slope of mu0 H against B. */
typedef struct {
    double secant, tangent;
} ics_reluctivity;

/* False when memory runs out. */
bool ics_magnetic_prepare(const ics_shape *region, ics_arena *arena, ics_magnetic_law *law);
bool ics_magnetic_is_linear(const ics_magnetic_law *law);
ics_reluctivity ics_reluctivity_at(const ics_magnetic_law *law, double b);

#endif
