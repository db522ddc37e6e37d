#include "input/table/layout/series.h"

#include "base/numeric.h"
#include "input/table/headings/fold.h"
#include "input/table/layout/columns.h"

#include <math.h>
#include <string.h>

typedef struct {
    table_column **items;
    int count;
} column_list;

bool series_has(const table_series *series, role of)
{
    return series->along[of] || !isnan(series->fixed[of]);
}

/* "B perp" is a direction, but a sheet named "C" or "Normal" need not be. */
static bool sheet_names_direction(const table_layout *layout)
{
    if (!layout->sheet->title)
        return false;
    char folded[HEADING_SIZE];
    heading_fold(layout->sheet->title, folded);
    const heading title = heading_read(layout->sheet->title);
    return title.named_direction && !title.origin_unclear && !*title.unknown &&
           (strcasestr(folded, "par") || strcasestr(folded, "perp"));
}

double series_sheet_condition(const table_layout *layout, role of)
{
    if (!layout->sheet->title || layout->choices[of].ignored)
        return NAN;
    const heading title = heading_read(layout->sheet->title);
    const bool own_origin = of == ROLE_ANGLE && !sheet_names_direction(layout) &&
                            (title.named_direction || title.origin == ICS_ANGLE_FROM_PLANE);
    return title.unknown_is_firm || own_origin ? NAN : title.conditions[of];
}

/* As "Ic (self-field)" beside a column of fields, which is there for comparison. */
static bool is_bystander(const table_column *column, const column_list *coordinates)
{
    for (role each = 0; each < CONDITIONS; each++)
        if (coordinates[each].count && !isnan(column->heading.conditions[each]))
            return true;
    return column->heading.last_resort;
}

/* The columns of a role that have the best claim to it. */
static column_list best_of(const table_layout *layout, role of, const column_list *coordinates)
{
    column_list best = {POOL_NEW(layout->memory, table_column *, layout->column_count), 0};
    int highest = 0;
    for (table_column *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        if (column->heading.role != of)
            continue;
        const int rank = column->heading.rank -
                         (coordinates ? 20 * is_bystander(column, coordinates) : 10 * !column->summary.count);
        if (best.count && rank > highest)
            best.count = 0;
        if (!best.count || rank == highest) {
            highest = rank;
            best.items[best.count++] = column;
        }
    }
    return best;
}

/* Ic in A may be that of a narrow bridge, so the current per width comes first. */
static column_list choose_values(const table_layout *layout, const column_list *coordinates)
{
    const table_request *request = layout->request;
    const role order[] = {request->reference > 0 ? ROLE_RATIO : ROLE_IC_PER_WIDTH,
                          ROLE_IC_PER_WIDTH,
                          isnan(request->options->sample_width) ? ROLE_JC : ROLE_IC,
                          ROLE_JC,
                          ROLE_IC,
                          ROLE_RATIO};
    column_list best = {NULL, 0};
    int highest = -1;
    for (int i = 0; i < ICS_COUNT(order); i++) {
        const column_list found = best_of(layout, order[i], coordinates);
        if (!found.count)
            continue;
        const bool asked = found.items[0]->chosen_as != ROLE_COUNT || layout->choices[order[i]].given;
        const int claim = asked ? 2 : !is_bystander(found.items[0], coordinates);
        if (claim > highest) {
            highest = claim;
            best = found;
        }
    }
    return best;
}

static ics_code refuse_tie(const table_layout *layout, column_list tied)
{
    const char *titles = "", *key = role_keys[tied.items[0]->heading.role];
    for (int i = 0; i < tied.count && i < 6; i++)
        titles = pool_format(layout->memory, "%s%s%s", titles, i ? ", " : "",
                             column_title(layout->memory, tied.items[i]));
    if (tied.items[0]->heading.role < COORDINATES)
        return LAYOUT_FAIL(
            layout, "several columns could be the %s (%s): name one, as in \"columns\": {\"%s\": \"___\"}",
            key, titles, key);
    return LAYOUT_FAIL(
        layout,
        "several columns could be the %s (%s). If they are for different angles, temperatures or "
        "fields, give each its own, with the unit. If not, name one, as in \"columns\": {\"%s\": ___}",
        key, titles, key);
}

static void take_conditions(table_series *series, const heading *from)
{
    for (role each = 0; each < CONDITIONS; each++)
        if (isnan(series->fixed[each]) && each != from->role && !isnan(from->conditions[each])) {
            series->fixed[each] = from->conditions[each];
            series->named_direction |= each == ROLE_ANGLE && from->named_direction;
        }
}

/* One component alone is the whole field, in that direction. A field that is fixed across it is the other. */
static void settle_components(table_series *series)
{
    const role own = series->along[ROLE_BPAR] ? ROLE_BPAR : ROLE_BPERP,
               other = own == ROLE_BPAR ? ROLE_BPERP : ROLE_BPAR;
    const bool both = series->along[own] && series_has(series, other);
    if (series->along[own] && !both && !series->along[ROLE_FIELD] && series->named_direction &&
        !isnan(series->fixed[ROLE_FIELD]) && series->fixed[ROLE_ANGLE] == (other == ROLE_BPAR ? 90 : 0)) {
        series->fixed[other] = series->fixed[ROLE_FIELD];
        series->fixed[ROLE_FIELD] = series->fixed[ROLE_ANGLE] = NAN;
    } else if (both && !(series->along[ROLE_FIELD] && series->along[ROLE_ANGLE])) {
        series->along[ROLE_FIELD] = series->along[ROLE_ANGLE] = NULL;
    } else {
        if (series->along[own] && !series->along[ROLE_FIELD])
            series->along[ROLE_FIELD] = series->along[own];
        series->along[ROLE_BPAR] = series->along[ROLE_BPERP] = NULL;
        series->fixed[ROLE_BPAR] = series->fixed[ROLE_BPERP] = NAN;
    }
}

static bool same_conditions(const table_series *one, const table_series *other)
{
    for (role each = 0; each < COORDINATES; each++)
        if (fabs(one->fixed[each] - other->fixed[each]) > 0)
            return false;
    return true;
}

/* Where there is a column of a coordinate for each column of values, they pair off in order. */
static ics_code add_series(table_layout *layout, column_list values, const column_list *coordinates)
{
    table_series *added = layout->series + layout->series_count;
    for (int i = 0; i < values.count; i++) {
        table_series *series = &added[i];
        *series = (table_series){.value = values.items[i], .fixed = {NAN, NAN, NAN, NAN, NAN}};
        take_conditions(series, &series->value->heading);
        for (role each = 0; each < COORDINATES; each++) {
            const column_list *found = &coordinates[each];
            const bool spare =
                each >= ROLE_BPAR && coordinates[ROLE_FIELD].count && coordinates[ROLE_ANGLE].count;
            if (found->count > 1 && found->count != values.count && !spare)
                return refuse_tie(layout, *found);
            series->along[each] = found->count && !spare ? found->items[found->count > 1 ? i : 0] : NULL;
            if (layout->choices[each].fixed && isnan(series->fixed[each]))
                series->fixed[each] = layout->choices[each].value;
        }
        settle_components(series);
        for (role each = 0; each < CONDITIONS; each++)
            if (series->along[each])
                take_conditions(series, &series->along[each]->heading);
        for (int earlier = 0; earlier < i; earlier++)
            if (same_conditions(&added[earlier], series))
                return refuse_tie(layout, values);
    }
    layout->series_count += values.count;
    return ICS_OK;
}

/* What a series does not say of itself is as the sheet's name says, or for n as the only current does. */
static void inherit_conditions(table_layout *layout)
{
    for (role each = 0; each < CONDITIONS; each++) {
        const double named = series_sheet_condition(layout, each);
        for (int i = 0; i < layout->series_count; i++) {
            table_series *series = &layout->series[i];
            if (layout->choices[each].ignored)
                series->fixed[each] = NAN;
            if (series_has(series, each) || (each != ROLE_TEMPERATURE && series_has(series, ROLE_BPAR)))
                continue;
            series->fixed[each] = i && layout->value_count == 1 ? layout->series[0].fixed[each] : named;
            series->named_direction |=
                each == ROLE_ANGLE &&
                (i && layout->value_count == 1 ? layout->series[0].named_direction
                                               : !isnan(named) && sheet_names_direction(layout));
        }
    }
}

/* A doubt about n need not stop the current from being read. */
static void add_n(table_layout *layout, const column_list *coordinates)
{
    const column_list found = best_of(layout, ROLE_N, coordinates);
    bool usable = found.count > 0;
    for (int i = 0; i < found.count; i++)
        usable &= !*found.items[i]->heading.unknown && !is_bystander(found.items[i], coordinates);
    if (found.count && (!usable || add_series(layout, found, coordinates)))
        layout->remarks =
            pool_format(layout->memory, "%s; %s is not taken as n, since it is %s (`columns` can name it)",
                        layout->remarks, column_title(layout->memory, found.items[0]),
                        usable ? "not the only such column" : "not understood in full");
}

/* Naming one of several columns must not pass its direction off as every direction. Along the normal a tape
 * is at about its weakest, so that one may stand for all. */
static ics_code check_nothing_is_lost(const table_layout *layout)
{
    const table_series *series = layout->series;
    const table_column *field = series->along[ROLE_FIELD];
    const bool one_angle =
        layout->value_count == 1 && series->value->chosen_as != ROLE_COUNT &&
        !isnan(series->fixed[ROLE_ANGLE]) &&
        (series->fixed[ROLE_ANGLE] != 0 || series->value->heading.origin == ICS_ANGLE_FROM_PLANE);
    for (const table_column *other = layout->columns; other < layout->columns + layout->column_count;
         other++) {
        const role of = other->heading.role;
        if (field && field->chosen_as == ROLE_FIELD && field->heading.named_direction &&
            (of == ROLE_BPAR || of == ROLE_BPERP) && other->summary.low != other->summary.high &&
            !series->along[ROLE_ANGLE])
            return LAYOUT_FAIL(
                layout, "%s is one component of the field, and %s the other: take `field` out of `columns`",
                column_title(layout->memory, field), column_title(layout->memory, other));
        if (!one_angle || layout->choices[ROLE_ANGLE].ignored || other == series->value)
            continue;
        const heading read = heading_read(other->text);
        if (read.role == layout->value && fabs(read.conditions[ROLE_ANGLE] - series->fixed[ROLE_ANGLE]) > 0)
            return LAYOUT_FAIL(
                layout,
                "%s is one of several angles, and alone would be used at every angle: take `%s` out "
                "of `columns` to read them all, or add \"angle\": null if that is meant",
                column_title(layout->memory, series->value), role_keys[series->value->chosen_as]);
    }
    return ICS_OK;
}

ics_code series_arrange(table_layout *layout)
{
    column_list coordinates[COORDINATES];
    for (role each = 0; each < COORDINATES; each++)
        coordinates[each] = best_of(layout, each, NULL);
    const column_list values =
        layout->request->n_alone ? best_of(layout, ROLE_N, coordinates) : choose_values(layout, coordinates);
    if (!values.count)
        return LAYOUT_FAIL(layout, "no column holds %s%s",
                           layout->request->n_alone ? "n" : "a critical current", layout->remarks);
    layout->value = values.items[0]->heading.role;
    layout->series = POOL_NEW(layout->memory, table_series, layout->column_count);
    ICS_TRY(add_series(layout, values, coordinates));
    layout->value_count = layout->series_count;
    ICS_TRY(check_nothing_is_lost(layout));
    if (!layout->request->n_alone)
        add_n(layout, coordinates);
    inherit_conditions(layout);
    for (const table_series *series = layout->series; series < layout->series + layout->series_count;
         series++)
        if (!series_has(series, ROLE_FIELD) && !series_has(series, ROLE_BPAR))
            return LAYOUT_FAIL(layout, "nothing gives the field for %s",
                               column_title(layout->memory, series->value));
    return ICS_OK;
}
