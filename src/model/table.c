#include "model/table.h"

#include "model/monotone.h"
#include "model/surface.h"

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

ics_surface *ics_table_slice(const ics_table *table, double temperature, bool power_law)
{
    const ics_table_range range = ics_table_range_at(table, temperature);
    const size_t fields = range.last - range.first + 1;
    double *logs = malloc(fields * table->angles * sizeof *logs);
    if (!logs)
        return NULL;
    for (size_t f = 0; f < fields; f++)
        for (size_t a = 0; a < table->angles; a++)
            logs[f * table->angles + a] =
                value_at(table, range, range.first + f, a, temperature, power_law && range.outside);
    ics_surface *surface =
        ics_surface_build(&(ics_surface_data){table->field + range.first, table->angle, logs, fields,
                                              table->angles, table->knee, table->period, power_law});
    free(logs);
    return surface;
}
