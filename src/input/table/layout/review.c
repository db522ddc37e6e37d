#include "input/table/layout/review.h"

#include "base/numeric.h"
#include "input/table/layout/columns.h"
#include "input/table/layout/series.h"
#include "input/table/layout/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static ics_code check_choices(const table_layout *layout)
{
    for (role each = 0; each < ROLE_COUNT; each++) {
        const column_choice *choice = &layout->choices[each];
        bool found = !choice->given || choice->ignored || choice->fixed;
        for (const table_column *column = layout->columns; column < layout->columns + layout->column_count;
             column++)
            found |= choice_names_column(choice) ? column->chosen_as == each
                                                 : column->heading.role == each || layout->leading;
        if (!found)
            return LAYOUT_FAIL(layout, "the header has no column `%s`, which columns.%s asks for",
                               choice->heading ? choice->heading : role_keys[each], role_keys[each]);
    }
    return ICS_OK;
}

static ics_code check_measure(const table_layout *layout, const table_column *column, const char *title)
{
    const heading *of = &column->heading;
    const table_request *request = layout->request;
    const double width = request->options->sample_width;
    const bool in_amperes = (of->role == ROLE_RATIO ? request->reference_role : of->role) == ROLE_IC;
    if (of->engineering)
        return LAYOUT_FAIL(layout,
                           "%s is an engineering current density, over the whole tape, and not the "
                           "superconductor's Jc: if the geometry's thickness is the whole tape's too, give "
                           "\"columns\": {\"jc\": %d}",
                           title, column->index + 1);
    if (of->role == ROLE_RATIO && !(request->reference > 0))
        return LAYOUT_FAIL(layout,
                           "%s is a ratio, so the current that it multiplies is needed: give \"reference\": "
                           "\"___\" (to `fit`, --reference), an Ic, Ic per width or Jc with its unit",
                           title);
    if (in_amperes && isnan(width))
        return LAYOUT_FAIL(layout,
                           "%s gives Ic in A, so the sample's width is needed: give `sample_width` (to "
                           "`fit`, --sample-width)",
                           of->role == ROLE_IC ? "the file" : "`reference`");
    if (of->role == ROLE_IC && fabs(of->width / width - 1) > 0.1 && column->chosen_as == ROLE_COUNT)
        return LAYOUT_FAIL(
            layout,
            "%s is for a width of %g mm, but `sample_width` is %g mm: mend it, or if that length is "
            "not the width, name the column in `columns`",
            title, 1e3 * of->width, 1e3 * width);
    return ICS_OK;
}

static ics_code check_column(table_layout *layout, table_column *column)
{
    const heading *of = &column->heading;
    const char *title = column_title(layout->memory, column), *key = role_keys[of->role];
    if (of->unit_state == UNIT_WRONG)
        return LAYOUT_FAIL(
            layout,
            "the unit of %s is not that of %s: mend it, or give \"columns\": {\"%s\": {\"column\": "
            "___, \"unit\": \"___\"}}",
            title, dimension_name(role_dimension(of->role)), key);
    if (*of->unknown)
        return LAYOUT_FAIL(
            layout,
            "`%s` in %s is not understood, and may change what the numbers mean: mend the heading; or "
            "say which column is the %s and in what unit, as in \"columns\": {\"%s\": {\"column\": "
            "___, \"unit\": \"___\"}}%s",
            of->unknown, title, key, key, of->role < COORDINATES ? ", or null for none" : "");
    if (role_is_current(of->role))
        ICS_TRY(check_measure(layout, column, title));
    return values_settle_scale(layout, column);
}

/* A remark above the header is too loose to act on, but too plain to overlook. */
static bool preamble_says_plane(const table_layout *layout)
{
    const char *text = layout->sheet->text;
    for (size_t at = 0, length; at < layout->preamble; at += length + 1) {
        length = strcspn(text + at, "\n");
        const char *line = pool_format(layout->memory, "%.*s", (int)ics_min_size(length, 200), text + at);
        const char *start = strcasestr(line, "angle") ? strcasestr(line, "angle") : strcasestr(line, "theta");
        start = start ? start : strstr(line, "θ");
        if (start && heading_read_as(start, ROLE_ANGLE).origin == ICS_ANGLE_FROM_PLANE)
            return true;
    }
    return false;
}

static ics_code find_origin(table_layout *layout)
{
    layout->origin = layout->request->options->angle_from;
    if (layout->origin != ICS_ANGLE_FROM_HEADING)
        return ICS_OK;
    bool has_angles = false;
    for (const table_series *series = layout->series; series < layout->series + layout->series_count;
         series++) {
        const table_column *said[] = {series->value, series->along[ROLE_FIELD], series->along[ROLE_ANGLE]};
        has_angles |= series_has(series, ROLE_ANGLE) && !series->named_direction;
        for (int i = 0; i < ICS_COUNT(said); i++) {
            const ics_angle_origin own = said[i] ? said[i]->heading.origin : ICS_ANGLE_FROM_HEADING;
            if (said[i] && (said[i]->heading.origin_unclear ||
                            (own != ICS_ANGLE_FROM_HEADING && layout->origin != ICS_ANGLE_FROM_HEADING &&
                             own != layout->origin)))
                return LAYOUT_FAIL(
                    layout,
                    "%s leaves in doubt where angles start: give `angle_from`, as `normal` or `plane`",
                    column_title(layout->memory, said[i]));
            layout->origin = own == ICS_ANGLE_FROM_HEADING ? layout->origin : own;
        }
    }
    if (layout->origin == ICS_ANGLE_FROM_HEADING && has_angles && layout->request->ic_from_plane) {
        layout->origin = ICS_ANGLE_FROM_PLANE;
        layout->remarks =
            pool_format(layout->memory, "%s; its angles are taken to start where those of the current do",
                        layout->remarks);
    }
    if (layout->origin == ICS_ANGLE_FROM_HEADING && has_angles && preamble_says_plane(layout))
        return LAYOUT_FAIL(
            layout, "%s",
            "the text above the header speaks of angles from the tape's plane: give `angle_from`, as "
            "`normal` or `plane`");
    return ICS_OK;
}

static bool looks_like_a_current(const table_column *column)
{
    for (const char *at = column->text; *at; at++)
        if ((at == column->text || !isalpha((unsigned char)at[-1]) ||
             (at == column->text + 1 && at[-1] == 'd')) &&
            (!strncasecmp(at, "ic", 2) || !strncasecmp(at, "jc", 2)) && strncasecmp(at, "ice", 3) != 0)
            return true;
    return role_is_current(column->heading.role);
}

/* Beside columns that each have a condition, one that is not understood is probably one more of them. */
static ics_code check_unused(table_layout *layout)
{
    const table_column *taken = layout->series->value;
    if (layout->request->n_alone || layout->leading || taken->chosen_as != ROLE_COUNT)
        return ICS_OK;
    const char *titles = "";
    for (const table_column *column = layout->columns; column < layout->columns + layout->column_count;
         column++) {
        const heading *of = &column->heading;
        bool used = of->role < COORDINATES || of->role == ROLE_N;
        for (int i = 0; i < layout->value_count; i++)
            used |= layout->series[i].value == column;
        if (used || !looks_like_a_current(column))
            continue;
        const char *title = column_title(layout->memory, column);
        if (of->role == layout->value && column->summary.count && *of->unknown && !of->last_resort &&
            (heading_has_conditions(&taken->heading) || isdigit((unsigned char)*of->unknown)))
            return LAYOUT_FAIL(layout,
                               "`%s` in %s is not understood, and the column would be left out: write its "
                               "angle, temperature or field as a number with a decimal point and a unit, or "
                               "remove the column",
                               of->unknown, title);
        if (strlen(titles) < 200)
            titles = pool_format(layout->memory, "%s%s%s", titles, *titles ? ", " : "", title);
    }
    if (*titles)
        layout->remarks = pool_format(layout->memory, "%s; not used: %s", layout->remarks, titles);
    return ICS_OK;
}

ics_code review_headings(table_layout *layout)
{
    ICS_TRY(check_choices(layout));
    for (table_series *series = layout->series; series < layout->series + layout->series_count; series++) {
        for (role each = 0; each < COORDINATES; each++)
            if (series->along[each] &&
                (series == layout->series || series->along[each] != series[-1].along[each]))
                ICS_TRY(check_column(layout, series->along[each]));
        ICS_TRY(check_column(layout, series->value));
    }
    ICS_TRY(check_unused(layout));
    return find_origin(layout);
}

static const char *describe_column(const table_layout *layout, const table_column *column)
{
    const heading *of = &column->heading;
    pool *memory = layout->memory;
    const char *logarithm = of->logarithm == LOG_TEN ? ", as log10" : of->logarithm ? ", as ln" : "";
    const char *factor = of->power ? pool_format(memory, "1e%d ", of->power) : "";
    const char *title = column_title(memory, column);
    if (of->role == ROLE_RATIO)
        return pool_format(memory, "%s, in %s%s%g %s%s", title, factor,
                           *of->unit.text ? "% of " : "multiples of ", layout->request->reference,
                           dimension_unit(role_dimension(layout->request->reference_role)), logarithm);
    if (of->role == ROLE_N)
        return pool_format(memory, "%s%s%s%s", title, *factor ? " times " : "", factor, logarithm);
    if (of->unit_state == UNIT_ABSENT)
        return pool_format(memory, "%s, which has no unit, and is taken to be in %s%s%s", title, factor,
                           dimension_unit(role_dimension(of->role)), logarithm);
    return pool_format(memory, "%s, in %s%s%s", title, factor, of->unit.text, logarithm);
}

/* NULL where the coordinate is absent. */
static const char *describe_coordinate(const table_layout *layout, role of)
{
    if (layout->series->along[of])
        return describe_column(layout, layout->series->along[of]);
    if (of < CONDITIONS && layout->blocks[of].count)
        return "in the comment above each block";
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < layout->value_count; i++) {
        low = fmin(low, layout->series[i].fixed[of]);
        high = fmax(high, layout->series[i].fixed[of]);
    }
    const char *name = of == ROLE_ANGLE ? "deg" : dimension_unit(role_dimension(of));
    if (of < CONDITIONS && low == high && low == series_sheet_condition(layout, of))
        return "the sheet's name";
    return low > high    ? NULL
           : low == high ? pool_format(layout->memory, "%g %s", low, name)
                         : pool_format(layout->memory, "%g to %g %s, by column", low, high, name);
}

const char *review_describe(const table_layout *layout)
{
    pool *memory = layout->memory;
    const table_series *first = layout->series;
    const double offset = layout->request->options->angle_offset, criterion = first->value->heading.criterion;
    const char *text =
        pool_format(memory, "%s is %s", role_keys[layout->value], describe_column(layout, first->value));
    if (layout->value_count > 1)
        text = pool_format(memory, "%s, and %d more such", text, layout->value_count - 1);
    for (role each = 0; each < COORDINATES; each++) {
        const char *where = describe_coordinate(layout, each);
        if (where)
            text = pool_format(memory, "%s; %s is %s", text, role_keys[each], where);
        if (where && each == ROLE_ANGLE)
            text = pool_format(
                memory, "%s, %s the tape's %s", text,
                layout->origin == ICS_ANGLE_FROM_HEADING && !first->named_direction ? "taken to be from"
                                                                                    : "from",
                layout->origin == ICS_ANGLE_FROM_PLANE && !first->named_direction ? "plane" : "normal");
        if (where && offset != 0 && (each == ROLE_ANGLE || each == ROLE_BPERP))
            text = pool_format(memory, "%s, with %g deg added to the angle from the normal", text, offset);
    }
    if (layout->series_count > layout->value_count)
        text = pool_format(memory, "%s; n is %s", text,
                           describe_column(layout, first[layout->value_count].value));
    if (fabs(criterion / 1e-4 - 1) > 1e-6)
        text = pool_format(memory,
                           "%s; the heading's criterion of %g uV/cm is not applied (see the material's `ec`)",
                           text, 1e4 * criterion);
    return pool_format(memory, "%s%s", text, layout->remarks);
}
