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
                       ICS_NEW(arena, double, 5 * (cells + 1))};
    return !arena->failed;
}

/* Adds how much J rises across each border, in one layer, times a factor. */
static void add_rises(const ics_slab *slab, size_t layer, double factor, double *restrict rises)
{
    const double *restrict j = slab->j + layer * slab->cells;
    rises[0] += factor * j[0];
    for (size_t border = 1; border < slab->cells; border++)
        rises[border] += factor * (j[border] - j[border - 1]);
    rises[slab->cells] -= factor * j[slab->cells - 1];
}

/* A rectangle's field is a sum of one function over its corners, with alternating signs. So each corner of
 * the grid counts with the mixed difference of the four cells round it. */
ics_vector ics_slab_field(const ics_slab *slab, ics_vector place, const ics_kernels *kernels)
{
    const size_t count = slab->cells + 1;
    double *restrict x = slab->scratch, *restrict logs = x + count, *restrict angles = logs + count,
                     *restrict weights = angles + count, *restrict moments = weights + count;
    /* The function is continuous, but its terms are not defined on a border. */
    const double aside = 1e-9 * slab->thickness;
    for (size_t i = 0; i < count; i++)
        x[i] = place.x - slab->borders[i] + aside;
    ics_vector b = {0, 0};
    for (size_t plane = 0; plane <= slab->layers; plane++) {
        const double y = place.y - slab->thickness * ((double)plane / (double)slab->layers - 0.5) + aside;
        memset(weights, 0, count * sizeof *weights);
        if (plane < slab->layers)
            add_rises(slab, plane, 1, weights);
        if (plane > 0)
            add_rises(slab, plane - 1, -1, weights);
        for (size_t i = 0; i < count; i++) {
            logs[i] = x[i] * x[i] + y * y;
            moments[i] = weights[i] * x[i];
        }
        kernels->log(count, logs, logs);
        kernels->operate(ICS_OP_ATAN2, count, (ics_operand){x, 0}, (ics_operand){NULL, fabs(y)}, angles);
        double sizes = 0;
        for (size_t i = 0; i < count; i++)
            sizes += weights[i] * fabs(x[i]);
        b.x -= kernels->dot(count, moments, logs) / 2 + fabs(y) * kernels->dot(count, weights, angles);
        b.y += y * kernels->dot(count, weights, logs) / 2 +
               copysign(1, y) * (ICS_PI / 2 * sizes - kernels->dot(count, moments, angles));
    }
    return (ics_vector){ICS_MU0_OVER_2PI * b.x, ICS_MU0_OVER_2PI * b.y};
}

double ics_slab_mean_bperp(const ics_slab *slab, double x, const ics_kernels *kernels)
{
    const size_t count = slab->cells + 1;
    const double height = ics_own_height(slab->thickness);
    double *logs = slab->scratch, *rises = memset(logs + count, 0, count * sizeof *logs);
    for (size_t i = 0; i < count; i++)
        logs[i] = (x - slab->borders[i]) * (x - slab->borders[i]) + height * height;
    kernels->log(count, logs, logs);
    for (size_t layer = 0; layer < slab->layers; layer++)
        add_rises(slab, layer, slab->thickness / (double)slab->layers, rises);
    return ICS_MU0_OVER_2PI / 2 * kernels->dot(count, rises, logs);
}
