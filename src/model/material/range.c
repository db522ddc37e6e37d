#include "model/material/range.h"

#include "base/numeric.h"
#include "model/material/table.h"

#include <assert.h>

/* A set field and the measured one may differ by this share. */
static const double FIELD_SLACK = 2e-3;

/* Beyond a table Jc is continued as a power of the field, and that exponent is taken to be uncertain by this
 * much. Towards zero field it lies between 0 and about 1. At high fields it steepens as Birr comes near. */
static const double LOW_EXPONENT_DOUBT = 1, HIGH_EXPONENT_DOUBT = 2;

/* Where a formula is not valid, nothing is known of it. */
static const double FORMULA_DOUBT = 0.5;

/* A sample is looked at on one face of the sheet, in its middle, and on the other face. */
enum { DEPTHS = 3 };

static double bpar_at_depth(const ics_field_sample *sample, int depth)
{
    return sample->bpar + (depth - 1) * sample->range / 2;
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

ics_field_limits ics_field_limits_of(const ics_law *law)
{
    const ics_table *table = law->material->table;
    if (!table)
        return (ics_field_limits){0, HUGE_VAL};
    const ics_table_range range = ics_table_range_at(table, law->temperature);
    const double own_field = table->per_width ? own_field_of_sample(table, range) : 0;
    return (ics_field_limits){table->field[range.first],
                              (1 + FIELD_SLACK) * table->field[range.last] + own_field};
}

ics_outlier ics_further_outlier(ics_outlier one, ics_outlier other)
{
    return other.beyond > one.beyond ? other : one;
}

/* A tape exerts no force on itself, so over its current the mean of its own field is zero. A measured tape's
 * mean |B| was therefore at least the applied field, though parts of it saw less. */
static double lowest_field(const ics_law *law, const ics_field_sample *samples, size_t count)
{
    double least_square = HUGE_VAL, moment = 0, capacity = 0;
    for (const ics_field_sample *sample = samples; sample < samples + count; sample++) {
        const double least_bpar = ics_max(0, fabs(sample->bpar) - fabs(sample->range) / 2),
                     across = sample->bperp * sample->bperp;
        least_square = ics_min(least_square, least_bpar * least_bpar + across);
        moment += sample->capacity * sqrt(sample->bpar * sample->bpar + across);
        capacity += sample->capacity;
    }
    return law->per_width ? moment / capacity : sqrt(least_square);
}

static double highest_field(const ics_field_sample *samples, size_t count)
{
    double most_square = 0;
    for (const ics_field_sample *sample = samples; sample < samples + count; sample++) {
        const double most_bpar = fabs(sample->bpar) + fabs(sample->range) / 2;
        most_square = ics_max(most_square, most_bpar * most_bpar + sample->bperp * sample->bperp);
    }
    return sqrt(most_square);
}

static bool is_below(ics_field_limits limits, double field)
{
    return field < (1 - FIELD_SLACK) * limits.low;
}

static ics_outlier outlier_of_table(const ics_law *law, ics_field_limits limits,
                                    const ics_field_sample *samples, size_t count)
{
    const double lowest = lowest_field(law, samples, count), highest = highest_field(samples, count);
    ics_outlier furthest = ICS_NO_OUTLIER;
    if (is_below(limits, lowest))
        furthest = (ics_outlier){lowest, 1 - lowest / limits.low};
    if (highest > limits.high)
        furthest = ics_further_outlier(furthest, (ics_outlier){highest, highest / limits.high - 1});
    return furthest;
}

/* Returns the highest field at which the formula is not valid. Unless `doubts` is NULL, it multiplies those
 * of such samples. */
static ics_outlier outlier_of_formula(const ics_law *law, const ics_field_sample *samples, size_t count,
                                      double *doubts)
{
    assert(law->material->valid);
    double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], holds[ICS_LAW_BATCH];
    ics_outlier furthest = ICS_NO_OUTLIER;
    for (int depth = 0; depth < DEPTHS; depth++)
        for (size_t first = 0; first < count; first += ICS_LAW_BATCH) {
            const size_t n = ics_min_size(ICS_LAW_BATCH, count - first);
            for (size_t i = 0; i < n; i++) {
                bpar[i] = bpar_at_depth(&samples[first + i], depth);
                bperp[i] = samples[first + i].bperp;
            }
            ics_law_run(law, law->material->valid, n, bpar, bperp, holds);
            for (size_t i = 0; i < n; i++) {
                if (fabs(holds[i]) > 0)
                    continue;
                const double field = hypot(bpar[i], bperp[i]);
                furthest = ics_further_outlier(furthest, (ics_outlier){field, field});
                if (doubts)
                    doubts[first + i] *= pow(FORMULA_DOUBT, 1.0 / DEPTHS);
            }
        }
    return furthest;
}

ics_outlier ics_find_outlier(const ics_law *law, ics_field_limits limits, const ics_field_sample *samples,
                             size_t count)
{
    if (law->material->table)
        return outlier_of_table(law, limits, samples, count);
    return outlier_of_formula(law, samples, count, NULL);
}

bool ics_forbids_extrapolation(const ics_law *law)
{
    if (law->material->table)
        return law->material->extrapolate == ICS_EXTRAPOLATE_FAIL;
    return law->material->valid != NULL;
}

void ics_find_doubts(const ics_law *law, ics_field_limits limits, const ics_field_sample *samples,
                     size_t count, double *doubts)
{
    for (size_t i = 0; i < count; i++)
        doubts[i] = 1;
    if (!law->material->table) {
        outlier_of_formula(law, samples, count, doubts);
        return;
    }
    const bool strand_is_below = is_below(limits, lowest_field(law, samples, count));
    const double knee = law->material->table->knee;
    for (size_t i = 0; i < count; i++)
        for (int depth = 0; depth < DEPTHS; depth++) {
            const double field = hypot(bpar_at_depth(&samples[i], depth), samples[i].bperp);
            if (field > limits.high)
                doubts[i] *= pow(limits.high / field, HIGH_EXPONENT_DOUBT / DEPTHS);
            else if (strand_is_below && field < limits.low)
                doubts[i] *= pow((field + knee) / (limits.low + knee), LOW_EXPONENT_DOUBT / DEPTHS);
        }
}
