#include "model/material/magnetic.h"

#include "base/numeric.h"

#include <math.h>

bool ics_magnetic_prepare(const ics_shape *region, ics_arena *arena, ics_magnetic_law *law)
{
    *law = (ics_magnetic_law){region->mu_r, region->saturation, {.stride = 1}};
    if (!region->bh_count)
        return true;
    /* The table is continued oddly through the origin, and past its end with the slope of free space. */
    const int skipped = region->bh[0].b == 0;
    const size_t count = (size_t)(region->bh_count - skipped) + 4;
    double *b = ICS_NEW(arena, double, count), *h = ICS_NEW(arena, double, count);
    if (!b || !h)
        return false;
    for (size_t i = 2; i < count - 2; i++) {
        b[i] = region->bh[i - 2 + (size_t)skipped].b;
        h[i] = ICS_MU0 * region->bh[i - 2 + (size_t)skipped].h;
    }
    b[0] = -b[2], h[0] = -h[2], b[1] = h[1] = 0;
    for (size_t i = count - 2; i < count; i++) {
        const double step = i == count - 2 ? 1e-3 * b[i - 1] : 1e6;
        b[i] = b[i - 1] + step;
        h[i] = h[i - 1] + step;
    }
    law->table = (ics_curve){b, h, count, 1, 0};
    return true;
}

bool ics_magnetic_is_linear(const ics_magnetic_law *law)
{
    return !law->table.count && isnan(law->saturation);
}

ics_reluctivity ics_reluctivity_at(const ics_magnetic_law *law, double b)
{
    if (law->table.count) {
        b = ics_clamp(b, 1e-9, 1e5);
        const double h = ics_curve_value(&law->table, b), step = 1e-6 * b;
        return (ics_reluctivity){h / b, (ics_curve_value(&law->table, b + step) - h) / step};
    }
    if (isnan(law->saturation))
        return (ics_reluctivity){1 / law->mu_r, 1 / law->mu_r};
    /* B = h + Bs chi h / (Bs + chi h) is a quadratic in h = mu0 H. */
    const double chi = law->mu_r - 1, bs = law->saturation, q = bs * law->mu_r - chi * b,
                 root = sqrt(q * q + 4 * chi * b * bs);
    const double secant = q > 0 ? 2 * bs / (q + root) : (root - q) / (2 * chi * b),
                 unsaturated = bs / (bs + chi * secant * b);
    return (ics_reluctivity){secant, 1 / (1 + chi * unsaturated * unsaturated)};
}
