#include "model/material/table.h"

#include "model/material/monotone.h"
#include "model/material/surface.h"

#include <math.h>
#include <stdlib.h>

static const double *row_at(const ics_table *table, size_t temperature, size_t field)
{
    return table->logs + (temperature * table->fields + field) * table->angles;
}

/* False when the two temperatures share no field. */
static bool find_fields(const ics_table *table, ics_table_range *range)
{
    bool found = false;
    for (size_t f = 0; f < table->fields; f++)
        if (!isnan(*row_at(table, range->below, f)) && !isnan(*row_at(table, range->above, f))) {
            range->first = found ? range->first : f;
            range->last = f;
            found = true;
        }
    return found;
}

ics_table_range ics_table_range_at(const ics_table *table, double temperature)
{
    const double *levels = table->temperature;
    const size_t top = table->temperatures - 1;
    size_t nearest = 0;
    while (nearest < top && fabs(levels[nearest + 1] - temperature) < fabs(levels[nearest] - temperature))
        nearest++;
    ics_table_range range = {nearest, nearest, 0, 0, false};
    if (fabs(levels[nearest] - temperature) > ICS_TEMPERATURE_SLACK) {
        range.outside = temperature < levels[0] || temperature > levels[top];
        range.below -= !range.outside && temperature < levels[nearest];
        range.above += !range.outside && temperature > levels[nearest];
    }
    if (!find_fields(table, &range)) {
        range = (ics_table_range){nearest, nearest, 0, 0, true};
        find_fields(table, &range);
    }
    return range;
}

/* Over the neighbouring temperatures that were measured at this field. */
static double value_at(const ics_table *table, ics_table_range range, size_t field, size_t angle,
                       double temperature, bool extend)
{
    size_t low = range.below, high = range.above;
    while (low > 0 && low + 2 > range.below && !isnan(*row_at(table, low - 1, field)))
        low--;
    while (high + 1 < table->temperatures && high < range.above + 2 &&
           !isnan(*row_at(table, high + 1, field)))
        high++;
    const size_t stride = table->fields * table->angles;
    const ics_curve curve = {table->temperature + low, row_at(table, low, field) + angle, high - low + 1,
                             stride, 0};
    if (curve.count == 1)
        return *curve.y;
    const double beyond = temperature - fmin(fmax(temperature, curve.x[0]), curve.x[curve.count - 1]);
    const size_t end = beyond > 0 ? curve.count - 2 : 0;
    const double slope =
        (curve.y[(end + 1) * stride] - curve.y[end * stride]) / (curve.x[end + 1] - curve.x[end]);
    return ics_curve_value(&curve, temperature) + (extend ? slope * beyond : 0);
}

/* One temperature's value at a field beyond its own, continued as a surface would continue it. */
static double continued(const ics_table *table, size_t level, size_t field, size_t angle, bool power_law)
{
    ics_table_range own = {level, level, 0, 0, false};
    find_fields(table, &own);
    const size_t end = field < own.first ? own.first : field > own.last ? own.last : field;
    const double value = row_at(table, level, end)[angle];
    if (!power_law || end == field || own.first == own.last)
        return value;
    const size_t inner = end == own.first ? end + 1 : end - 1;
    const double at_end = table->field[end] + table->knee;
    const double slope =
        (row_at(table, level, inner)[angle] - value) / log((table->field[inner] + table->knee) / at_end);
    return value + fmin(slope, 0) * log((table->field[field] + table->knee) / at_end);
}

/* It covers the fields of either neighbouring temperature, so that it passes smoothly into each. */
ics_surface *ics_table_slice(const ics_table *table, double temperature, bool power_law)
{
    const ics_table_range range = ics_table_range_at(table, temperature);
    size_t first = range.first, last = range.last;
    while (first > 0 &&
           !(isnan(*row_at(table, range.below, first - 1)) && isnan(*row_at(table, range.above, first - 1))))
        first--;
    while (last + 1 < table->fields &&
           !(isnan(*row_at(table, range.below, last + 1)) && isnan(*row_at(table, range.above, last + 1))))
        last++;
    double *logs = malloc(((last - first + 1) * table->angles + 1) * sizeof *logs), *next = logs;
    if (!logs)
        return NULL;
    const double *levels = table->temperature;
    for (size_t f = first; f <= last; f++)
        for (size_t a = 0; a < table->angles; a++, next++) {
            if (f >= range.first && f <= range.last) {
                *next = value_at(table, range, f, a, temperature, power_law && range.outside);
                continue;
            }
            const double share =
                (temperature - levels[range.below]) / (levels[range.above] - levels[range.below]);
            *next = (1 - share) * continued(table, range.below, f, a, power_law) +
                    share * continued(table, range.above, f, a, power_law);
        }
    ics_surface *surface =
        ics_surface_build(&(ics_surface_data){table->field + first, table->angle, logs, last - first + 1,
                                              table->angles, table->knee, table->period, power_law});
    free(logs);
    return surface;
}
