#include "solve/iteration/refine.h"

#include "base/numeric.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/estimate.h"
#include "solve/iteration/iterate.h"

#include <math.h>

enum { MOST_PHASES = 4096 };

/* A mesh that is too coarse for the solution may have none, so this many may fail before the case does. */
enum { MOST_FAILED_LEVELS = 4 };

/* The first level of sheets is only a start, and is iterated this many times less far. The second is still
 * too noisy to judge the phases finely by. */
static const double FIRST_SLACK = 8;

static ics_code double_phases(ics_state *state)
{
    const double *coarse = state->j;
    const size_t nodes = state->field->nodes;
    if (state->phases >= MOST_PHASES)
        return ICS_TOLERANCE_NOT_MET;
    ICS_TRY(ics_state_use(state, state->field, 2 * state->phases));
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        memcpy(state->j + phase * nodes, coarse + phase / 2 * nodes, nodes * sizeof *coarse);
    return ICS_OK;
}

ics_code ics_converge(ics_state *state, double terminal, double iteration_tolerance, double phase_tolerance)
{
    for (;;) {
        ICS_TRY(ics_iterate(state, terminal, iteration_tolerance));
        if (ics_phase_error(state) <= phase_tolerance)
            return ICS_OK;
        ICS_TRY(double_phases(state));
    }
}

static ics_code next_level(ics_state *state, ics_history *history)
{
    ics_field *coarse = state->field, *fine;
    const double *from = state->j;
    ICS_TRY(coarse->refine(coarse, &fine));
    ICS_TRY(ics_state_use(state, fine, state->phases));
    const size_t count = fine->nodes * (size_t)state->phases;
    double *start = ICS_NEW(&state->setting.work->arena, double, count);
    if (!start)
        return ICS_OUT_OF_MEMORY;
    if (fine->stations)
        ICS_TRY(ics_inherit_along(fine, coarse, from, state->j));
    for (size_t phase = 0; phase < (size_t)state->phases && !fine->stations; phase++)
        fine->inherit(fine, coarse, from + phase * coarse->nodes, state->j + phase * fine->nodes);
    *history = (ics_history){NAN, history->change, history->last_change,
                             memcpy(start, state->j, count * sizeof *start), state->phases};
    return ICS_OK;
}

ics_code ics_refine_at_current(ics_state *state, double tolerance)
{
    ICS_TRY(next_level(state, &(ics_history){0}));
    return ics_iterate(state, state->total, tolerance);
}

void ics_scale_to_current(ics_state *state, double terminal)
{
    const size_t count = state->field->nodes * (size_t)state->phases;
    state->kernels->combine(count, terminal / state->total, state->j, 0, NULL, state->j);
}

ics_code ics_move_to_current(ics_state *state, double terminal, double tolerance)
{
    ics_scale_to_current(state, terminal);
    return ics_iterate(state, terminal, tolerance);
}

/* Results beside Ic are judged by how they differ from those of the level before. */
static ics_code keep_level(ics_state *state, bool has_converged)
{
    state->coarser = NULL;
    if (!has_converged)
        return ICS_OK;
    ics_state *kept = ICS_NEW(&state->setting.work->arena, ics_state, 1);
    if (!kept)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_state_copy(state, kept));
    kept->effort = 0;
    state->coarser = kept;
    return ICS_OK;
}

ics_code ics_refine(ics_state *state, ics_field *coarsest, double tolerance, double *error)
{
    const double share = ics_iteration_share(tolerance);
    ics_history history = {NAN, NAN, NAN, NULL, 0};
    ICS_TRY(ics_state_use(state, coarsest, state->phases));
    double last_ic = NAN;
    for (int failures = 0, levels = 1;; levels++) {
        const ics_code code =
            levels == 1 && !coarsest->starts_fine
                ? ics_iterate(state, NAN, FIRST_SLACK * share)
                : ics_converge(state, NAN, share, levels == 2 ? tolerance : ics_phase_share(tolerance));
        if (code && (code != ICS_NOT_CONVERGED || ++failures == MOST_FAILED_LEVELS))
            return code;
        const double ic = code ? NAN : state->total;
        history.change = fabs(ic / last_ic - 1);
        ics_estimate estimate;
        ICS_TRY(ics_estimate_error(state, &history, tolerance, &estimate));
        *error = estimate.likely;
        if (estimate.bound <= tolerance)
            return ICS_OK;
        state->best_ic = code ? state->best_ic : ic;
        state->best_error = code ? state->best_error : 2 * fmax(estimate.bound, history.change);
        if (levels == state->setting.c->solver.most_levels)
            return ICS_TOLERANCE_NOT_MET;
        last_ic = ic;
        ICS_TRY(keep_level(state, !code));
        state->field->last_change = history.change;
        state->field->knows_last_change = !isnan(history.change);
        ICS_TRY(next_level(state, &history));
    }
}
