/* At the end of a thin conductor J has a cusp, over a length that the mesh does not resolve. This is what the
 * mesh's J lacks there, on cells that shrink towards the end. Places are x + iy, and fields are By + iBx. */
#ifndef ICS_FIELD_FEM_CUSP_H
#define ICS_FIELD_FEM_CUSP_H

#include "field/field.h"
#include "field/sheets/slab.h"

#include <complex.h>
#include <math.h>

typedef struct {
    double complex middle, inward; /* of the end; the second is a unit vector */
    double thickness, reach;
} fem_end;

typedef struct {
    const ics_kernels *kernels;
    fem_end end;
    ics_slab lack; /* it has no cells until the cusp is solved */
} fem_cusp;

/* What the cusp is solved in. J is signed, along z. */
typedef struct {
    const void *data;
    double complex (*field)(const void *data, double complex place); /* with the cusp's own */
    double (*mesh_j)(const void *data, double complex place);
    double (*law_j)(const void *data, double complex field, double per_width);
} fem_surroundings;

/* The arrays are the arena's. */
ics_code fem_cusp_solve(fem_cusp *cusp, const fem_surroundings *around, ics_arena *arena);

double complex fem_cusp_field(const fem_cusp *cusp, double complex place);

/* How far from an end the middle of its k-th cell is, counted towards the end from `reach`. */
static inline double fem_cusp_middle(double reach, int k)
{
    return ldexp(reach / sqrt(2), -k);
}

#endif
