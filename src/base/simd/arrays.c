/* Element-wise work on arrays. */
#include "base/simd/entries.h"
#include "base/simd/functions.h"

void KERNEL(exp)(size_t n, const double *x, double *y)
{
    for (size_t i = 0; i < n; i += LANES)
        store(y + i, n - i, vexp(load(x + i, n - i)));
}

void KERNEL(log)(size_t n, const double *x, double *y)
{
    for (size_t i = 0; i < n; i += LANES)
        store(y + i, n - i, vlog(load(x + i, n - i)));
}

double KERNEL(dot)(size_t n, const double *a, const double *b)
{
    vec sums[4] = {{0}};
    size_t i = 0;
    for (; i + 4 * LANES <= n; i += 4 * LANES)
        UNROLL for (size_t k = 0; k < 4; k++) sums[k] +=
            load(a + i + k * LANES, LANES) * load(b + i + k * LANES, LANES);
    for (; i < n; i += LANES)
        sums[0] += load(a + i, n - i) * load(b + i, n - i);
    return sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

void KERNEL(combine)(size_t n, double a, const double *x, double b, const double *y, double *sum)
{
    if (!y)
        for (size_t i = 0; i < n; i += LANES)
            store(sum + i, n - i, a * load(x + i, n - i));
    else
        for (size_t i = 0; i < n; i += LANES)
            store(sum + i, n - i, a * load(x + i, n - i) + b * load(y + i, n - i));
}

void KERNEL(blend)(size_t n, const double *arrays, size_t stride, const double *weights, size_t count,
                   double *sum)
{
    size_t i = 0;
    for (; i + 4 * LANES <= n; i += 4 * LANES) {
        vec sums[4] = {{0}};
        for (size_t a = 0; a < count; a++)
            UNROLL for (size_t k = 0; k < 4; k++) sums[k] +=
                weights[a] * load(arrays + a * stride + i + k * LANES, LANES);
        UNROLL for (size_t k = 0; k < 4; k++) store(sum + i + k * LANES, LANES, vmax(sums[k], splat(0)));
    }
    for (; i < n; i += LANES) {
        vec rest = {0};
        for (size_t a = 0; a < count; a++)
            rest += weights[a] * load(arrays + a * stride + i, n - i);
        store(sum + i, n - i, vmax(rest, splat(0)));
    }
}

void KERNEL(multiply)(size_t n, const double *x, const double *y, double *product)
{
    for (size_t i = 0; i < n; i += LANES)
        store(product + i, n - i, load(x + i, n - i) * load(y + i, n - i));
}

void KERNEL(add_reciprocal)(size_t n, double a, const double *x, double *sum)
{
    for (size_t i = 0; i < n; i += LANES)
        store(sum + i, n - i, load(sum + i, n - i) + a / load(x + i, n - i));
}

bool KERNEL(raise_to_floor)(size_t n, double floor, double *values)
{
    mask bad = {0};
    for (size_t i = 0; i < n; i += LANES) {
        const vec x = load(values + i, n - i);
        const mask sound = (x >= 0) & (x < HUGE_VAL);
        bad |= ~sound;
        store(values + i, n - i, choose(sound, vmax(x, splat(floor)), splat(floor)));
    }
    return any(bad);
}
