#include "sweep/axes/draws.h"

#include "base/numeric.h"

#include <math.h>
#include <stdbool.h>

double draw_random(uint64_t key, int64_t index)
{
    return ((double)(ics_hash(key, (uint64_t)index) >> 12) + 0.5) * 0x1p-52;
}

/* A Feistel network shuffles a power of four; repeating it until the value is in range shuffles any count. */
static int64_t shuffled(uint64_t key, int64_t index, int64_t count)
{
    int half = 1;
    while ((int64_t)1 << 2 * half < count)
        half++;
    const uint64_t low_bits = ((uint64_t)1 << half) - 1;
    uint64_t value = (uint64_t)index;
    do
        for (uint64_t round = 0; round < 8; round++)
            value = (value & low_bits) << half |
                    ((value >> half) ^ (ics_hash(ics_hash(key, round), value & low_bits) & low_bits));
    while (value >= (uint64_t)count);
    return (int64_t)value;
}

double draw_stratified(uint64_t key, int64_t index, int64_t count)
{
    return ics_min(((double)shuffled(~key, index, count) + draw_random(key, index)) / (double)count,
                   1 - 0x1p-53);
}

/* Whether x has the greatest possible order modulo the polynomial over GF(2). */
static bool is_primitive(uint32_t polynomial, int degree)
{
    uint32_t power = 1, order = 0;
    do {
        power <<= 1;
        power ^= power >> degree ? polynomial : 0;
        order++;
    } while (power != 1);
    return order == (1U << degree) - 1;
}

/* Sobol's recurrence on the primitive polynomials in order. Any odd first numbers give a valid sequence;
 * these are hashed, not taken from a published table. */
void sobol_prepare(sobol_dimension *dimensions, int count)
{
    uint32_t polynomial = 1;
    for (int d = 0, degree = 0; d < count; d++) {
        do {
            polynomial += d ? 2 : 0;
            degree += polynomial >> (degree + 1) != 0;
        } while (d && !is_primitive(polynomial, degree));
        uint32_t *v = dimensions[d].directions;
        for (int bit = 0; bit < SOBOL_BITS; bit++) {
            if (bit < degree || !d) {
                v[bit] = (d ? (uint32_t)ics_hash((uint64_t)d, (uint64_t)bit) | 1 : 1)
                         << (SOBOL_BITS - 1 - bit);
                continue;
            }
            v[bit] = v[bit - degree] >> degree;
            for (int back = 1; back <= degree; back++)
                v[bit] ^= polynomial >> (degree - back) & 1 ? v[bit - back] : 0;
        }
    }
}

double draw_sobol(const sobol_dimension *along, uint64_t key, int64_t index)
{
    uint32_t plain = 0, flips = 0;
    for (int bit = 0; bit < SOBOL_BITS; bit++)
        plain ^= index >> bit & 1 ? along->directions[bit] : 0;
    for (int bit = 0; bit < SOBOL_BITS; bit++) /* each bit's flip depends on the bits above it */
        flips |= (uint32_t)(ics_hash(key, ((uint64_t)1 << SOBOL_BITS | plain) >> (bit + 1)) & 1) << bit;
    return ((plain ^ flips) + 0.5) * 0x1p-32;
}

double normal_quantile(double share)
{
    /* Newton's method on the logarithm of the tail, which is concave, from a start that is beyond the root.
     */
    const double tail = ics_min(share, 1 - share);
    double z = sqrt(-2 * log(tail)), step = 1;
    for (int tries = 0; tries < 50 && fabs(step) > 1e-12; tries++) {
        const double beyond = erfc(z * M_SQRT1_2) / 2;
        step = log(beyond / tail) * beyond * sqrt(2 * ICS_PI) * exp(z * z / 2);
        z += step;
    }
    return share < 0.5 ? -z : z;
}
