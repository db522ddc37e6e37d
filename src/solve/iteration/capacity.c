#include "solve/iteration/capacity.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/measured_n.h"
#include "solve/iteration/sampling.h"

#include <math.h>

static void evaluate_batch(void *data, size_t task, int thread)
{
    (void)thread;
    ics_state *state = data;
    const ics_batch *batch = &state->batches[task % state->batch_count];
    const size_t phase = task / state->batch_count, at = phase * state->field->nodes + batch->first;
    if (!state->sampling)
        batch->law->evaluate(batch->law, batch->count, state->bpar + at, state->bperp + at, state->jc + at);
    if (state->sampling ? ics_sample_batch(state, batch, phase)
                        : state->kernels->raise_to_floor(batch->count, ICS_JC_FLOOR, state->jc + at))
        __atomic_store_n(&state->bad_jc, true, __ATOMIC_RELAXED);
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
        sum += ics_share_of_phase(state, phase, g) * pow(weakest / state->capacity[phase * solved + g], n);
    return log(weakest) - log(sum * (double)step) / n;
}

static void join_phases(void *data, size_t g, int thread)
{
    (void)thread;
    ics_state *state = data;
    state->log_capacity[g] = log_capacity_over_phases(state, g, 1);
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
    ics_parallel_for(threads, state->phases > 1 ? solved : 0, join_phases, state);
    for (size_t g = 0; g < solved && state->least_capacity; g++)
        state->least_capacity[g] = state->capacity[ics_weakest_phase(state, g) * solved + g];
}

void ics_weigh_strands(const ics_state *state, double *weights)
{
    const ics_device *device = &state->device;
    const size_t solved = (size_t)state->symmetry.count, count = solved * (size_t)state->phases;
    double largest = -HUGE_VAL, sum = 0;
    state->kernels->log(count, state->capacity, weights);
    for (size_t g = 0; g < solved; g++) {
        const ics_law *law = ics_law_of(state, g);
        const double log_current =
            log(state->currents[device->strand[state->symmetry.strand[g]].circuit] + ICS_JC_FLOOR);
        for (size_t i = g; i < count; i += solved)
            largest = ics_max(largest, weights[i] = log_current + law->n * (log_current - weights[i]));
    }
    for (size_t i = 0; i < count; i++)
        weights[i] -= largest;
    state->kernels->exp(count, weights, weights);
    for (size_t i = 0; i < count; i++)
        sum += weights[i] *= state->field->stations ? state->field->stations->shares[i] : 1;
    state->kernels->combine(count, 1 / sum, weights, 0, NULL, weights);
}

/* What the criterion sees of a strand, with every other phase left out, less what it sees with all. */
static double change_by_halving(const ics_state *state, size_t g)
{
    if (!state->least_capacity)
        return log_capacity_over_phases(state, g, 2) - state->log_capacity[g];
    /* The least lies between the phases, by up to an eighth of the second difference there. */
    const size_t phases = (size_t)state->phases, solved = (size_t)state->symmetry.count,
                 at = ics_weakest_phase(state, g);
    return ((state->capacity[(at + 1) % phases * solved + g] +
             state->capacity[(at + phases - 1) % phases * solved + g]) /
                state->least_capacity[g] -
            2) /
           4;
}

double ics_phase_error(const ics_state *state)
{
    double largest = 0, mean = 0;
    for (size_t g = 0; g < (size_t)state->symmetry.count && state->phases > 1 && !state->field->stations;
         g++) {
        const double change = fabs(change_by_halving(state, g));
        largest = ics_max(largest, change);
        mean += change / state->symmetry.count;
    }
    const ics_criterion criterion = state->setting.c->criterion;
    return criterion == ICS_MAX || criterion == ICS_LOCAL ? largest : mean;
}
