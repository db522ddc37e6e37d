#include "sweep/outside.h"

#include "model/geometry/device.h"
#include "model/material/table.h"

#include <math.h>
#include <stdio.h>

/* False if the row is inside this medium's data. */
static bool describe_medium(outside_row row, ics_medium medium, ics_error *why)
{
    const ics_table *data = medium.material->table;
    const double field = row.field;
    if (!data) {
        ics_error_set(why, "the formula is not `valid` at %.3g T", field);
        return medium.material->valid && !isnan(field);
    }
    const ics_table_range range = ics_table_range_at(data, medium.temperature);
    const double low = data->field[range.first], high = data->field[range.last];
    if (range.outside && data->temperatures == 1)
        ics_error_set(why, "the data is all at %g K, which says nothing of %g K", data->temperature[0],
                      medium.temperature);
    else if (range.outside)
        ics_error_set(why, "the data does not cover %g K; it runs from %g K to %g K", medium.temperature,
                      data->temperature[0], data->temperature[data->temperatures - 1]);
    else if (isnan(field))
        ics_error_set(why, "the field on the conductor leaves the measured %g T to %g T", low, high);
    else
        ics_error_set(why, "the field %s to %.3g T, %s the measured %g T to %g T",
                      field < low ? "falls" : "rises", field, field < low ? "below" : "above", low, high);
    return range.outside || field < low || field > high || !row.has_field;
}

void outside_explain(outside_row row, const ics_case *c, ics_arena *arena, ics_error *why)
{
    ics_device device;
    bool found = false;
    for (int m = 0, count = ics_device_build(c, arena, &device, NULL) ? 0 : device.medium_count;
         m < count && !found; m++)
        found = describe_medium(row, device.media[m], why);
    /* The static results are all given only if it was the drive that failed. */
    const bool drive_failed = c->drive && row.failed && !isnan(row.ic) && !isnan(row.e_avg);
    ics_error place = {""};
    if (found)
        ics_error_set(&place, "%s%.500s", drive_failed ? "in the drive, " : "", why->message);
    else if (c->drive)
        ics_error_set(&place, "the drive takes the field beyond the material's data");
    char moves[64] = "";
    if (found && isfinite(row.effect))
        snprintf(moves, sizeof moves, ", which could move the result by %.2g %%", 100 * row.effect);
    const char *given = "";
    if (row.failed && !isnan(row.ic))
        given = "; Ic is inside the data, and is given";
    else if (row.failed && !isnan(row.e_avg))
        given = "; that is at Ic, and the operating point is given";
    ics_error_set(why, "%.520s%s%s", place.message, moves, given);
}
