#include "solve/iteration/iterate.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/anderson.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/sharing.h"

#include <math.h>

typedef struct {
    double damping;
    int depth;
    int patience; /* iterations without halving the residual before the next strategy takes over */
} strategy;

/* Nearly every case ends in the first. Each later one starts from the best iterate so far. */
static const strategy strategies[] = {{1, 7, 10},     {0.4, 20, 30},   {0.1, 1, 60},     {0.2, 40, 60},
                                      {0.02, 1, 400}, {0.05, 40, 120}, {0.005, 1, 1500}, {0.02, 40, 200}};

typedef struct {
    ics_state *state;
    ics_network network;
    double terminal, tolerance;
    size_t count;
    double *image, *best;
    double best_residual;
} iteration;

static void scale_strand(void *data, size_t g, int thread)
{
    (void)thread;
    const iteration *self = data;
    const ics_state *state = self->state;
    const size_t *first = state->field->first;
    const double current = state->currents[state->device.strand[state->symmetry.strand[g]].circuit];
    for (size_t phase = 0; phase < (size_t)state->phases; phase++) {
        const double p = current / state->capacity[phase * (size_t)state->symmetry.count + g];
        const size_t at = phase * state->field->nodes + first[g];
        state->kernels->combine(first[g + 1] - first[g], p * state->amplitude[g], state->jc + at, 0, NULL,
                                self->image + at);
    }
}

static void respond_to_field(iteration *self)
{
    ics_state *state = self->state;
    ics_update_capacity(state);
    ics_share(&self->network, self->terminal);
    ics_parallel_for(state->setting.work->threads, (size_t)state->symmetry.count, scale_strand, self);
}

static ics_code map(iteration *self)
{
    ics_state *state = self->state;
    if (ics_should_stop(state->setting.work))
        return ICS_INTERRUPTED;
    state->edge_peak = 0;
    for (int phase = 0; phase < state->phases; phase++) {
        const size_t at = (size_t)phase * state->field->nodes;
        ICS_TRY(state->field->apply(state->field, state->j + at, ics_applied_in_phase(state, phase),
                                    state->bpar + at, state->bperp + at));
        state->edge_peak = ics_max(state->edge_peak, state->field->edge_peak);
    }
    state->iterations++;
    respond_to_field(self);
    return ICS_OK;
}

/* The first iterate is uniform, for the applied field alone. The small offset stands in for the self-field
 * where a law has a pole at zero. */
static void start_uniform(iteration *self)
{
    ics_state *state = self->state;
    const size_t *first = state->field->first;
    for (int phase = 0; phase < state->phases; phase++) {
        const ics_vector applied = ics_applied_in_phase(state, phase);
        const size_t at = (size_t)phase * state->field->nodes;
        for (int g = 0; g < state->symmetry.count; g++) {
            const ics_placed_tape *tapes = state->device.tapes;
            const ics_vector along = tapes ? tapes[state->symmetry.strand[g]].along : (ics_vector){1, 0};
            for (size_t i = at + first[g]; i < at + first[g + 1]; i++) {
                state->bpar[i] = ics_along(along, applied);
                state->bperp[i] = ics_across(along, applied) + 1e-3;
            }
        }
    }
    memset(state->j, 0, self->count * sizeof *state->j);
    respond_to_field(self);
    memcpy(state->j, self->image, self->count * sizeof *state->j);
}

static ics_code follow(iteration *self, strategy plan)
{
    ics_state *state = self->state;
    ics_anderson mixer;
    if (!ics_anderson_init(&mixer, state->setting.work, self->count, plan.depth, plan.damping, state->j,
                           self->image))
        return ICS_OUT_OF_MEMORY;
    double milestone = HUGE_VAL, last_total = NAN;
    for (int waited = 0; waited < plan.patience; waited++) {
        ICS_TRY(map(self));
        const double residual = ics_anderson_observe(&mixer);
        if (!isfinite(residual))
            break;
        /* In a large device the residual can hide the few strands that set Ic, so Ic must settle too. */
        if (residual <= self->tolerance / 100 ||
            (residual <= self->tolerance &&
             fabs(state->total - last_total) <= self->tolerance * state->total))
            return ICS_OK;
        last_total = state->total;
        if (residual < milestone / 2) {
            milestone = residual;
            waited = -1;
        }
        if (residual < self->best_residual && waited >= 0) {
            self->best_residual = residual;
            memcpy(self->best, state->j, self->count * sizeof *state->j);
        }
        ics_anderson_advance(&mixer);
    }
    return ICS_NOT_CONVERGED;
}

ics_code ics_iterate(ics_state *state, double terminal, double tolerance)
{
    ics_arena *arena = &state->setting.work->arena;
    const size_t count = state->field->nodes * (size_t)state->phases;
    iteration self = {.state = state,
                      .terminal = terminal,
                      .tolerance = tolerance,
                      .count = count,
                      .image = ICS_NEW(arena, double, count),
                      .best = ICS_NEW(arena, double, count),
                      .best_residual = HUGE_VAL};
    ICS_TRY(ics_network_init(state, &self.network));
    if (!state->iterations)
        start_uniform(&self);

    ics_code code = follow(&self, strategies[0]);
    for (int next = 1; next < ICS_COUNT(strategies) && code == ICS_NOT_CONVERGED; next++) {
        if (self.best_residual == HUGE_VAL)
            start_uniform(&self);
        else if (strategies[next - 1].depth > 1)
            memcpy(state->j, self.best, count * sizeof *state->j);
        code = follow(&self, strategies[next]);
    }
    /* Early iterates may stray to fields where a law is not valid, so only the last one is judged. */
    if (state->bad_jc && (code == ICS_OK || code == ICS_NOT_CONVERGED))
        return ICS_BAD_JC;
    return code;
}
