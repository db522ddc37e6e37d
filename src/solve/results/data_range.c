#include "solve/results/data_range.h"

#include "base/flags.h"
#include "base/numeric.h"
#include "model/material/alike.h"
#include "model/material/table.h"

#include <math.h>

/* A set field and the measured one may differ by this share. */
static const double FIELD_SLACK = 2e-3;

/* Beyond a table Jc is continued as a power of the field, and that exponent is taken to be uncertain by this
 * much. Towards zero field it lies between 0 and about 1. At high fields it steepens as Birr comes near. */
static const double LOW_EXPONENT_DOUBT = 1, HIGH_EXPONENT_DOUBT = 2;

/* Where a formula is not valid, nothing is known of it. */
static const double FORMULA_DOUBT = 0.5;

/* The share of Ic that may rest on the assumed shape between far-apart angles without a warning. */
static const double GAP_SHARE = 0.01;

enum { DEPTHS = 3 };

/* Bpar at one face of a sheet, in its middle, and at the other. */
static double bpar_at_depth(const ics_state *state, const ics_law *law, size_t at, int depth)
{
    const ics_field *field = state->field;
    return ics_in_plane(state, law, at) +
           (field->spread ? (depth - 1) * field->spread[at % field->nodes] * state->j[at] / 2 : 0);
}

/* The most that the measured tape added to the highest applied field, at its edge. */
static double own_field_of_sample(const ics_table *table, ics_table_range range)
{
    double log_current = -HUGE_VAL;
    for (size_t a = 0; a < table->angles; a++)
        log_current =
            ics_max(log_current, table->logs[(range.below * table->fields + range.last) * table->angles + a]);
    return 1.8 * ICS_MU0 * exp(log_current);
}

typedef struct {
    const ics_state *state;
    ics_excursion *found;
    double furthest; /* of found->field, as a share of the end that it is beyond */
    /* The strand in hand, in one phase. */
    const ics_law *law;
    size_t at, count;
    const double *area;
} inspection;

static void note_field(inspection *self, double field, double beyond)
{
    self->found->warnings |= ICS_WARN_EXTRAPOLATED;
    if (beyond > self->furthest) {
        self->furthest = beyond;
        self->found->field = field;
    }
}

/* The strand's factors, which start at 1. NULL when memory runs out. */
static double *doubts(inspection *self)
{
    const ics_state *state = self->state;
    const size_t count = state->field->nodes * (size_t)state->phases;
    if (!self->found->doubt && (self->found->doubt = ICS_NEW(&state->setting.work->arena, double, count)))
        for (size_t i = 0; i < count; i++)
            self->found->doubt[i] = 1;
    return self->found->doubt ? self->found->doubt + self->at : NULL;
}

/* A tape exerts no force on itself, so over its current the mean of its own field is zero. A measured tape's
 * mean |B| was therefore at least the applied field, though parts of it saw less. */
static void field_range(const inspection *self, double *lowest, double *highest)
{
    const ics_state *state = self->state;
    double least_square = HUGE_VAL, most_square = 0, moment = 0, current = 0;
    for (size_t i = 0, at = self->at; i < self->count; i++, at++) {
        const double own = bpar_at_depth(state, self->law, at, 2) - ics_in_plane(state, self->law, at),
                     along = fabs(ics_in_plane(state, self->law, at)),
                     across = state->bperp[at] * state->bperp[at], least = ics_max(0, along - own);
        least_square = ics_min(least_square, least * least + across);
        most_square = ics_max(most_square, (along + own) * (along + own) + across);
        moment += self->area[i] * state->jc[at] * sqrt(along * along + across);
        current += self->area[i] * state->jc[at];
    }
    *lowest = self->law->per_width ? moment / current : sqrt(least_square);
    *highest = sqrt(most_square);
}

static void inspect_table(inspection *self, double low, double high)
{
    double lowest, highest;
    field_range(self, &lowest, &highest);
    const bool below = lowest<(1 - FIELD_SLACK) * low, above = highest> high;
    if (below)
        note_field(self, lowest, 1 - lowest / low);
    if (above)
        note_field(self, highest, highest / high - 1);
    double *doubt =
        (below || above) && self->law->material->extrapolate == ICS_EXTRAPOLATE_FAIL ? doubts(self) : NULL;
    const double knee = self->law->material->table->knee;
    for (size_t i = 0; doubt && i < self->count; i++)
        for (int depth = 0; depth < DEPTHS; depth++) {
            const double b = hypot(bpar_at_depth(self->state, self->law, self->at + i, depth),
                                   self->state->bperp[self->at + i]);
            doubt[i] *= b > high           ? pow(high / b, HIGH_EXPONENT_DOUBT / DEPTHS)
                        : below && b < low ? pow((b + knee) / (low + knee), LOW_EXPONENT_DOUBT / DEPTHS)
                                           : 1;
        }
}

static void inspect_formula(inspection *self)
{
    const ics_state *state = self->state;
    double bpar[ICS_LAW_BATCH], holds[ICS_LAW_BATCH];
    for (int depth = 0; depth < DEPTHS; depth++)
        for (size_t first = 0; first < self->count; first += ICS_LAW_BATCH) {
            const size_t n = ics_min_size(ICS_LAW_BATCH, self->count - first), at = self->at + first;
            for (size_t i = 0; i < n; i++)
                bpar[i] = bpar_at_depth(state, self->law, at + i, depth);
            ics_law_run(self->law, self->law->material->valid, n, bpar, state->bperp + at, holds);
            for (size_t i = 0; i < n; i++) {
                double *doubt = fabs(holds[i]) > 0 ? NULL : doubts(self);
                if (!doubt)
                    continue;
                doubt[first + i] *= pow(FORMULA_DOUBT, 1.0 / DEPTHS);
                note_field(self, hypot(bpar[i], state->bperp[at + i]), hypot(bpar[i], state->bperp[at + i]));
            }
        }
}

/* The mean over the strand's current of the share of Jc that the angles' gaps leave open. */
static double share_in_gaps(const inspection *self)
{
    const ics_state *state = self->state;
    double sum = 0, values[ICS_LAW_BATCH];
    for (size_t first = 0; first < self->count; first += ICS_LAW_BATCH) {
        const size_t n = ics_min_size(ICS_LAW_BATCH, self->count - first), at = self->at + first;
        state->kernels->surface(self->law->gap_surface, n, state->bpar + at, state->bperp + at, values);
        state->kernels->multiply(n, values, state->jc + at, values);
        sum += state->kernels->dot(n, values, self->area + first);
    }
    return sum / state->kernels->dot(self->count, state->jc + self->at, self->area) - 1;
}

/* The logarithm of a solved strand's part in the voltage, and so in Ic, in one phase. */
static double log_weight(const ics_state *state, size_t phase, size_t g)
{
    const double current = state->currents[state->device.strand[state->symmetry.strand[g]].circuit];
    return ics_law_of(state, g)->n *
           log((current + ICS_JC_FLOOR) / state->capacity[phase * (size_t)state->symmetry.count + g]);
}

static void take_strand(inspection *self, size_t phase, size_t g)
{
    const ics_field *field = self->state->field;
    self->law = ics_law_of(self->state, g);
    self->at = phase * field->nodes + field->first[g];
    self->count = field->first[g + 1] - field->first[g];
    self->area = field->area + field->first[g];
}

static bool leans_on_gaps(inspection *self)
{
    const ics_state *state = self->state;
    const size_t solved = (size_t)state->symmetry.count, count = solved * (size_t)state->phases;
    double largest = -HUGE_VAL, weighted = 0, total = 0;
    for (size_t i = 0; i < count; i++)
        largest = ics_max(largest, log_weight(state, i / solved, i % solved));
    for (size_t i = 0; i < count; i++) {
        const double weight = exp(log_weight(state, i / solved, i % solved) - largest);
        take_strand(self, i / solved, i % solved);
        weighted += self->law->gap_surface ? weight * share_in_gaps(self) : 0;
        total += weight;
    }
    return weighted > GAP_SHARE * total;
}

static void inspect_law(inspection *self, const ics_law *law)
{
    const ics_state *state = self->state;
    const ics_table *table = law->material->table;
    double low = 0, high = 0;
    if (table) {
        const ics_table_range range = ics_table_range_at(table, law->temperature);
        low = table->field[range.first];
        high = (1 + FIELD_SLACK) * table->field[range.last] +
               (table->per_width ? own_field_of_sample(table, range) : 0);
        if (range.outside)
            self->found->warnings |=
                ICS_WARN_EXTRAPOLATED | (table->temperatures == 1 ? ICS_WARN_TEMPERATURE_HELD : 0);
    }
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        for (size_t g = 0; g < (size_t)state->symmetry.count; g++) {
            take_strand(self, phase, g);
            if (self->law == law && table)
                inspect_table(self, low, high);
            else if (self->law == law)
                inspect_formula(self);
        }
}

ics_code ics_find_excursion(const ics_state *state, ics_excursion *found)
{
    *found = (ics_excursion){.field = NAN};
    inspection self = {.state = state, .found = found, .furthest = -1};
    bool gaps = false;
    for (const ics_law *law = state->laws; law < state->laws + state->device.medium_count; law++) {
        if (ics_has_range(law->material))
            inspect_law(&self, law);
        gaps |= law->gap_surface != NULL;
    }
    if (gaps && leans_on_gaps(&self))
        found->warnings |= ICS_WARN_ANGLE_GAP;
    return state->setting.work->arena.failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
