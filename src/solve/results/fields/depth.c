#include "solve/results/fields/depth.h"

#include "base/numeric.h"

#include <assert.h>

/* The range is cut where Bpar is nearest to zero, and each part has four Gauss points. */
enum { POINTS = 4, DEPTHS = 2 * POINTS };
static const double gauss_places[POINTS] = {0.0694318442, 0.3300094782, 0.6699905218, 0.9305681558},
                    gauss_weights[POINTS] = {0.1739274226, 0.3260725774, 0.3260725774, 0.1739274226};

/* The points of each column in turn. */
typedef struct {
    _Alignas(64) double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], blong[ICS_LAW_BATCH];
    double shares[ICS_LAW_BATCH]; /* of the range, and later of the thickness */
} samples;

static void place_samples(ics_column column, samples *all, size_t first)
{
    const double range = fabs(column.range), lowest = column.b.x - range / 2,
                 cut = range > 0 ? ics_clamp(-lowest / range, 0, 1) : 0;
    for (size_t k = 0; k < POINTS; k++) {
        all->bpar[first + k] = lowest + range * cut * gauss_places[k];
        all->shares[first + k] = cut * gauss_weights[k];
        all->bpar[first + POINTS + k] = lowest + range * (cut + (1 - cut) * gauss_places[k]);
        all->shares[first + POINTS + k] = (1 - cut) * gauss_weights[k];
    }
    for (size_t k = first; k < first + DEPTHS; k++) {
        all->bperp[k] = column.b.y;
        all->blong[k] = column.b.z;
    }
}

void ics_means_through_sheet(const ics_state *state, const ics_law *law, size_t count,
                             const ics_column *columns, double *jc, ics_depth_means *means)
{
    static_assert(ICS_MOST_COLUMNS * DEPTHS <= ICS_LAW_BATCH, "the law takes all the samples at once");
    assert(count <= ICS_MOST_COLUMNS);
    const ics_kernels *kernels = state->kernels;
    const size_t points = count * DEPTHS;
    samples all;
    _Alignas(64) double values[ICS_LAW_BATCH], scratch[ICS_LAW_BATCH];
    for (size_t i = 0; i < count; i++)
        place_samples(columns[i], &all, i * DEPTHS);
    if (ics_counts_blong(state, law))
        ics_law_in_space(law, points, memcpy(scratch, all.bpar, points * sizeof *scratch), all.bperp,
                         all.blong, values);
    else
        law->evaluate(law, points, all.bpar, all.bperp, values);
    kernels->raise_to_floor(points, ICS_JC_FLOOR, values);
    kernels->operate(ICS_OP_DIVIDE, points, (ics_operand){all.shares, 0}, (ics_operand){values, 0},
                     all.shares);
    for (size_t i = 0; i < count; i++) {
        double inverse = 0;
        for (size_t k = i * DEPTHS; k < (i + 1) * DEPTHS; k++)
            inverse += all.shares[k];
        jc[i] = 1 / inverse;
    }
    if (!means)
        return;
    for (size_t k = 0; k < points; k++)
        values[k] = all.bpar[k] * all.bpar[k] + all.bperp[k] * all.bperp[k] + all.blong[k] * all.blong[k];
    kernels->operate(ICS_OP_SQRT, points, (ics_operand){values, 0}, (ics_operand){values, 0}, values);
    for (size_t i = 0; i < count; i++) {
        means[i] = (ics_depth_means){0, 0};
        for (size_t k = i * DEPTHS; k < (i + 1) * DEPTHS; k++) {
            means[i].size += jc[i] * all.shares[k] * values[k];
            means[i].bpar += jc[i] * all.shares[k] * all.bpar[k];
        }
    }
}
