#include "model/material/monotone.h"

#include <math.h>

static double width(const ics_curve *curve, size_t i)
{
    return (i + 1 < curve->count ? curve->x[i + 1] : curve->x[0] + curve->period) - curve->x[i];
}

static double secant(const ics_curve *curve, size_t i)
{
    return (curve->y[(i + 1) % curve->count * curve->stride] - curve->y[i * curve->stride]) / width(curve, i);
}

static double limited(double slope, double one, double other)
{
    return slope * one > 0 && slope * other > 0
               ? copysign(fmin(fabs(slope), 1.5 * fmin(fabs(one), fabs(other))), slope)
               : 0;
}

double ics_curve_slope(const ics_curve *curve, size_t i)
{
    const size_t n = curve->count;
    if (n < 2)
        return 0;
    if (curve->period > 0 || (i > 0 && i + 1 < n)) {
        const size_t left = (i + n - 1) % n;
        const double a = secant(curve, left), b = secant(curve, i),
                     share = width(curve, i) / (width(curve, left) + width(curve, i));
        return limited(share * a + (1 - share) * b, a, b);
    }
    if (n == 2)
        return secant(curve, 0);
    const size_t end = i ? n - 2 : 0, inner = i ? n - 3 : 1;
    const double a = secant(curve, end),
                 share = width(curve, end) / (width(curve, end) + width(curve, inner));
    return limited(a + share * (a - secant(curve, inner)), a, a);
}

double ics_curve_value(const ics_curve *curve, double x)
{
    const size_t n = curve->count;
    if (curve->period > 0)
        x -= curve->period * floor((x - curve->x[0]) / curve->period);
    else if (x <= curve->x[0] || x >= curve->x[n - 1])
        return curve->y[(x <= curve->x[0] ? 0 : n - 1) * curve->stride];
    size_t low = 0;
    for (size_t high = n; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(x < curve->x[middle] ? &high : &low) = middle;
    }
    const double dx = x - curve->x[low], t = dx / width(curve, low), mean = secant(curve, low);
    const double start = ics_curve_slope(curve, low), end = ics_curve_slope(curve, (low + 1) % n);
    return curve->y[low * curve->stride] +
           dx * (start + t * (3 * mean - 2 * start - end + t * (start + end - 2 * mean)));
}
