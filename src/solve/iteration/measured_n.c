#include "solve/iteration/measured_n.h"

#include "base/numeric.h"

#include <math.h>

/* Over a strand in one phase, weighted by its current. */
typedef struct {
    const double *area, *jc, *j, *bpar, *bperp;
    size_t count;
    double total;
} strand_view;

/* What is left of one component's variation over the strand without the strand's own part, whose mean square
 * is given: the component becomes mean + kept * (value - mean). */
static double without_own(const strand_view *strand, const double *component, double own_square, double *mean)
{
    double square = 0;
    *mean = 0;
    for (size_t i = 0; i < strand->count; i++)
        *mean += strand->area[i] * strand->jc[i] / strand->total * component[i];
    for (size_t i = 0; i < strand->count; i++)
        square +=
            strand->area[i] * strand->jc[i] / strand->total * (component[i] - *mean) * (component[i] - *mean);
    return square > own_square ? 1 - sqrt(own_square / square) : 0;
}

/* An n that was measured on a tape is already a mean over that tape's own field, so the strand's own is taken
 * out first. Over the current its mean is zero, since a tape exerts no force on itself. The mean square of
 * either component is that of mu0 K, over 12: for Bperp, because the integral of K H(K)^2 is a third of that
 * of K^3 for any K and its Hilbert transform H. */
static double n_of_strand(const ics_state *state, const ics_law *law, size_t phase, size_t g)
{
    const ics_field *field = state->field;
    const size_t first = field->first[g], at = phase * field->nodes + first;
    strand_view strand = {field->area + first,
                          state->jc + at,
                          state->j + at,
                          state->bpar + at,
                          state->bperp + at,
                          field->first[g + 1] - first,
                          0};
    strand.total = state->kernels->dot(strand.count, strand.area, strand.jc);
    ics_vector mean = {0, 0}, kept = {1, 1};
    if (law->per_width && state->device.tapes) {
        const double per_j = ICS_MU0 * state->device.tapes[state->symmetry.strand[g]].thickness;
        double own = 0;
        for (size_t i = 0; i < strand.count; i++)
            own += strand.area[i] * strand.jc[i] / strand.total * (per_j * strand.j[i]) *
                   (per_j * strand.j[i]) / 12;
        /* Only finite elements have nodes through the thickness, which see the own Bpar. */
        kept.x = without_own(&strand, strand.bpar, ics_case_method(state->setting.c) == ICS_FEM ? own : 0,
                             &mean.x);
        kept.y = without_own(&strand, strand.bperp, own, &mean.y);
    }
    double sum = 0, bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], values[ICS_LAW_BATCH];
    for (size_t node = 0; node < strand.count; node += ICS_LAW_BATCH) {
        const size_t n = ics_min_size(ICS_LAW_BATCH, strand.count - node);
        for (size_t i = 0; i < n; i++) {
            bpar[i] = mean.x + kept.x * (strand.bpar[node + i] - mean.x);
            const double along = ics_counted_blong(state, law, at + node + i);
            bpar[i] = along == 0 ? bpar[i] : copysign(hypot(bpar[i], along), bpar[i]);
            bperp[i] = mean.y + kept.y * (strand.bperp[node + i] - mean.y);
        }
        state->kernels->surface(law->n_surface, n, bpar, bperp, values);
        state->kernels->multiply(n, values, strand.jc + node, values);
        sum += state->kernels->dot(n, values, strand.area + node);
    }
    return sum / strand.total;
}

double ics_effective_n(const ics_state *state, const ics_law *law)
{
    const size_t solved = (size_t)state->symmetry.count, count = solved * (size_t)state->phases;
    double weakest = HUGE_VAL, weighted = 0, total = 0;
    for (size_t i = 0; i < count; i++)
        if (ics_law_of(state, i % solved) == law) {
            state->strand_n[i] = n_of_strand(state, law, i / solved, i % solved);
            weakest = ics_min(weakest, state->capacity[i]);
        }
    for (int s = 0; s < state->device.strands; s++)
        for (size_t i = (size_t)state->symmetry.images[s].solved;
             i < count && ics_law_of(state, i % solved) == law; i += solved) {
            const double power = state->device.strand[s].length *
                                 ics_share_of_phase(state, i / solved, i % solved) *
                                 pow(weakest / state->capacity[i], state->strand_n[i]);
            weighted += power * state->strand_n[i];
            total += power;
        }
    return ics_max(weighted / total, 1);
}
