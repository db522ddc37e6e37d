#include "field/sheets/slab.h"

#include "base/numeric.h"

#include <math.h>

bool ics_slab_init(ics_slab *slab, size_t cells, size_t layers, double thickness, ics_arena *arena)
{
    *slab = (ics_slab){cells,
                       layers,
                       thickness,
                       ICS_NEW(arena, double, cells + 1),
                       ICS_NEW(arena, double, cells *layers),
                       ICS_NEW(arena, double, 3 * (cells + 1))};
    return !arena->failed;
}

/* How much J rises across a border, in one layer. */
static double rise_at(const ics_slab *slab, size_t layer, size_t border)
{
    const double *j = slab->j + layer * slab->cells;
    return (border < slab->cells ? j[border] : 0) - (border ? j[border - 1] : 0);
}

/* A rectangle's field is a sum of one function over its corners, with alternating signs. So each corner of
 * the grid counts with the mixed difference of the four cells round it. */
ics_vector ics_slab_field(const ics_slab *slab, ics_vector place, const ics_kernels *kernels)
{
    const size_t count = slab->cells + 1;
    double *distances = slab->scratch, *logs = distances + count, *angles = logs + count;
    for (size_t i = 0; i < count; i++)
        distances[i] = fabs(place.x - slab->borders[i]) + 1e-9 * slab->thickness;
    ics_vector b = {0, 0};
    for (size_t plane = 0; plane <= slab->layers; plane++) {
        const double y = place.y - slab->thickness * ((double)plane / (double)slab->layers - 0.5);
        for (size_t i = 0; i < count; i++)
            logs[i] = distances[i] * distances[i] + y * y;
        kernels->log(count, logs, logs);
        kernels->operate(ICS_OP_ATAN2, count, (ics_operand){NULL, y}, (ics_operand){distances, 0}, angles);
        for (size_t i = 0; i < count; i++) {
            const double above = plane < slab->layers ? rise_at(slab, plane, i) : 0,
                         below = plane ? rise_at(slab, plane - 1, i) : 0,
                         side = copysign(1, place.x - slab->borders[i]),
                         other_angle = copysign(ICS_PI / 2, y) - angles[i];
            b.x -= (above - below) * side * (distances[i] * logs[i] / 2 + y * other_angle);
            b.y += (above - below) * (y * logs[i] / 2 + distances[i] * angles[i]);
        }
    }
    return (ics_vector){ICS_MU0_OVER_2PI * b.x, ICS_MU0_OVER_2PI * b.y};
}

double ics_slab_mean_bperp(const ics_slab *slab, double x, const ics_kernels *kernels)
{
    const size_t count = slab->cells + 1;
    const double height = ics_own_height(slab->thickness);
    double *logs = slab->scratch, sum = 0;
    for (size_t i = 0; i < count; i++)
        logs[i] = (x - slab->borders[i]) * (x - slab->borders[i]) + height * height;
    kernels->log(count, logs, logs);
    for (size_t layer = 0; layer < slab->layers; layer++)
        for (size_t i = 0; i < count; i++)
            sum += rise_at(slab, layer, i) * logs[i];
    return ICS_MU0_OVER_2PI / 2 * slab->thickness / (double)slab->layers * sum;
}
