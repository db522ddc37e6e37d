#include "solve/measured.h"

#include "base/numeric.h"
#include "model/material/table.h"

#include <math.h>

/* The mean over a strand in one phase, weighted by its current, of a surface or (NULL) of |B|. */
static double strand_mean(const ics_state *state, size_t phase, size_t g, const ics_surface *surface)
{
    const ics_field *field = state->field;
    const ics_kernels *kernels = state->kernels;
    double sum = 0, values[ICS_LAW_BATCH];
    for (size_t node = field->first[g]; node < field->first[g + 1]; node += ICS_LAW_BATCH) {
        const size_t n = ics_min_size(ICS_LAW_BATCH, field->first[g + 1] - node),
                     at = phase * field->nodes + node;
        if (surface)
            kernels->surface(surface, n, state->bpar + at, state->bperp + at, values);
        else
            kernels->operate(ICS_OP_HYPOT, n, (ics_operand){state->bpar + at, 0},
                             (ics_operand){state->bperp + at, 0}, values);
        kernels->multiply(n, values, state->jc + at, values);
        sum += kernels->dot(n, values, field->area + node);
    }
    return sum * state->amplitude[g] / state->capacity[phase * (size_t)state->symmetry.count + g];
}

double ics_effective_n(const ics_state *state, const ics_law *law)
{
    const size_t solved = (size_t)state->symmetry.count, count = solved * (size_t)state->phases;
    double weakest = HUGE_VAL, weighted = 0, total = 0;
    for (size_t i = 0; i < count; i++)
        if (ics_law_of(state, i % solved) == law) {
            state->strand_n[i] = strand_mean(state, i / solved, i % solved, law->n_surface);
            weakest = ics_min(weakest, state->capacity[i]);
        }
    for (int s = 0; s < state->device.strands; s++)
        for (size_t i = (size_t)state->symmetry.images[s].solved;
             i < count && ics_law_of(state, i % solved) == law; i += solved) {
            const double power =
                state->device.strand[s].length * pow(weakest / state->capacity[i], state->strand_n[i]);
            weighted += power * state->strand_n[i];
            total += power;
        }
    return ics_max(weighted / total, 1);
}

static double lowest_field(const ics_state *state, const ics_law *law)
{
    const ics_field *field = state->field;
    double lowest = HUGE_VAL;
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        for (size_t g = 0; g < (size_t)state->symmetry.count; g++) {
            if (ics_law_of(state, g) != law)
                continue;
            if (law->per_width)
                lowest = ics_min(lowest, strand_mean(state, phase, g, NULL));
            for (size_t i = field->first[g]; i < field->first[g + 1] && !law->per_width; i++) {
                const size_t at = phase * field->nodes + i;
                const double own = field->spread ? field->spread[i] * state->j[at] / 2 : 0;
                lowest = ics_min(lowest, hypot(ics_max(0, fabs(state->bpar[at]) - own), state->bperp[at]));
            }
        }
    return lowest;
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

bool ics_left_the_data(const ics_state *state, const ics_law *law, double peak_field)
{
    const ics_table *table = law->material->table;
    const ics_table_range range = ics_table_range_at(table, law->temperature);
    const double low = table->field[range.first], high = table->field[range.last], slack = 2e-3;
    if (range.outside ||
        peak_field > (1 + slack) * high + (table->per_width ? own_field_of_sample(table, range) : 0))
        return true;
    /* A tape exerts no force on itself, so over its current the mean of its own field is zero. A measured
     * tape's mean |B| was therefore at least the applied field, though parts of it saw less. */
    return low > 0 && lowest_field(state, law) < (1 - slack) * low;
}
