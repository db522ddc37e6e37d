#include "solve/results/data_range.h"

#include "base/flags.h"
#include "base/numeric.h"
#include "model/material/alike.h"
#include "model/material/range.h"
#include "model/material/table.h"

#include <math.h>

typedef struct {
    const ics_state *state;
    ics_excursion *found;
    ics_outlier furthest;
    ics_field_sample *samples; /* room for the nodes of any strand */
    /* The strand in hand, in one phase. */
    const ics_law *law;
    size_t at, count;
    const double *area;
} inspection;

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

static void inspect_strand(inspection *self, ics_field_limits limits)
{
    const ics_state *state = self->state;
    const ics_field *field = state->field;
    for (size_t i = 0, at = self->at; i < self->count; i++, at++) {
        const double range = field->spread ? field->spread[at % field->nodes] * state->j[at] : 0;
        self->samples[i] = (ics_field_sample){ics_in_plane(state, self->law, at), state->bperp[at], range,
                                              self->area[i] * state->jc[at]};
    }
    const ics_outlier outlier = ics_find_outlier(self->law, limits, self->samples, self->count);
    if (isnan(outlier.field))
        return;
    self->found->warnings |= ICS_WARN_EXTRAPOLATED;
    self->furthest = ics_further_outlier(self->furthest, outlier);
    double *factors = ics_forbids_extrapolation(self->law) ? doubts(self) : NULL;
    if (factors)
        ics_find_doubts(self->law, limits, self->samples, self->count, factors);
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
    return weighted > ICS_GAP_SHARE * total;
}

static void inspect_law(inspection *self, const ics_law *law)
{
    const ics_state *state = self->state;
    const ics_table *table = law->material->table;
    if (table && ics_table_range_at(table, law->temperature).outside)
        self->found->warnings |=
            ICS_WARN_EXTRAPOLATED | (table->temperatures == 1 ? ICS_WARN_TEMPERATURE_HELD : 0);
    const ics_field_limits limits = ics_field_limits_of(law);
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        for (size_t g = 0; g < (size_t)state->symmetry.count; g++) {
            take_strand(self, phase, g);
            if (self->law == law)
                inspect_strand(self, limits);
        }
}

static size_t most_nodes_of_a_strand(const ics_state *state)
{
    size_t most = 0;
    for (int g = 0; g < state->symmetry.count; g++) {
        const size_t nodes = state->field->first[g + 1] - state->field->first[g];
        most = nodes > most ? nodes : most;
    }
    return most;
}

ics_code ics_find_excursion(const ics_state *state, ics_excursion *found)
{
    ics_arena *arena = &state->setting.work->arena;
    *found = (ics_excursion){.field = NAN};
    inspection self = {.state = state, .found = found, .furthest = ICS_NO_OUTLIER};
    bool gaps = false;
    for (const ics_law *law = state->laws; law < state->laws + state->device.medium_count; law++) {
        if (!ics_has_range(law->material))
            continue;
        if (!self.samples)
            self.samples = ICS_NEW(arena, ics_field_sample, most_nodes_of_a_strand(state));
        if (!self.samples)
            return ICS_OUT_OF_MEMORY;
        inspect_law(&self, law);
        gaps |= law->gap_surface != NULL;
    }
    found->field = self.furthest.field;
    if (gaps && leans_on_gaps(&self))
        found->warnings |= ICS_WARN_ANGLE_GAP;
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
