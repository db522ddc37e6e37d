#include "solve/capacity.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

static void evaluate_batch(void *data, size_t batch, int thread)
{
    (void)thread;
    ics_state *state = data;
    const size_t first = batch * ICS_LAW_BATCH;
    const size_t n = ics_min_size(ICS_LAW_BATCH, state->field->nodes * (size_t)state->phases - first);
    state->law.evaluate(&state->law, n, state->bpar + first, state->bperp + first, state->jc + first);
    if (state->law.kernels->raise_to_floor(n, ICS_JC_FLOOR, state->jc + first))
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
            state->law.kernels->dot(n, field->area + first, state->jc + phase * field->nodes + first);
}

void ics_update_capacity(ics_state *state)
{
    const int threads = state->setting.work->threads;
    const size_t count = state->field->nodes * (size_t)state->phases, solved = (size_t)state->symmetry.count;
    state->bad_jc = false;
    ics_parallel_for(threads, (count + ICS_LAW_BATCH - 1) / ICS_LAW_BATCH, evaluate_batch, state);
    ics_parallel_for(threads, solved, integrate_strand, state);
    state->law.kernels->log(solved, state->capacity, state->log_capacity);
}
