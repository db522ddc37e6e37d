#include "solve/iteration/iterate.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/anderson.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/sampling.h"
#include "solve/iteration/sharing.h"

#include <math.h>

typedef struct {
    double damping;
    int depth;    /* of the mixing; 1 is a plain step */
    int patience; /* iterations without halving the residual before the next strategy takes over */
} strategy;

/* Nearly every case ends in the first. Where Jc falls steeply with the field, the map's gain is far above 1
 * and plain steps overshoot. A step that is damped by less than 2 / (1 + gain) converges, though in about 1 /
 * damping iterations, which sets each patience. So the ladder alternates: damped steps bring the iterate
 * near, and deep mixing finishes from there; and each such pair is damped four or five times more, for a gain
 * that much higher. The values themselves were found by trial on packed stacks with steep laws. */
// clang-format off
static const strategy strategies[] = {
    {.damping = 1,     .depth = 7,  .patience = 10},
    {.damping = 0.4,   .depth = 20, .patience = 30},
    {.damping = 0.1,   .depth = 1,  .patience = 60},   {.damping = 0.2,  .depth = 40, .patience = 60},  /* gain 20 */
    {.damping = 0.02,  .depth = 1,  .patience = 400},  {.damping = 0.05, .depth = 40, .patience = 120}, /* 100 */
    {.damping = 0.005, .depth = 1,  .patience = 1500}, {.damping = 0.02, .depth = 40, .patience = 200}, /* 400 */
};
// clang-format on

/* The budget for finding Ic, and again for the rest. It is 3,000 iterations with 64 panels a tape. */
static const double MOST_EFFORT = 96000;

/* Stands in for the self-field in the first iterate, where a law has a pole at zero. In tesla. */
static const double STARTING_FIELD = 1e-3;

typedef struct {
    ics_state *state;
    ics_network network;
    double terminal, tolerance;
    size_t count;
    double *image, *best;
    double best_residual;
    bool sampled; /* the nodes' rules have been chosen */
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

ics_code ics_find_field(ics_state *state)
{
    ics_field *field = state->field;
    if (field->stations)
        return field->stations->apply(
            field, state->j, (ics_components){state->bpar, state->bperp, state->blong, state->edges});
    for (int phase = 0, count; phase < state->phases; phase += count) {
        const size_t at = (size_t)phase * field->nodes;
        field->edges = state->edges ? state->edges + 2 * at / ics_sheet_nodes(field) : NULL;
        ics_vector applied[ICS_TOGETHER];
        count = field->apply_together && phase + ICS_TOGETHER <= state->phases ? ICS_TOGETHER : 1;
        for (int k = 0; k < count; k++)
            applied[k] = ics_applied_in_phase(state, phase + k);
        ICS_TRY(
            count > 1
                ? field->apply_together(field, state->j + at, applied, state->bpar + at, state->bperp + at)
                : field->apply(field, state->j + at, *applied, state->bpar + at, state->bperp + at));
        field->edges = NULL;
    }
    return ICS_OK;
}

static ics_code map(iteration *self)
{
    ics_state *state = self->state;
    if (ics_should_stop(state->setting.work))
        return ICS_INTERRUPTED;
    state->effort += 1 << state->field->level;
    if (state->effort > MOST_EFFORT ||
        (state->iterations && state->iterations == state->setting.c->solver.most_iterations))
        return ICS_TOLERANCE_NOT_MET;
    ICS_TRY(ics_find_field(state));
    state->iterations++;
    if (state->field->spread && !self->sampled)
        ICS_TRY(ics_choose_samples(state));
    self->sampled = true;
    respond_to_field(self);
    return ICS_OK;
}

/* The first iterate is uniform, for the applied field alone. */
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
                const ics_vector more =
                    state->field->background ? state->field->background[i - at] : (ics_vector){0, 0};
                state->bpar[i] = ics_along(along, applied) + more.x;
                state->bperp[i] = ics_across(along, applied) + more.y + STARTING_FIELD;
            }
        }
    }
    memset(state->j, 0, self->count * sizeof *state->j);
    if (state->blong)
        memset(state->blong, 0, self->count * sizeof *state->blong);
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
        state->unsettled = residual / 8 + (isnan(last_total) ? 0 : fabs(state->total / last_total - 1) / 4);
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
