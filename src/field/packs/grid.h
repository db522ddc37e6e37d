/* A pack's cross-section as a few filaments, at the Gauss points of the box round its tapes. They take the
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

/* With `order` points on the longer side, and about square cells. */
ics_filaments ics_lay_filaments(ics_box box, double order, int least_order);

static inline ics_vector ics_filament_at(const ics_filaments *grid, int k)
{
    return (ics_vector){grid->x[k / grid->ny], grid->y[k % grid->ny]};
}

static inline double ics_filaments_size(const ics_filaments *grid)
{
    return hypot(grid->box.high.x - grid->box.low.x, grid->box.high.y - grid->box.low.y);
}

/* Some points' nx and then ny Lagrange values, each. A run of points has one y. */
typedef struct {
    const ics_filaments *grid;
    double *values;
    size_t count, run;
} ics_basis;

void ics_basis_set(ics_basis *basis, size_t point, ics_vector at);

/* Adds the points' currents to the filaments'. */
void ics_basis_gather(const ics_basis *basis, const double *currents, double *filaments);

/* Adds the filaments' field to the points'. */
void ics_basis_spread(const ics_basis *basis, const double (*filaments)[3], double (*points)[3]);

#endif
