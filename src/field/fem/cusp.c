#include "field/fem/cusp.h"

#include "base/numeric.h"

#include <math.h>

enum { MOST_CELLS = 24, PASSES = 4 };

/* Plain steps overshoot by turns. */
static const double DAMPING = 0.8;

double complex fem_cusp_field(const fem_cusp *cusp, double complex place)
{
    if (!cusp->lack.cells)
        return 0;
    const double complex local = (place - cusp->end.middle) * conj(cusp->end.inward);
    const ics_vector b = ics_slab_field(&cusp->lack, (ics_vector){creal(local), cimag(local)}, cusp->kernels);
    return ICS_COMPLEX(b.y, b.x) * conj(cusp->end.inward);
}

/* What a cell lacks, judged at two Gauss points through the thickness. */
static double lack_at(const fem_cusp *cusp, const fem_surroundings *around, size_t cell)
{
    const fem_end *end = &cusp->end;
    const double inwards = fem_cusp_middle(end->reach, (int)(cusp->lack.cells - 1 - cell));
    double complex field = 0;
    double of_mesh = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double complex place =
            end->middle + end->inward * ICS_COMPLEX(inwards, side * end->thickness / sqrt(12));
        field += around->field(around->data, place) / 2;
        of_mesh += around->mesh_j(around->data, place) / 2;
    }
    const double wanted = around->law_j(around->data, field, (of_mesh + cusp->lack.j[cell]) * end->thickness);
    /* Where the law is singular the mesh's own J is the safer value. */
    return ics_clamp(wanted - of_mesh, -fabs(of_mesh), fabs(of_mesh));
}

ics_code fem_cusp_solve(fem_cusp *cusp, const fem_surroundings *around, ics_arena *arena)
{
    const fem_end *end = &cusp->end;
    const size_t cells = (size_t)ics_clamp(2 + ceil(log2(end->reach / end->thickness)), 2, MOST_CELLS);
    if (!ics_slab_init(&cusp->lack, cells, 1, end->thickness, arena))
        return ICS_OUT_OF_MEMORY;
    cusp->lack.borders[0] = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        cusp->lack.borders[cell + 1] = ldexp(end->reach, (int)(cell + 1) - (int)cells);
        cusp->lack.j[cell] = 0;
    }
    for (int pass = 0; pass < PASSES; pass++) {
        double wanted[MOST_CELLS];
        for (size_t cell = 0; cell < cells; cell++)
            wanted[cell] = lack_at(cusp, around, cell);
        for (size_t cell = 0; cell < cells; cell++)
            cusp->lack.j[cell] += DAMPING * (wanted[cell] - cusp->lack.j[cell]);
    }
    return ICS_OK;
}
