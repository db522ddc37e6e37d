#include "input/table/checks.h"

#include "base/numeric.h"
#include "fit/coverage.h"

#include <math.h>

/* Repeats this far apart are more likely two samples, or a column that was not recognised, than noise. Near
 * the irreversibility line, though, the noise is as large as the signal. */
static ics_code check_repeats(reader *in, const char *name, const data_set *data, double largest)
{
    for (size_t first = 0, i = 1; i < data->count; i++) {
        const data_point *a = &data->points[first], *b = &data->points[i];
        if (b->temperature > a->temperature || b->field != a->field || (b->angle > a->angle && b->field > 0))
            first = i;
        else if (fabs(b->log_value - a->log_value) > log(1.25) &&
                 fabs(exp(b->log_value) - exp(a->log_value)) > 0.01 * exp(largest))
            return ics_bad_input(in->error,
                                 "%s:%d: the value differs by %.0f %% from line %d's, at the same field, "
                                 "angle and temperature: "
                                 "remove one, or name the column that tells them apart in `columns`",
                                 name, b->line, 100 * expm1(fabs(b->log_value - a->log_value)), a->line);
    }
    return ICS_OK;
}

/* The lowest field of a temperature's points at which the current has fallen to zero for good. */
static const data_point *first_real_zero(const data_point *begin, const data_point *end)
{
    for (const data_point *zero = begin; zero < end; zero++) {
        const data_point *later = zero;
        while (isinf(zero->log_value) && later < end &&
               (isinf(later->log_value) || (zero->field > 0 && fabs(later->angle - zero->angle) > 0)))
            later++;
        if (later == end)
            return zero;
    }
    return NULL;
}

void table_drop_zeros(reader *in, const char *name, data_set *data)
{
    size_t kept = 0;
    int failed_line = 0, real_line = 0;
    for (size_t first = 0, end; first < data->count; first = end) {
        end = points_run_end(data, first, false);
        const data_point *zero = first_real_zero(data->points + first, data->points + end);
        const double highest = zero ? zero->field : HUGE_VAL;
        real_line = real_line || !zero ? real_line : zero->line;
        for (size_t i = first; i < end && data->points[i].field < highest; i++)
            if (isinf(data->points[i].log_value))
                failed_line = failed_line ? failed_line : data->points[i].line;
            else
                data->points[kept++] = data->points[i];
    }
    data->count = kept;
    if (failed_line)
        reader_note(in, "%s: values of zero or less amid the data, as on line %d, are left out", name,
                    failed_line);
    if (real_line)
        reader_note(in,
                    "%s: where the current falls to zero, as on line %d, that field and higher ones count as "
                    "outside the data at that temperature",
                    name, real_line);
}

static const char *describe_assumption(pool *memory, coverage covered)
{
    if (covered.span == 0)
        return "has one angle or none, so Jc is taken to be the same at every angle";
    if (fabs(covered.span - 180) <= SAME_ANGLE || covered.period == 360)
        return NULL;
    const double from = covered.from > 180 ? covered.from - 360 : covered.from;
    return pool_format(memory, "covers only %g to %g degrees, so Jc is taken to repeat every 180 degrees%s",
                       from, from + covered.span,
                       covered.span > 180      ? ", and the overlap is averaged"
                       : covered.gap_width > 0 ? ", and an angle that was not measured takes the value at "
                                                 "minus that angle, or else is interpolated"
                                               : "");
}

static void note_coverage(reader *in, const char *name, const data_set *data)
{
    double *scratch = POOL_NEW(in->pool, double, data->count);
    const char *said = NULL, *where = "";
    for (size_t first = 0, end; first < data->count; first = end) {
        end = points_run_end(data, first, false);
        const char *assumed =
            describe_assumption(in->pool, coverage_of(data->points + first, end - first, scratch));
        if (first && (!assumed != !said || (assumed && strcmp(assumed, said) != 0)))
            where = " at some temperatures";
        said = said ? said : assumed;
    }
    if (said)
        reader_note(in, "%s: the data%s %s", name, where, said);
}

ics_code table_check_points(reader *in, const char *name, const table_layout *layout, const data_set *data)
{
    const int line = layout->header->line;
    double largest = -HUGE_VAL, widest_angle = 0, highest_field = 0;
    for (size_t i = 0; i < data->count; i++) {
        const data_point *point = &data->points[i];
        largest = ics_max(largest, point->log_value);
        widest_angle = fmax(widest_angle, fabs(point->angle));
        highest_field = ics_max(highest_field, point->field);
    }
    if (highest_field == 0)
        return ics_bad_input(
            in->error,
            "%s:%d: no row under the header has a value in a field above zero, and the model needs to know "
            "how Jc falls with the field: add such measurements, or use a formula",
            name, line);
    if (layout->value == ROLE_JC && layout->sources[ROLE_JC].heading.unit_state == UNIT_ABSENT &&
        largest < log(1e6))
        return ics_bad_input(
            in->error,
            "%s:%d: Jc has no unit, and is too small for A/m^2: write the unit, as in `Jc (MA/cm^2)`", name,
            line);
    if (layout->sources[ROLE_ANGLE].heading.unit_state == UNIT_ABSENT && widest_angle > 0 &&
        widest_angle < 6.6)
        return ics_bad_input(
            in->error,
            "%s:%d: the angle has no unit, and may be in radians: write `(rad)` or `(deg)` after its name",
            name, line);
    if (layout->value == ROLE_N)
        return ICS_OK;
    note_coverage(in, name, data);
    return check_repeats(in, name, data, largest);
}
