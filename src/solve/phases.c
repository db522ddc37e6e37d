#include "solve/phases.h"

#include "base/numeric.h"

#include <math.h>

enum { FEWEST = 32, MOST = 1024, SCANNED = 4 * MOST };

/* Stands in for a measured n, which is not known before the field is. */
enum { TYPICAL_N = 30 };

int ics_phases_to_start_with(const ics_case *c, const ics_law *law)
{
    const ics_kernels *kernels = law->kernels;
    const double n = isnan(law->n) ? TYPICAL_N : law->n;
    double e[SCANNED], bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], weakest = HUGE_VAL;
    for (int first = 0; first < SCANNED; first += ICS_LAW_BATCH) {
        for (int i = 0; i < ICS_LAW_BATCH; i++) {
            bpar[i] = c->field.magnitude * sin(2 * ICS_PI * (first + i) / SCANNED);
            bperp[i] = c->field.magnitude * cos(2 * ICS_PI * (first + i) / SCANNED);
        }
        law->evaluate(law, ICS_LAW_BATCH, bpar, bperp, e + first);
    }
    kernels->raise_to_floor(SCANNED, ICS_JC_FLOOR, e);
    kernels->log(SCANNED, e, e);
    for (int i = 0; i < SCANNED; i++)
        weakest = ics_min(weakest, e[i]);
    for (int i = 0; i < SCANNED; i++)
        e[i] = n * (weakest - e[i]);
    kernels->exp(SCANNED, e, e);

    /* Each halving keeps every other angle, for as long as the mean E stays the same. */
    double finest = NAN;
    for (int phases = SCANNED; phases >= FEWEST; phases /= 2) {
        double mean = 0;
        for (int i = 0; i < SCANNED; i += SCANNED / phases)
            mean += e[i] / phases;
        finest = phases == SCANNED ? mean : finest;
        if (fabs(log(mean / finest)) / n > c->solver.tolerance / 20)
            return 2 * phases < MOST ? 2 * phases : MOST;
    }
    return FEWEST;
}
