#include "solve/iteration/estimate.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/iterate.h"
#include "solve/iteration/sampling.h"

#include <math.h>

/* No theory gives these weights. They are calibrated on random designs against much finer solves
 * (scripts/benchmarks/designs.py, tests/system/devices.py), so that none misses its tolerance. */

/* The change before the last stands in when two levels agree by chance. Sheets converge faster than elements,
 * whose changes fall fourfold. */
static const double EARLIER_OF_SHEETS = 0.1, EARLIER_OF_ELEMENTS = 0.25;

/* Moving current within a strand changes Ic far less than it moves. */
static const double SHIFT_OF_SHEETS = 0.02, SHIFT_OF_ELEMENTS = 0.025, SHIFT_OF_TWO_MESHES = 0.06;

/* Of what an arithmetic mean over a peak would add to the harmonic one. Where Jc is infinite that says
 * little, so it is held to a multiple of the last three changes, once those are all of fine levels. */
static const double AVERAGING = 0.4, AVERAGING_PER_CHANGE = 2;
enum { FINE_LEVEL = 6 };

/* Strands that do not set Ic still make the field. Together they count for this much. */
static const double BYSTANDERS = 0.25;

/* The likely error, as a share of the bound. */
static const double LIKELY = 0.55;

/* In three dimensions a level only halves the error, so a change says less. */
static const double OF_STATIONS = 1.7;

/* A level that fails by its changes alone is not surveyed, unless they are this small: it may be the best. */
static const double ROUGH_ABOVE = 1e-3;

/* The energy and the near field of so few need three levels, whatever Ic does. */
enum { FEW_STRANDS = 16 };

/* Of a strand in one phase, as shares of its current. */
typedef struct {
    double shift, averaging, unevenness, depth;
} strand_signs;

typedef struct {
    const ics_state *state;
    const ics_history *history;
    strand_signs *signs;
} survey;

static void survey_strand(void *data, size_t task, int thread)
{
    (void)thread;
    const survey *self = data;
    const ics_state *state = self->state;
    const ics_field *field = state->field;
    const size_t g = task % (size_t)state->symmetry.count, before = task / (size_t)state->symmetry.count,
                 phase = before * (size_t)(state->phases / self->history->phases);
    const double *j = state->j + phase * field->nodes, *start = self->history->j + before * field->nodes;
    double moved = 0, current = 1e-300, area = 0, uneven = 0;
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        moved += field->area[i] * fabs(j[i] - start[i]);
        current += field->area[i] * j[i];
        area += field->area[i];
    }
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++)
        uneven += field->area[i] * fabs(j[i] - current / area);
    const int circuits = ics_conductor_of(&state->device, state->symmetry.strand[g])->circuit_count;
    self->signs[task] =
        field->spread
            ? (strand_signs){moved / current, ics_averaging_doubt(state, g, phase) / current,
                             uneven / current, ics_depth_doubt(state, g, phase) / current}
            : (strand_signs){moved / ics_max(state->capacity[phase * (size_t)state->symmetry.count + g],
                                             state->total / circuits),
                             0, 0, 0};
}

static strand_signs weighted_mean(const survey *self, const double *weights)
{
    const size_t solved = (size_t)self->state->symmetry.count, phases = (size_t)self->history->phases,
                 step = (size_t)self->state->phases / phases;
    strand_signs sum = {0, 0, 0, 0};
    for (size_t phase = 0; phase < phases; phase++, weights += step * solved) {
        double of_phase = 0;
        for (size_t g = 0; g < solved; g++)
            of_phase += weights[g];
        for (size_t g = 0; g < solved; g++) {
            const strand_signs own = self->signs[phase * solved + g];
            const double weight = (double)step * (weights[g] + BYSTANDERS * of_phase / (double)solved);
            sum = (strand_signs){sum.shift + weight * own.shift, sum.averaging + weight * own.averaging,
                                 sum.unevenness + weight * own.unevenness, sum.depth + weight * own.depth};
        }
    }
    return sum;
}

/* The least capacity anywhere is found only as well as the place where it is. */
static double slowness(const ics_state *state)
{
    return !state->field->stations                                       ? 1
           : state->least_capacity && state->device.space == ICS_HELICES ? 2 * OF_STATIONS
                                                                         : OF_STATIONS;
}

static ics_code add_for_sheets(const survey *self, ics_estimate *estimate)
{
    const ics_state *state = self->state;
    double *weights =
        ICS_NEW(&state->setting.work->arena, double, state->symmetry.count *(size_t)state->phases);
    if (!weights)
        return ICS_OUT_OF_MEMORY;
    ics_weigh_strands(state, weights);
    const strand_signs mean = weighted_mean(self, weights);
    const ics_history *h = self->history;
    double averaging = AVERAGING * mean.averaging;
    if (state->field->level >= FINE_LEVEL && !isnan(h->earliest_change))
        averaging = ics_min(averaging, AVERAGING_PER_CHANGE *
                                           ics_max(h->change, ics_max(h->last_change, h->earliest_change)));
    const double mesh = slowness(state) * estimate->bound + SHIFT_OF_SHEETS * mean.shift + averaging,
                 rest = state->unsettled + ics_phase_error(state) / 2 + mean.depth;
    /* Two levels alone must agree twice as well. */
    estimate->bound = (isnan(self->history->last_change) ? 2 : 1) * mesh + state->field->model_error + rest;
    /* The model's error is one in the conductor's own field, which counts for as much as it makes J uneven.
     */
    estimate->likely = LIKELY * mesh + ics_min(1, mean.unevenness + 0.01) * state->field->model_error + rest;
    return ICS_OK;
}

ics_code ics_estimate_error(const ics_state *state, const ics_history *history, double tolerance,
                            ics_estimate *estimate)
{
    const ics_field *field = state->field;
    const double change = history->change, earlier = history->last_change;
    const bool only_two =
        isnan(earlier) && (field->starts_fine || (field->level == 1 && state->device.strands > FEW_STRANDS &&
                                                  !(state->least_capacity && field->stations)));
    estimate->bound = field->spread ? change + EARLIER_OF_SHEETS * (only_two ? 4 * change : earlier)
                                    : change + (only_two ? change : EARLIER_OF_ELEMENTS * earlier) +
                                          field->model_error + ics_iteration_share(tolerance) / 2;
    estimate->likely = estimate->bound;
    if (!(estimate->bound <= ics_max(tolerance, ROUGH_ABOVE)))
        return ICS_OK;
    const size_t count = (size_t)state->symmetry.count * (size_t)history->phases;
    survey self = {state, history, ICS_NEW(&state->setting.work->arena, strand_signs, count)};
    if (!self.signs)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, count, survey_strand, &self);
    if (field->spread)
        return add_for_sheets(&self, estimate);
    double largest = 0;
    for (int g = 0; g < state->symmetry.count; g++)
        largest = ics_max(largest, self.signs[g].shift);
    estimate->likely = estimate->bound += (only_two ? SHIFT_OF_TWO_MESHES : SHIFT_OF_ELEMENTS) * largest;
    return ICS_OK;
}
