#include "field/corc/bessel.h"

#include "base/numeric.h"

#include <math.h>

/* From this size of sqrt(m^2 + x^2) on, Debye's expansions are good to 1e-4. Below it the series lose no more
 * than seven digits. */
static const double LARGE = 8;

static ics_bessel by_debye(int m, double x, double p)
{
    const double of_x = x * x / (p * p), of_m = 1 - of_x, even = p + of_x * (4 - 5 * of_x) / (8 * p);
    return (ics_bessel){-p - m * log(x / (m + p)) + log(ICS_PI / (2 * p)) / 2 - (3 - 5 * of_m) / (24 * p) +
                            (1 - 6 * of_m + 5 * of_m * of_m) / (16 * p * p),
                        even - of_x / 2, -even - of_x / 2};
}

static ics_bessel by_series(int m, double x)
{
    const double euler = 0.5772156649015329, quarter = x * x / 4;
    double term = 1, harmonic = 0, i0 = 1, i1 = x / 2, sum = 0;
    for (int k = 1; term > 1e-17 * i0; k++) {
        term *= quarter / (k * k);
        harmonic += 1.0 / k;
        i0 += term;
        i1 += term * x / (2 * (k + 1));
        sum += term * harmonic;
    }
    double k_m = sum - (log(x / 2) + euler) * i0, k_next = (1 / x - i1 * k_m) / i0;
    for (int order = 1; order <= m; order++) {
        const double above = k_m + 2 * order / x * k_next;
        k_m = k_next;
        k_next = above;
    }
    double ratio = 0; /* of I at the next order to I at this, which is stable downwards */
    for (int order = m + 6 + (int)(1.5 * x); order > m; order--)
        ratio = x / (2 * order + x * ratio);
    return (ics_bessel){log(k_m), m + x * ratio, m - x * k_next / k_m};
}

ics_bessel ics_bessel_at(int m, double x)
{
    const double p = sqrt((double)m * m + x * x);
    return p < LARGE ? by_series(m, x) : by_debye(m, x, p);
}

/* The Wronskian gives I K = 1 / (rise - fall). */
ics_reach ics_reach_between(ics_bessel source, ics_bessel target, double side)
{
    const double decay = -fabs(target.log_k - source.log_k);
    if (decay < -30)
        return (ics_reach){0, 0};
    const double outside = source.rise / (source.rise - source.fall) * exp(decay),
                 inside = source.fall / (target.rise - target.fall) * exp(decay);
    return side > 0   ? (ics_reach){(float)outside, (float)(outside * target.fall)}
           : side < 0 ? (ics_reach){(float)inside, (float)(inside * target.rise)}
                      : (ics_reach){(float)((inside + outside) / 2), (float)(inside * target.rise)};
}
