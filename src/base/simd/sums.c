/* Direct sums over point sources. */
#include "base/numeric.h"
#include "base/simd/entries.h"
#include "base/simd/functions.h"

void KERNEL(line_sum)(ics_points targets, ics_points sources, const double *current, double *bx, double *by)
{
    for (size_t i = 0; i < targets.count; i += LANES) {
        const size_t left = targets.count - i;
        const vec x = load(targets.x + i, left), y = load(targets.y + i, left);
        vec sum_x = {0}, sum_y = {0};
        for (size_t j = 0; j < sources.count; j++) {
            const vec dx = x - sources.x[j], dy = y - sources.y[j];
            const vec weight = current[j] / (dx * dx + (dy * dy + 1e-200));
            sum_x -= weight * dy;
            sum_y += weight * dx;
        }
        store(bx + i, left, load(bx + i, left) + ICS_MU0_OVER_2PI * sum_x);
        store(by + i, left, load(by + i, left) + ICS_MU0_OVER_2PI * sum_y);
    }
}
