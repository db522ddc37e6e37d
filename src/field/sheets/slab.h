/* The exact field of one straight tape whose cross-section is a grid of cells, each of even J. */
#ifndef ICS_FIELD_SHEETS_SLAB_H
#define ICS_FIELD_SHEETS_SLAB_H

#include "base/arena.h"
#include "base/kernels.h"
#include "model/case.h"

/* x runs across the tape, and y through it from its middle. The layers are equally thick. */
typedef struct {
    size_t cells, layers;
    double thickness;
    double *borders; /* of the cells, in x */
    double *j;       /* one layer after another, from the lowest */
    double *scratch;
} ics_slab;

/* Leaves `borders` and `j` for the caller to fill. The arrays are the arena's. False when memory runs out. */
bool ics_slab_init(ics_slab *slab, size_t cells, size_t layers, double thickness, ics_arena *arena);

/* Bpar and Bperp at any place. */
ics_vector ics_slab_field(const ics_slab *slab, ics_vector place, const ics_kernels *kernels);

/* The mean of Bperp through the thickness, to first order in that. */
double ics_slab_mean_bperp(const ics_slab *slab, double x, const ics_kernels *kernels);

/* Two points in a slab are a third of its thickness apart on average. So its own Bperp is, to first order, a
 * sheet's at this height above it. */
static inline double ics_own_height(double thickness)
{
    return thickness / 3;
}

/* A sheet's field is infinite at its edge. That of a slab, at its edge, is the sheet's this far inside. */
static inline double ics_edge_inset(double thickness)
{
    return thickness / (2 * 2.718281828459045);
}

#endif
