#include "solve/solve.h"

#include "base/numeric.h"
#include "field/corc/corc.h"
#include "field/fem/loader.h"
#include "field/filament/filament.h"
#include "field/packs/packs.h"
#include "field/strip/strip.h"
#include "model/geometry/overlap.h"
#include "solve/drive/drive.h"
#include "solve/iteration/iterate.h"
#include "solve/iteration/refine.h"
#include "solve/results/data_range.h"
#include "solve/results/report.h"
#include "solve/sharing_temperature.h"

#include <math.h>

bool ics_worth_splitting(const ics_case *c)
{
    const double strands = ics_total_strands(c);
    if (ics_case_space(c) != ICS_PLANE)
        return strands >= 8;
    if (c->drive)
        return strands >= 16;
    return ics_case_method(c) == ICS_FILAMENT ? strands * c->solver.elements >= 10000
                                              : ics_case_method(c) == ICS_STRIP && strands >= 150;
}

static ics_code converge(ics_state *state, double terminal)
{
    const ics_case *c = state->setting.c;
    const double share = ics_iteration_share(c->solver.tolerance);
    return ics_case_method(c) == ICS_FILAMENT
               ? ics_converge(state, terminal, 1e-8, 1e-6)
               : ics_converge(state, terminal, share, ics_phase_share(c->solver.tolerance));
}

static ics_code find_ic_by_filaments(ics_state *state, ics_result *result)
{
    ics_field *field;
    ICS_TRY(ics_filament_create(&state->setting, &field));
    ICS_TRY(ics_state_use(state, field, state->phases));
    int pair[2];
    if (ics_find_overlap(state->device.tapes, state->device.strands, 1.0 / state->setting.c->solver.elements,
                         &state->setting.work->arena, pair))
        result->warnings |= ICS_WARN_COARSE_ELEMENTS;
    return converge(state, NAN);
}

static ics_code find_ic_by_refining(ics_state *state, ics_result *result)
{
    ics_field *coarsest;
    double error;
    const ics_space space = state->device.space;
    ICS_TRY((space == ICS_HELICES                           ? ics_corc_create
             : space != ICS_PLANE                           ? ics_packs_create
             : ics_case_method(state->setting.c) == ICS_FEM ? ics_fem_create
                                                            : ics_strip_create)(&state->setting, &coarsest));
    ICS_TRY(ics_refine(state, coarsest, state->setting.c->solver.tolerance, &error));
    state->effort = 0;
    result->ic_error = error * state->total;
    return ICS_OK;
}

/* The mean E as a P: the share of Ic that the device is at. */
static double log_load(const ics_state *state)
{
    const ics_device *device = &state->device;
    double largest = -HUGE_VAL, sum = 0, n = 1;
    for (int pass = 0; pass < 2; pass++)
        for (int s = 0; s < device->strands; s++) {
            const size_t g = (size_t)state->symmetry.images[s].solved;
            const ics_law *law = ics_law_of(state, g);
            const double log_e =
                law->n * (log(state->currents[device->strand[s].circuit]) - state->log_capacity[g]);
            n = log_e > largest ? law->n : n;
            largest = ics_max(largest, log_e);
            sum += pass ? exp(log_e - largest) / device->strands : 0;
        }
    return (largest + log(sum)) / n;
}

/* Solves again with the doubts in place, and then once more without. The effect is the relative change in Ic,
 * or at a current in the load; and infinite if that solve fails. */
static ics_code try_doubts(ics_state *state, const double *doubt, double terminal, double *effect)
{
    const size_t count = state->field->nodes * (size_t)state->phases;
    double *kept = ICS_NEW(&state->setting.work->arena, double, count);
    if (!kept)
        return ICS_OUT_OF_MEMORY;
    memcpy(kept, state->j, count * sizeof *kept);
    const double before = isnan(terminal) ? log(state->total) : log_load(state),
                 tolerance = ics_iteration_share(state->setting.c->solver.tolerance);
    state->doubt = doubt;
    const ics_code code = ics_iterate(state, terminal, tolerance);
    *effect = code ? HUGE_VAL
              : terminal == 0
                  ? 0
                  : -expm1(-fabs((isnan(terminal) ? log(state->total) : log_load(state)) - before));
    state->doubt = NULL;
    memcpy(state->j, kept, count * sizeof *kept);
    return code == ICS_INTERRUPTED ? code : converge(state, terminal);
}

/* Notes how a converged state leaves its data, and finds how much that could matter: 0 where it does not, or
 * where extrapolation is allowed. */
static ics_code judge_data(ics_state *state, double terminal, ics_result *result, double *effect)
{
    ics_excursion found;
    ICS_TRY(ics_find_excursion(state, &found));
    result->warnings |= found.warnings;
    *effect = 0;
    if (found.doubt)
        ICS_TRY(try_doubts(state, found.doubt, terminal, effect));
    if (!isnan(found.field) && !(*effect <= result->outside_effect)) {
        result->outside_field = found.field;
        result->outside_effect = found.doubt ? *effect : NAN;
    }
    return ICS_OK;
}

/* What is left of a Jc of zero is its floor. */
static bool is_normal(const ics_state *state)
{
    return state->total < 1e-25;
}

static ics_code find_operating_point(ics_state *state, ics_result *result, bool *sound)
{
    const ics_case *c = state->setting.c;
    ics_scale_to_current(state, c->current);
    ICS_TRY(converge(state, c->current));
    double effect;
    ICS_TRY(judge_data(state, c->current, result, &effect));
    /* Well below an Ic that is known, E is next to nothing whatever Jc is in the low fields there. */
    const double n = state->laws->n;
    *sound =
        effect <= c->solver.tolerance ||
        (c->current < result->ic && exp(n * (log_load(state) - log1p(-effect))) <= n * c->solver.tolerance);
    return ICS_OK;
}

static ics_code report_t_cs(ics_state *state, ics_result *result)
{
    double effect = 0;
    ics_result there = ics_unsolved(ICS_OK);
    ICS_TRY(ics_find_t_cs(state, &result->t_cs));
    if (!isnan(result->t_cs))
        ICS_TRY(judge_data(state, state->setting.c->current, &there, &effect));
    result->t_cs = effect <= state->setting.c->solver.tolerance ? result->t_cs : NAN;
    result->warnings |= isnan(result->t_cs) ? ICS_WARN_NO_T_CS : there.warnings;
    return ICS_OK;
}

/* Where only Ic or only the operating point is outside the data, the other is still given. */
static ics_code run(const ics_case *c, ics_work *work, ics_state *state, ics_result *result)
{
    ICS_TRY(ics_state_init(c, work, state, NULL));
    ICS_TRY(ics_case_method(c) == ICS_FILAMENT ? find_ic_by_filaments(state, result)
                                               : find_ic_by_refining(state, result));
    double effect;
    ICS_TRY(judge_data(state, NAN, result, &effect));
    const bool ic_sound = effect <= c->solver.tolerance && !(is_normal(state) && result->outside_effect >= 0);
    result->ic = !ic_sound ? NAN : is_normal(state) ? 0 : state->total;
    result->ic_error = result->ic > 0 ? result->ic_error : result->ic * result->ic_error;
    /* Kept in the state too, for a case that fails from here on. */
    result->best_ic = state->best_ic = result->ic;
    result->best_ic_error = result->ic_error;
    state->best_error = result->ic > 0 ? result->ic_error / result->ic : result->ic_error;
    result->warnings |= result->ic == 0 ? ICS_WARN_NORMAL : 0;
    bool point_sound = ic_sound;
    if (is_normal(state) && c->current > 0)
        point_sound = false;
    else if (!isnan(c->current))
        ICS_TRY(find_operating_point(state, result, &point_sound));
    if (point_sound)
        ICS_TRY(ics_report(state, result));
    if (c->drive && point_sound && result->ic > 0 &&
        (result->code = ics_report_drive(state, result)) == ICS_INTERRUPTED)
        return ICS_INTERRUPTED;
    if (c->wants_t_cs)
        ICS_TRY(report_t_cs(state, result));
    if (!ic_sound || (!point_sound && result->ic > 0))
        result->code = ICS_OUTSIDE_DATA;
    return ICS_OK;
}

/* A formula that is not valid may well give no Jc at all. */
static ics_result explain(const ics_state *state, ics_code failure)
{
    ics_excursion found;
    ics_result result = ics_unsolved(failure);
    result.best_ic = state->best_ic;
    result.best_ic_error = state->best_error * state->best_ic;
    if (failure == ICS_BAD_JC && !ics_find_excursion(state, &found) && found.doubt) {
        result.code = ICS_OUTSIDE_DATA;
        result.outside_field = found.field;
    }
    return result;
}

ics_result ics_solve(const ics_case *c, ics_work *work)
{
    ics_arena_reset(&work->arena);
    ics_state *state = ICS_NEW(&work->arena, ics_state, 1);
    if (!state)
        return ics_unsolved(ICS_OUT_OF_MEMORY);
    ics_result result = ics_unsolved(ICS_OK);
    const ics_code failure = run(c, work, state, &result);
    if (failure)
        result = explain(state, failure);
    else if (!c->wants_t_cs)
        result.state = state;
    result.iterations = state->iterations;
    return result;
}
