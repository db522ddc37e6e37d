/* The equations on one mesh. The unknown is the potential less that of the applied field, so it is zero on
 * the domain's edge. */
#ifndef ICS_FIELD_FEM_SYSTEM_H
#define ICS_FIELD_FEM_SYSTEM_H

#include "base/arena.h"
#include "base/error.h"
#include "field/fem/element.h"

#include <cholmod.h>

typedef struct {
    ics_mesh mesh;
    int32_t conductor_triangles,
        solid_triangles; /* the conductors come first, and then the magnetic regions */
    fem_sample *samples; /* of the solid triangles */
    /* Points on the edge have the number `unknowns`, a spare last entry of each vector that is kept at zero.
     */
    int32_t *numbers, unknowns;

    cholmod_sparse matrix; /* its upper triangle */
    double *nonmagnetic;   /* the part of the matrix's values that is never changed */
    cholmod_factor *factor;
    cholmod_dense *solution, *scratch[2];
    uint64_t factored_for; /* the permeabilities; 0 when the factor is of no lasting use */
} fem_system;

/* The mesh must be set. Call fem_system_free even after a failure. */
ics_code fem_system_build(fem_system *self, int conductors, bool ring, ics_arena *arena,
                          cholmod_common *common);
void fem_system_free(fem_system *self, cholmod_common *common);

/* Adds a triangle's symmetric matrix, of which the entries [i][j] with j <= i are read. */
void fem_add_element(const fem_system *self, const ics_triangle *triangle, double local[6][6],
                     double *values);

/* Where the first `count` samples are. */
void fem_place_samples(const fem_system *self, size_t count, double *x, double *y);

ics_code fem_factorise(fem_system *self, cholmod_common *common);

/* In place. */
ics_code fem_solve(fem_system *self, double *vector, cholmod_common *common);

/* B at a sample, less the applied field. */
static inline ics_vector fem_curl(const fem_sample *sample, const double local[6])
{
    ics_vector b = {0, 0};
    for (int i = 0; i < 6; i++)
        b = (ics_vector){b.x + local[i] * sample->curl[i].x, b.y + local[i] * sample->curl[i].y};
    return b;
}

static inline void fem_gather(const fem_system *self, int32_t triangle, const double *potential,
                              double local[6])
{
    for (int i = 0; i < 6; i++)
        local[i] = potential[self->numbers[self->mesh.triangles[triangle].nodes[i]]];
}

#endif
