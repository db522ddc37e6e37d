#include "solve/drive/coupling/effect.h"

#include "base/numeric.h"

#include <complex.h>
#include <math.h>

typedef struct {
    double log;             /* of the distance */
    double complex inverse; /* of the offset, as a complex number */
} cell_means;

/* `offset` is between their middles, and the others are their lengths with their directions. */
static cell_means means_between(double complex offset, double complex target, double complex source,
                                double reach)
{
    const double squared = creal(offset) * creal(offset) + cimag(offset) * cimag(offset);
    if (squared == 0)
        return (cell_means){log(cabs(target)) - 1.5, 0};
    const double complex inverse = conj(offset) / squared;
    if (squared > 9 * reach * reach) {
        const double complex spread = (target * target + source * source) * inverse * inverse / 12;
        return (cell_means){log(squared) / 2 - creal(spread) / 2, inverse * (1 + spread)};
    }
    /* Logarithms are taken of the corners over the middle, which keeps clear of their cut. */
    double complex logs = 0, inverses = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double sign = corner == 1 || corner == 2 ? 1 : -1;
        const double complex z = offset +
                                 ((corner & 1 ? target : -target) - (corner & 2 ? source : -source)) / 2,
                             ratio = z * inverse;
        const double complex logarithm = ICS_COMPLEX(
            log(creal(ratio) * creal(ratio) + cimag(ratio) * cimag(ratio) + 1e-300) / 2, carg(ratio));
        logs += sign * z * z * (logarithm - 1.5) / 2;
        inverses += sign * z * (logarithm - 1);
    }
    return (cell_means){log(squared) / 2 + creal(logs / (target * source)), inverses / (target * source)};
}

/* As in base/simd/ring.h, with the cells' geometric mean distance in the elliptic integrals. */
static ics_effect effect_of_ring(cell_means means, ics_vector at, ics_vector from)
{
    const double distance = exp(means.log), beta = sqrt(distance * distance + 4 * at.y * from.y);
    double a = 1, b = distance / beta, sum = 0;
    const double m = 1 - b * b;
    for (int step = 0; a - b > 1e-8 * a; step++) {
        const double half = (a - b) / 2;
        sum += (double)(1 << step) * half * half;
        b = sqrt(a * b);
        a -= half;
    }
    const double k = ICS_PI / (a + b), e = k * (1 - m / 2 - sum), scale = 2 * from.y * e / beta,
                 rest = (k - e) / beta;
    return (ics_effect){
        2 * ICS_PI * beta * k * sum,
        {scale * cimag(means.inverse) + rest, scale * creal(means.inverse) - rest * (at.x - from.x) / at.y}};
}

ics_effect ics_effect_between(const ics_placed_tape *target, const ics_placed_tape *source, bool ring)
{
    const ics_vector at = target->centre, from = source->centre;
    const cell_means means = means_between(ICS_COMPLEX(at.x - from.x, at.y - from.y),
                                           target->width * ICS_COMPLEX(target->along.x, target->along.y),
                                           source->width * ICS_COMPLEX(source->along.x, source->along.y),
                                           target->width + source->width);
    return ring ? effect_of_ring(means, at, from)
                : (ics_effect){-means.log, {cimag(means.inverse), creal(means.inverse)}};
}
