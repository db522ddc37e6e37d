/* Elementary functions on vectors, to about 1e-13. */
#ifndef ICS_BASE_SIMD_FUNCTIONS_H
#define ICS_BASE_SIMD_FUNCTIONS_H

#include "base/simd/vector.h"

#define LN2 0.69314718055994530942

/* c[0] + c[1] x + ..., as two chains to halve the latency. */
INLINE vec polynomial(vec x, const double *c, int terms)
{
    const vec square = x * x;
    vec chain[2] = {splat(c[terms - 2]), splat(c[terms - 1])};
    UNROLL for (int k = terms - 3; k >= 0; k--)
    {
        vec *link = &chain[(terms - k) & 1];
        *link = *link * square + c[k];
    }
    return chain[terms & 1] + x * chain[!(terms & 1)];
}

/* For normal, positive x. */
INLINE vec vlog(vec x)
{
    static const double series[] = {2., 2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15};
    const uint64_t one = 0x3ff0000000000000U, root_half = 0x3fe6a09e667f3bcdU,
                   two_to_52 = 0x4330000000000000U;
    const bits biased = ((bits)x + (one - root_half)) >> 52;
    const vec mantissa = (vec)((bits)x - (biased << 52) + one);
    const vec exponent = (vec)(biased | two_to_52) - (0x1p52 + 1023);
    const vec s = (mantissa - 1) / (mantissa + 1);
    return s * polynomial(s * s, series, 8) + exponent * LN2;
}

/* Saturates near 1e-304 and 1e304. */
INLINE vec vexp(vec x)
{
    static const double series[] = {1.,         1.,          1. / 2,       1. / 6,
                                    1. / 24,    1. / 120,    1. / 720,     1. / 5040,
                                    1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800};
    x = vmin(splat(700), vmax(splat(-700), x));
    const vec shifted = x * (1 / LN2) + 0x1.8p52; /* the nearest integer lands in the low bits */
    const vec rest = x - (shifted - 0x1.8p52) * LN2;
    return polynomial(rest, series, 12) * (vec)(((bits)shifted + 1023) << 52);
}

INLINE vec vatan2(vec y, vec x)
{
    static const double series[] = {1.,       -1. / 3, 1. / 5,   -1. / 7, 1. / 9,   -1. / 11, 1. / 13,
                                    -1. / 15, 1. / 17, -1. / 19, 1. / 21, -1. / 23, 1. / 25,  -1. / 27};
    const vec small = vmin(vabs(x), vabs(y)), large = vmax(vabs(x), vabs(y)) + 1e-300;
    const mask past_half = small > (M_SQRT2 - 1) * large; /* of the octant */
    const vec t = choose(past_half, small - large, small) / choose(past_half, small + large, large);
    vec angle = t * polynomial(t * t, series, 14) + choose(past_half, splat(M_PI_4), splat(0));
    angle = choose(vabs(y) > vabs(x), M_PI_2 - angle, angle);
    return flip_sign(choose(x < 0, M_PI - angle, angle), y);
}

/* To 1e-8, for normal, positive x. */
INLINE vec reciprocal_root(vec x)
{
#if LANES == 8
    const vec guess = _mm512_rsqrt14_pd(x);
    return guess * (1.5 - 0.5 * x * guess * guess);
#else
    return 1 / vsqrt(x);
#endif
}

#endif
