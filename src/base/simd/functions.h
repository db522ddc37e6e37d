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

#endif
