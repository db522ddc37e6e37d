#include "input/table/checks.h"

#include "base/numeric.h"
#include "fit/coverage.h"

#include <math.h>

const table_part *part_of_line(const part_list *parts, int line)
{
    const table_part *part = parts->items + parts->count - 1;
    while (part > parts->items && part->lines_before >= line)
        part--;
    return part;
}

static int own_line(const part_list *parts, int line)
{
    return line - part_of_line(parts, line)->lines_before;
}

static ics_code refuse_repeat(reader *in, const part_list *parts, const data_point *a, const data_point *b)
{
    const table_part *one = part_of_line(parts, a->line), *other = part_of_line(parts, b->line);
    return ics_bad_input(
        in->error,
        "%s:%d: the value differs by %.0f %% from line %d's%s%s, at the same field, angle and "
        "temperature: remove one, or name the column that tells them apart in `columns`%s",
        other->name, own_line(parts, b->line), 100 * expm1(fabs(b->log_value - a->log_value)),
        own_line(parts, a->line), one == other ? "" : " in ", one == other ? "" : one->name,
        one != other && one->file == other->file ? ", or choose a `sheet`" : "");
}

/* Parts that mostly repeat each other's points are more likely two samples, or two temperatures that are not
 * stated, than one tape. Files were listed on purpose, and get some leeway. Sheets were not. */
static ics_code check_overlap(reader *in, const part_list *parts, const data_set *data)
{
    struct overlap {
        size_t points, repeated;
        double difference;
        const table_part *with;
    } *overlaps = POOL_NEW(in->pool, struct overlap, parts->count);
    for (size_t i = 0; i < data->count; i++) {
        const data_point *point = &data->points[i];
        const table_part *part = part_of_line(parts, point->line);
        struct overlap *own = &overlaps[part - parts->items];
        own->points += point->field > 0;
        for (size_t k = i ? i - 1 : 0; k <= i + 1 && k < data->count && point->field > 0; k++) {
            const data_point *beside = &data->points[k];
            if (part_of_line(parts, beside->line) == part || beside->field != point->field ||
                fabs(beside->angle - point->angle) > 0 || fabs(beside->temperature - point->temperature) > 0)
                continue;
            own->with = part_of_line(parts, beside->line);
            own->repeated++;
            own->difference += fabs(beside->log_value - point->log_value);
            break;
        }
    }
    for (int i = 0; i < parts->count; i++) {
        const struct overlap *own = &overlaps[i];
        const bool sheets = own->with && own->with->file == parts->items[i].file;
        if (own->with && 2 * own->repeated > own->points &&
            own->difference > (sheets ? 1e-6 : 0.05) * (double)own->repeated)
            return ics_bad_input(
                in->error,
                "%s has the same points as %s, with values that differ by %.2g %%, as two samples "
                "would: %s, or give what tells them apart",
                parts->items[i].name, own->with->name, 100 * expm1(own->difference / (double)own->repeated),
                sheets ? "choose a `sheet`" : "leave one out");
    }
    return ICS_OK;
}

/* Repeats this far apart are more likely two samples, or a column that was not recognised, than noise. Near
 * the irreversibility line, though, the noise is as large as the signal. */
static ics_code check_repeats(reader *in, const part_list *parts, const data_set *data, double largest)
{
    for (size_t first = 0, i = 1; i < data->count; i++) {
        const data_point *a = &data->points[first], *b = &data->points[i];
        if (b->temperature > a->temperature || b->field != a->field || (b->angle > a->angle && b->field > 0))
            first = i;
        else if (fabs(b->log_value - a->log_value) > log(1.25) &&
                 fabs(exp(b->log_value) - exp(a->log_value)) > 0.01 * exp(largest))
            return refuse_repeat(in, parts, a, b);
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

void table_drop_zeros(reader *in, const part_list *parts, data_set *data)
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
        reader_note(in, "%s: values of zero or less amid the data, as on line %d, are left out",
                    part_of_line(parts, failed_line)->name, own_line(parts, failed_line));
    if (real_line)
        reader_note(in,
                    "%s: where the current falls to zero, as on line %d, that field and higher ones count as "
                    "outside the data at that temperature",
                    part_of_line(parts, real_line)->name, own_line(parts, real_line));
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

/* Nearly every tape peaks with the field in its plane, so the reverse suggests angles from the plane. It is
 * judged at the highest field that has both directions. */
static void note_peak(reader *in, const char *name, const data_set *data)
{
    double highest = 0.3, excess = 0;
    for (size_t first = 0, end; first < data->count; first = end) {
        end = points_run_end(data, first, true);
        double normal = -HUGE_VAL, plane = -HUGE_VAL, any = -HUGE_VAL;
        for (const data_point *point = data->points + first; point < data->points + end; point++) {
            const double tilt = fabs(remainder(point->angle, 180));
            normal = tilt <= 20 ? ics_max(normal, point->log_value) : normal;
            plane = tilt >= 70 ? ics_max(plane, point->log_value) : plane;
            any = ics_max(any, point->log_value);
        }
        if (isfinite(normal) && isfinite(plane) && data->points[first].field > highest) {
            highest = data->points[first].field;
            excess = normal == any ? expm1(normal - plane) : 0;
        }
    }
    if (excess > 0.05)
        reader_note(
            in,
            "%s: at %g T the current peaks along the tape's normal, %.0f %% above its value in the plane. "
            "Most tapes peak in their plane: check `angle_from`",
            name, highest, 100 * excess);
}

ics_code table_check_units(const table_layout *layout, const data_set *data)
{
    const table_series *series = layout->series;
    double largest = -HUGE_VAL, widest_angle = 0;
    for (size_t i = 0; i < data->count; i++)
        largest = ics_max(largest, data->points[i].log_value);
    for (const table_series *each = series; each < series + layout->value_count; each++) {
        const table_column *angle = each->along[ROLE_ANGLE];
        if (angle && angle->heading.unit_state == UNIT_ABSENT)
            widest_angle = fmax(widest_angle, fmax(angle->summary.high, -angle->summary.low));
        else if (each->value->heading.bare_angle)
            widest_angle = fmax(widest_angle, fabs(each->fixed[ROLE_ANGLE]));
    }
    if (data->count && layout->value == ROLE_JC && series->value->heading.unit_state == UNIT_ABSENT &&
        largest < log(1e6))
        return LAYOUT_FAIL(
            layout, "%s",
            "Jc has no unit, and is too small for A/m^2: write its unit in brackets after its name");
    if (widest_angle > 0 && widest_angle < 6.6)
        return LAYOUT_FAIL(
            layout, "%s",
            "the angle has no unit, and may be in radians: write `(rad)` or `(deg)` after its name");
    return ICS_OK;
}

ics_code table_check_coordinates(reader *in, const part_list *parts, data_set *data)
{
    const data_point *with[2] = {NULL, NULL}, *without[2] = {NULL, NULL};
    for (size_t i = 0; i < data->count; i++) {
        const data_point *point = &data->points[i];
        (isnan(point->temperature) ? without : with)[0] = point;
        if (point->field > ZERO_FIELD || !isnan(point->angle))
            (isnan(point->angle) ? without : with)[1] = point;
    }
    for (int i = 0; i < 2; i++)
        if (with[i] && without[i]) {
            const char *key = i ? "angle" : "temperature";
            return ics_bad_input(
                in->error,
                "%s:%d: a value has no %s, though others have, as in %s: add it, or give that file "
                "\"columns\": {\"%s\": {\"value\": \"___\"}}",
                part_of_line(parts, without[i]->line)->name, own_line(parts, without[i]->line), key,
                part_of_line(parts, with[i]->line)->name, key);
        }
    for (size_t i = 0; i < data->count && with[1]; i++)
        data->points[i].angle = isnan(data->points[i].angle) ? 0 : data->points[i].angle;
    return ICS_OK;
}

ics_code table_check_points(reader *in, const part_list *parts, const data_set *data, bool is_n)
{
    double largest = -HUGE_VAL, highest_field = 0;
    bool field_varies = false;
    for (size_t i = 0; i < data->count; i++) {
        const data_point *point = &data->points[i];
        largest = ics_max(largest, point->log_value);
        highest_field = ics_max(highest_field, point->field);
        field_varies |= i && point->field != point[-1].field && !(point->temperature > point[-1].temperature);
    }
    /* A scan of temperature alone may read a few mT, from the magnet's remanence. */
    if (highest_field <= (field_varies ? 1 : 5) * ZERO_FIELD)
        return ics_bad_input(
            in->error,
            "%s:%d: no row under the header has a value in a field above zero, and the model needs to know "
            "how Jc falls with the field: add such measurements, or use a formula",
            parts->items->name, parts->items->header_line);
    if (is_n)
        return ICS_OK;
    note_coverage(in, parts->name, data);
    note_peak(in, parts->name, data);
    if (parts->count > 1)
        ICS_TRY(check_overlap(in, parts, data));
    return check_repeats(in, parts, data, largest);
}
