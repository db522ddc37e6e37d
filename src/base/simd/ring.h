/* The field of a circular current, written as a multiple of a line current's plus a logarithmic rest:
 *     B = scale * (line field) + mu0 I / (2 pi) * rest * (1, -dx / r)
 * for a ring of radius a, seen at radius r and axial distance dx. Panel integrals can then treat both
 * singular parts exactly. */
#ifndef ICS_BASE_SIMD_RING_H
#define ICS_BASE_SIMD_RING_H

#include "base/simd/functions.h"

typedef struct {
    vec scale, rest;
    vec per_beta; /* rest is -ln(distance) * per_beta plus a smooth part */
} ring_factors;

/* The elliptic integrals are Hastings's approximations, good to 2e-8 (Abramowitz and Stegun, 17.3.34, 36). */
INLINE ring_factors ring_factors_at(vec a, vec r, vec distance_squared)
{
    static const double k_plain[] = {1.38629436112, 0.09666344259, 0.03590092383, 0.03742563713,
                                     0.01451196212};
    static const double k_log[] = {0.5, 0.12498593597, 0.06880248576, 0.03328355346, 0.00441787012};
    static const double e_plain[] = {1, 0.44325141463, 0.06260601220, 0.04757383546, 0.01736506451};
    static const double e_log[] = {0, 0.24998368310, 0.09200180037, 0.04069697526, 0.00526449639};
    const vec per_beta = reciprocal_root(distance_squared + 4 * a * r);
    const vec m1 = distance_squared * per_beta * per_beta, log_m1 = vlog(m1);
    const vec k = polynomial(m1, k_plain, 5) - log_m1 * polynomial(m1, k_log, 5);
    const vec e = polynomial(m1, e_plain, 5) - log_m1 * polynomial(m1, e_log, 5);
    return (ring_factors){2 * a * e * per_beta, (k - e) * per_beta, per_beta};
}

#endif
