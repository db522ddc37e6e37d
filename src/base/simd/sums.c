/* Direct sums over point sources. */
#include "base/numeric.h"
#include "base/simd/entries.h"
#include "base/simd/ring.h"

INLINE void sum(ics_points targets, ics_points sources, const double *current, double *bx, double *by,
                bool ring)
{
    for (size_t i = 0; i < targets.count; i += LANES) {
        const size_t left = targets.count - i;
        const vec x = load(targets.x + i, left), y = load(targets.y + i, left);
        vec sum_x = {0}, sum_y = {0}, moment = {0};
        for (size_t j = 0; j < sources.count; j++) {
            const vec dx = x - sources.x[j], dy = y - sources.y[j], squared = dx * dx + (dy * dy + 1e-200);
            vec weight = current[j] / squared;
            if (ring) {
                const ring_factors factors = ring_factors_at(splat(sources.y[j]), y, squared);
                const vec rest = choose(squared > 1e-200, current[j] * factors.rest, splat(0));
                weight *= factors.scale;
                sum_x += rest;
                moment += rest * dx;
            }
            sum_x -= weight * dy;
            sum_y += weight * dx;
        }
        if (ring)
            sum_y -= moment / y;
        store(bx + i, left, load(bx + i, left) + ICS_MU0_OVER_2PI * sum_x);
        store(by + i, left, load(by + i, left) + ICS_MU0_OVER_2PI * sum_y);
    }
}

void KERNEL(line_sum)(ics_points targets, ics_points sources, const double *current, double *bx, double *by)
{
    sum(targets, sources, current, bx, by, false);
}

void KERNEL(ring_sum)(ics_points targets, ics_points sources, const double *current, double *bx, double *by)
{
    sum(targets, sources, current, bx, by, true);
}
