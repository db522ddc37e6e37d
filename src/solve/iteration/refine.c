#include "solve/iteration/refine.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/iterate.h"

#include <math.h>

enum { MOST_PHASES = 4096 };

/* A mesh that is too coarse for the solution may have none, so this many may fail before the case does. */
enum { MOST_FAILED_LEVELS = 4 };

/* The weights of the error estimate (docs/mathematics.md). At second order each change in Ic is a quarter of
 * the one before, so that share of the earlier change predicts the last, and stands in when two levels agree
 * by chance. With only two levels the last change counts twice. */
static const double PREDICTED_SHARE = 0.25;

/* Moving current within a strand changes Ic far less than it moves, and no theory gives the ratio. These are
 * calibrated on random devices (tests/system/devices.py) against much finer solves, so that none misses its
 * tolerance: with three levels, and with two. */
static const double SHIFT_WEIGHT = 0.025, SHIFT_WEIGHT_OF_TWO_LEVELS = 0.06;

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

/* The current density that a level starts from, kept to measure how far the level moves it. */
typedef struct {
    const ics_state *state;
    double *j;      /* of the first phase */
    double *shifts; /* of each solved strand */
} inheritance;

static ics_code next_level(ics_state *state, inheritance *start)
{
    ics_field *coarse = state->field, *fine;
    const double *from = state->j;
    ICS_TRY(coarse->refine(coarse, &fine));
    ICS_TRY(ics_state_use(state, fine, state->phases));
    if (!(start->j = ICS_NEW(&state->setting.work->arena, double, fine->nodes)))
        return ICS_OUT_OF_MEMORY;
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        fine->inherit(fine, coarse, from + phase * coarse->nodes, state->j + phase * fine->nodes);
    memcpy(start->j, state->j, fine->nodes * sizeof *start->j);
    return ICS_OK;
}

static void measure_shift(void *data, size_t g, int thread)
{
    (void)thread;
    const inheritance *start = data;
    const ics_field *field = start->state->field;
    double moved = 0;
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++)
        moved += field->area[i] * fabs(start->state->j[i] - start->j[i]);
    const ics_state *state = start->state;
    const int circuits = ics_conductor_of(&state->device, state->symmetry.strand[g])->circuit_count;
    start->shifts[g] = moved / ics_max(state->capacity[g], state->total / circuits);
}

/* The largest share of a strand's current that this level has moved. */
static double largest_shift(inheritance *start)
{
    const ics_state *state = start->state;
    ics_parallel_for(state->setting.work->threads, (size_t)state->symmetry.count, measure_shift, start);
    double largest = 0;
    for (int g = 0; g < state->symmetry.count; g++)
        largest = ics_max(largest, start->shifts[g]);
    return largest;
}

ics_code ics_refine(ics_state *state, ics_field *coarsest, double tolerance, double *error)
{
    const double share = ics_iteration_share(tolerance);
    inheritance start = {state, NULL, ICS_NEW(&state->setting.work->arena, double, state->symmetry.count)};
    ICS_TRY(ics_state_use(state, coarsest, state->phases));
    double last_ic = NAN, last_change = NAN;
    for (int failures = 0, levels = 1;; levels++) {
        const ics_code code = ics_converge(state, NAN, share, share);
        if (code && (code != ICS_NOT_CONVERGED || ++failures == MOST_FAILED_LEVELS))
            return code;
        const double ic = code ? NAN : state->total, change = fabs(ic / last_ic - 1);
        const bool only_two = isnan(last_change) && state->field->starts_fine;
        *error = change + (only_two ? change : PREDICTED_SHARE * last_change) + state->field->model_error +
                 share / 2;
        if (*error <= tolerance && start.j &&
            (*error += (only_two ? SHIFT_WEIGHT_OF_TWO_LEVELS : SHIFT_WEIGHT) * largest_shift(&start)) <=
                tolerance)
            return ICS_OK;
        state->best_ic = code ? state->best_ic : ic;
        state->best_error = code ? state->best_error : isnan(*error) ? change : *error;
        if (levels == state->setting.c->solver.most_levels)
            return ICS_TOLERANCE_NOT_MET;
        last_ic = ic;
        last_change = change;
        ICS_TRY(next_level(state, &start));
    }
}
