#include "field/packs/grid.h"

#include "base/numeric.h"

static void lay_side(double low, double high, int count, double *places, double *shares)
{
    ics_gauss_rule(count, places, shares);
    for (int i = 0; i < count; i++) {
        places[i] = (low + high + (high - low) * places[i]) / 2;
        shares[i] *= (high - low) / 2;
    }
}

double ics_most_order(ics_box box)
{
    const ics_vector sides = ics_box_sides(box);
    const double longest = ics_max(sides.x, sides.y), shortest = ics_min(sides.x, sides.y);
    return ics_min(ICS_MOST_ORDER, sqrt(ICS_MOST_FILAMENTS * longest / (shortest + longest / 16)) - 1);
}

ics_filaments ics_lay_filaments(ics_box box, double order, int least_order)
{
    const ics_vector sides = ics_box_sides(box);
    const double longest = ics_max(sides.x, sides.y), shortest = ics_min(sides.x, sides.y);
    order = ics_min(order, ics_most_order(box));
    const int along = (int)lround(order),
              across = shortest < 1e-3 * longest
                           ? 1
                           : (int)ics_clamp(round(order * shortest / longest), least_order, along);
    ics_filaments grid = {box, sides.x >= sides.y ? along : across, sides.x >= sides.y ? across : along,
                          .count = along * across};
    lay_side(box.low.x, box.high.x, grid.nx, grid.x, grid.dx);
    lay_side(box.low.y, box.high.y, grid.ny, grid.y, grid.dy);
    return grid;
}

double ics_filament_core(const ics_filaments *grid, int k)
{
    const double share_of_spacing = 1 / (2 * ICS_PI);
    return share_of_spacing * ics_max(grid->dx[k / grid->ny], grid->dy[k % grid->ny]);
}

ics_group ics_filament_group(const ics_filaments *grid, int k)
{
    const ics_vector sides = ics_box_sides(grid->box);
    const bool is_flat = sides.x * grid->ny >= sides.y * grid->nx;
    return is_flat ? (ics_group){k - k % grid->ny, 1, grid->ny}
                   : (ics_group){k % grid->ny, grid->ny, grid->nx};
}

static double *values_of(const ics_basis *basis, size_t point)
{
    return basis->values + point * (size_t)(basis->grid->nx + basis->grid->ny);
}

void ics_basis_set(ics_basis *basis, size_t point, ics_vector at)
{
    const ics_filaments *grid = basis->grid;
    ics_lagrange(grid->nx, grid->x, at.x, values_of(basis, point));
    ics_lagrange(grid->ny, grid->y, at.y, values_of(basis, point) + grid->nx);
}

ics_basis ics_basis_of_filaments(const ics_filaments *grid, const ics_filaments *points, ics_arena *arena)
{
    ics_basis basis = {grid, ICS_NEW(arena, double, points->count *(grid->nx + grid->ny)),
                       (size_t)points->count, 1};
    for (int k = 0; k < points->count && basis.values; k++)
        ics_basis_set(&basis, (size_t)k, ics_filament_at(points, k));
    return basis;
}

void ics_basis_gather(const ics_basis *basis, const double *currents, double *filaments)
{
    const int nx = basis->grid->nx, ny = basis->grid->ny;
    for (size_t first = 0; first < basis->count; first += basis->run) {
        double row[ICS_MOST_ORDER];
        memset(row, 0, (size_t)nx * sizeof *row);
        for (size_t point = first; point < first + basis->run; point++) {
            const double *values = values_of(basis, point);
            for (int i = 0; i < nx; i++)
                row[i] += currents[point] * values[i];
        }
        const double *up = values_of(basis, first) + nx;
        for (int i = 0; i < nx; i++)
            for (int j = 0; j < ny; j++)
                filaments[i * ny + j] += row[i] * up[j];
    }
}

void ics_basis_spread(const ics_basis *basis, const double (*filaments)[3], double (*points)[3])
{
    const int nx = basis->grid->nx, ny = basis->grid->ny;
    for (size_t first = 0; first < basis->count; first += basis->run) {
        double row[ICS_MOST_ORDER][3];
        const double *up = values_of(basis, first) + nx;
        memset(row, 0, (size_t)nx * sizeof *row);
        for (int i = 0; i < nx; i++)
            for (int j = 0; j < ny; j++)
                for (int k = 0; k < 3; k++)
                    row[i][k] += up[j] * filaments[i * ny + j][k];
        for (size_t point = first; point < first + basis->run; point++) {
            const double *values = values_of(basis, point);
            double sums[3] = {0};
            for (int i = 0; i < nx; i++)
                for (int k = 0; k < 3; k++)
                    sums[k] += values[i] * row[i][k];
            for (int k = 0; k < 3; k++)
                points[point][k] += sums[k];
        }
    }
}
