#include "solve/iteration/capacity.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/measured_n.h"

#include <math.h>

static void evaluate(ics_state *state, const ics_law *law, size_t n, const double *bpar, const double *bperp,
                     double *jc)
{
    law->evaluate(law, n, bpar, bperp, jc);
    if (state->kernels->raise_to_floor(n, ICS_JC_FLOOR, jc))
        __atomic_store_n(&state->bad_jc, true, __ATOMIC_RELAXED);
}

/* By Ampere's law Bpar changes in step with the current passed, so equal steps of Bpar hold equal currents
 * in thicknesses that go as 1 / Jc. The mean Jc over the thickness is therefore the harmonic mean over Bpar.
 */
static void evaluate_batch(void *data, size_t task, int thread)
{
    (void)thread;
    ics_state *state = data;
    const ics_field *field = state->field;
    const ics_kernels *kernels = state->kernels;
    const ics_batch *batch = &state->batches[task % state->batch_count];
    const size_t node = batch->first, at = task / state->batch_count * field->nodes + node, n = batch->count;
    if (!field->depth_points) {
        evaluate(state, batch->law, n, state->bpar + at, state->bperp + at, state->jc + at);
        return;
    }
    _Alignas(64) double range[ICS_LAW_BATCH], bpar[ICS_LAW_BATCH], jc[ICS_LAW_BATCH], inverse[ICS_LAW_BATCH];
    kernels->multiply(n, field->spread + node, state->j + at, range);
    memset(inverse, 0, n * sizeof *inverse);
    for (int k = 0; k < field->depth_points; k++) {
        kernels->combine(n, state->depths[k] / 2, range, 1, state->bpar + at, bpar);
        evaluate(state, batch->law, n, bpar, state->bperp + at, jc);
        kernels->add_reciprocal(n, state->depth_weights[k] / 2, jc, inverse);
    }
    memset(state->jc + at, 0, n * sizeof *state->jc);
    kernels->add_reciprocal(n, 1, inverse, state->jc + at);
}

static void integrate_strand(void *data, size_t g, int thread)
{
    (void)thread;
    ics_state *state = data;
    const ics_field *field = state->field;
    const size_t first = field->first[g], n = field->first[g + 1] - first;
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        state->capacity[phase * (size_t)state->symmetry.count + g] =
            state->amplitude[g] *
            state->kernels->dot(n, field->area + first, state->jc + phase * field->nodes + first);
}

/* The capacity that gives a solved strand its mean E over every step-th phase. */
static double log_capacity_over_phases(const ics_state *state, size_t g, size_t step)
{
    const size_t solved = (size_t)state->symmetry.count, phases = (size_t)state->phases;
    const double n = ics_law_of(state, g)->n;
    double weakest = HUGE_VAL, sum = 0;
    for (size_t phase = 0; phase < phases; phase += step)
        weakest = ics_min(weakest, state->capacity[phase * solved + g]);
    for (size_t phase = 0; phase < phases; phase += step)
        sum += pow(weakest / state->capacity[phase * solved + g], n);
    return log(weakest) - log(sum * (double)step / (double)phases) / n;
}

void ics_update_capacity(ics_state *state)
{
    const int threads = state->setting.work->threads;
    const size_t solved = (size_t)state->symmetry.count;
    state->bad_jc = false;
    ics_parallel_for(threads, state->batch_count * (size_t)state->phases, evaluate_batch, state);
    if (state->doubt)
        state->kernels->multiply(state->field->nodes * (size_t)state->phases, state->doubt, state->jc,
                                 state->jc);
    ics_parallel_for(threads, solved, integrate_strand, state);
    for (int m = 0; m < state->device.medium_count; m++)
        if (state->laws[m].n_surface)
            state->laws[m].n = ics_effective_n(state, &state->laws[m]);
    state->kernels->log(solved, state->capacity, state->log_capacity);
    for (size_t g = 0; g < solved && state->phases > 1; g++)
        state->log_capacity[g] = log_capacity_over_phases(state, g, 1);
}

double ics_phase_error(const ics_state *state)
{
    double error = 0;
    for (size_t g = 0; g < (size_t)state->symmetry.count && state->phases > 1; g++)
        error = ics_max(error, fabs(log_capacity_over_phases(state, g, 2) - state->log_capacity[g]));
    return error;
}
