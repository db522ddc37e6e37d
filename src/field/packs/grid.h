/* Part of a cross-section as a few filaments, at the Gauss points of the box round its tapes. They take the
 * tapes' currents by their Lagrange polynomials, and hand a smooth field back in the same way. */
#ifndef ICS_FIELD_PACKS_GRID_H
#define ICS_FIELD_PACKS_GRID_H

#include "field/stations.h"

enum { ICS_MOST_ORDER = 32, ICS_MOST_FILAMENTS = 512 };

/* Filament i * ny + j is at the i-th x and the j-th y. */
typedef struct {
    ics_box box;
    int nx, ny, count;
    double x[ICS_MOST_ORDER], y[ICS_MOST_ORDER];
    double dx[ICS_MOST_ORDER], dy[ICS_MOST_ORDER]; /* what each stands for */
} ics_filaments;

/* The most points that there is room for on the longer side of a box. */
double ics_most_order(ics_box box);

/* With `order` points on the longer side, or the most that fit, and about square cells. */
ics_filaments ics_lay_filaments(ics_box box, double order, int least_order);

static inline ics_vector ics_filament_at(const ics_filaments *grid, int k)
{
    return (ics_vector){grid->x[k / grid->ny], grid->y[k % grid->ny]};
}

/* A filament's own field is taken this far from it, in metres. That makes a row or a square lattice of
 * filaments give the logarithm of a continuous current. */
double ics_filament_core(const ics_filaments *grid, int k);

/* The filaments of a group lie beside each other across a thin grid, far closer than those along it. So they
 * see each other through the core too. They are `count` of the grid's, `step` apart. */
typedef struct {
    int first, step, count;
} ics_group;

ics_group ics_filament_group(const ics_filaments *grid, int k);

/* Some points' nx and then ny Lagrange values, each. A run of points has one y. */
typedef struct {
    const ics_filaments *grid;
    double *values;
    size_t count, run;
} ics_basis;

void ics_basis_set(ics_basis *basis, size_t point, ics_vector at);

/* The basis whose points are another grid's filaments. Its values are NULL when memory runs out. */
ics_basis ics_basis_of_filaments(const ics_filaments *grid, const ics_filaments *points, ics_arena *arena);

/* Adds the points' currents to the filaments'. */
void ics_basis_gather(const ics_basis *basis, const double *currents, double *filaments);

/* Adds the filaments' field to the points'. */
void ics_basis_spread(const ics_basis *basis, const double (*filaments)[3], double (*points)[3]);

#endif
