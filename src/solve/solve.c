#include "solve/solve.h"

#include "field/fem/loader.h"
#include "field/filament/filament.h"
#include "field/strip/strip.h"
#include "model/geometry/overlap.h"
#include "solve/iteration/refine.h"
#include "solve/results/report.h"

#include <math.h>

bool ics_worth_splitting(const ics_case *c)
{
    const double strands = ics_total_strands(c);
    return ics_case_method(c) == ICS_FILAMENT ? strands * c->solver.elements >= 10000
                                              : ics_case_method(c) == ICS_STRIP && strands >= 150;
}

static ics_code converge(ics_state *state, double terminal)
{
    const ics_case *c = state->setting.c;
    const double share = ics_iteration_share(c->solver.tolerance);
    return ics_case_method(c) == ICS_FILAMENT ? ics_converge(state, terminal, 1e-8, 1e-6)
                                              : ics_converge(state, terminal, share, share);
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
    ICS_TRY(ics_case_method(state->setting.c) == ICS_FEM ? ics_fem_create(&state->setting, &coarsest)
                                                         : ics_strip_create(&state->setting, &coarsest));
    ICS_TRY(ics_refine(state, coarsest, state->setting.c->solver.tolerance, &error));
    result->ic_error = error * state->total;
    return ICS_OK;
}

static ics_code run(const ics_case *c, ics_work *work, ics_state *state, ics_result *result)
{
    ICS_TRY(ics_state_init(c, work, state, NULL));
    ICS_TRY(ics_case_method(c) == ICS_FILAMENT ? find_ic_by_filaments(state, result)
                                               : find_ic_by_refining(state, result));
    ICS_TRY(ics_judge_range(state, result));
    /* What is left of a Jc of zero is its floor. */
    result->ic = state->total < 1e-25 ? 0 : state->total;
    if (!isnan(c->current)) {
        const size_t count = state->field->nodes * (size_t)state->phases;
        work->kernels->combine(count, c->current / state->total, state->j, 0, NULL, state->j);
        ICS_TRY(converge(state, c->current));
        ICS_TRY(ics_judge_range(state, result));
    }
    return ics_report(state, result);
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
        result = ics_unsolved(failure);
    else
        result.state = state;
    result.iterations = state->iterations;
    return result;
}
