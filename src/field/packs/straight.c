#include "field/packs/straight.h"

#include "base/numeric.h"

void ics_subtract_straight_field(const ics_patches *patches, const ics_patch *leaf, const double *currents,
                                 const ics_kernels *kernels, double (*b)[3])
{
    const ics_filaments *grid = &leaf->grids[ICS_FINE];
    const size_t start = leaf->starts[ICS_FINE], count = (size_t)grid->count;
    const double *x = patches->fine.x + start, *y = patches->fine.y + start;
    double bx[ICS_MOST_FILAMENTS], by[ICS_MOST_FILAMENTS];
    kernels->line_sum((ics_points){x, y, count}, patches->fine, currents, memset(bx, 0, count * sizeof *bx),
                      memset(by, 0, count * sizeof *by));
    for (int k = 0; k < grid->count; k++) {
        const double core = ics_filament_core(grid, k);
        const ics_group beside = ics_filament_group(grid, k);
        for (int i = 0, other = beside.first; i < beside.count; i++, other += beside.step) {
            if (other == k)
                continue;
            const ics_vector offset = {x[k] - x[other], y[k] - y[other]};
            const double squared = ics_along(offset, offset),
                         hidden_by_core = ICS_MU0_OVER_2PI * currents[start + (size_t)other] *
                                          (1 / squared - 1 / (squared + core * core));
            bx[k] += hidden_by_core * offset.y;
            by[k] -= hidden_by_core * offset.x;
        }
        b[k][0] -= bx[k];
        b[k][1] -= by[k];
    }
}

double ics_straight_potential(const ics_patches *patches, const ics_patch *leaf, int k,
                              const double *currents, const ics_kernels *kernels)
{
    const ics_filaments *grid = &leaf->grids[ICS_FINE];
    const ics_vector place = ics_filament_at(grid, k);
    const double core = ics_filament_core(grid, k);
    const ics_group beside = ics_filament_group(grid, k);
    double sum = 0;
    for (const ics_patch *source = patches->patches; source < patches->patches + patches->count; source++) {
        const size_t start = source->starts[ICS_FINE], count = (size_t)source->grids[ICS_FINE].count;
        double squares[ICS_MOST_FILAMENTS];
        for (size_t i = 0; i < count; i++) {
            const ics_vector offset = {patches->fine.x[start + i] - place.x,
                                       patches->fine.y[start + i] - place.y};
            squares[i] = ics_along(offset, offset);
        }
        for (int i = 0; i < beside.count && source == leaf; i++)
            squares[beside.first + i * beside.step] += core * core;
        kernels->log(count, squares, squares);
        sum += kernels->dot(count, squares, currents + start);
    }
    return -ICS_MU0_OVER_2PI / 2 * sum;
}
