/* A formula's operations on arrays. A lane that is outside a fast function's domain goes to the C library, so
 * that zeros, infinities and NaNs come out as they do there. */
#include "base/simd/entries.h"
#include "base/simd/functions.h"

INLINE mask is_ordinary(vec x)
{
    return (x > 1e-300) & (x < 1e300);
}

INLINE vec truth(mask where)
{
    return choose(where, splat(1), splat(0));
}

/* sin(x + quarters * pi / 2), for |x| below about 1e4. */
INLINE vec vsin(vec x, uint64_t quarters)
{
    static const double sine[] = {1.,          -1. / 6,        1. / 120,       -1. / 5040,
                                  1. / 362880, -1. / 39916800, 1. / 6227020800};
    static const double cosine[] = {1.,         -1. / 2,       1. / 24,        -1. / 720,
                                    1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200};
    const vec shifted = x * M_2_PI + 0x1.8p52, turns = shifted - 0x1.8p52;
    const vec rest = (x - turns * 0x1.921fb544p0) - turns * 0x1.0b4611a626331p-34, square = rest * rest;
    const bits quadrant = (bits)shifted + quarters;
    const vec value =
        choose((quadrant & 1) != 0, polynomial(square, cosine, 8), rest * polynomial(square, sine, 7));
    return flip_sign(value, (vec)(quadrant << 62));
}

/* `valid` is a mask of the lanes where `value` holds; both see the vectors x and y. */
#define MAP_WHERE(valid, value)                                                           \
    for (size_t i = 0; i < n; i += LANES) {                                               \
        const vec x = a.array ? load(a.array + i, n - i) : splat(a.number);               \
        const vec y = b.array ? load(b.array + i, n - i) : splat(b.number);               \
        const mask invalid = ~(valid);                                                    \
        vec z = (value);                                                                  \
        for (int lane = 0; any(invalid) && lane < LANES; lane++)                          \
            z[lane] = invalid[lane] ? ics_operate(operation, x[lane], y[lane]) : z[lane]; \
        store(result + i, n - i, z);                                                      \
    }                                                                                     \
    return

#define MAP(value) MAP_WHERE(~(mask){0}, value)

INLINE void power(ics_operation operation, size_t n, ics_operand a, ics_operand b, double *result)
{
    if (!b.array && b.number == 2) {
        MAP(x * x);
    }
    if (!b.array && b.number == 0.5) {
        MAP(vsqrt(x));
    }
    if (!b.array && b.number == 3) {
        MAP(x * x * x);
    }
    if (!b.array && b.number == 4) {
        MAP((x * x) * (x * x));
    }
    MAP_WHERE(is_ordinary(x) & (vabs(y * vlog(x)) < 700), vexp(y * vlog(x)));
}

void KERNEL(operate)(ics_operation operation, size_t n, ics_operand a, ics_operand b, double *result)
{
    switch (operation) {
    case ICS_OP_ADD: MAP(x + y);
    case ICS_OP_SUBTRACT: MAP(x - y);
    case ICS_OP_MULTIPLY: MAP(x * y);
    case ICS_OP_DIVIDE: MAP(x / y);
    case ICS_OP_NEGATE: MAP(-x);
    case ICS_OP_ABS: MAP(vabs(x));
    case ICS_OP_SQRT: MAP(vsqrt(x));
    case ICS_OP_MIN: MAP(choose(x <= HUGE_VAL, vmin(x, y), x));
    case ICS_OP_MAX: MAP(choose(x <= HUGE_VAL, vmax(x, y), x));
    case ICS_OP_LESS: MAP(truth(x < y));
    case ICS_OP_AT_MOST: MAP(truth(x <= y));
    case ICS_OP_GREATER: MAP(truth(x > y));
    case ICS_OP_AT_LEAST: MAP(truth(x >= y));
    case ICS_OP_EXP: MAP_WHERE(x < 700, choose(x > -700, vexp(x), splat(0)));
    case ICS_OP_LOG: MAP_WHERE(is_ordinary(x), vlog(x));
    case ICS_OP_SIN: MAP_WHERE(vabs(x) < 1e4, vsin(x, 0));
    case ICS_OP_COS: MAP_WHERE(vabs(x) < 1e4, vsin(x, 1));
    case ICS_OP_TAN: MAP_WHERE(vabs(x) < 1e4, vsin(x, 0) / vsin(x, 1));
    case ICS_OP_ATAN: MAP_WHERE(vabs(x) < 1e300, vatan2(x, splat(1)));
    case ICS_OP_ATAN2: MAP_WHERE(is_ordinary(x * x + y * y), vatan2(x, y));
    case ICS_OP_HYPOT: MAP_WHERE(is_ordinary(x * x + y * y), vsqrt(x * x + y * y));
    case ICS_OP_POWER: power(operation, n, a, b, result); return;
    default:
        for (size_t i = 0; i < n; i++)
            result[i] =
                ics_operate(operation, a.array ? a.array[i] : a.number, b.array ? b.array[i] : b.number);
    }
}
