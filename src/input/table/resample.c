#include "input/table/resample.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "fit/points.h"
#include "input/table/layout/series.h"
#include "model/material/monotone.h"

#include <math.h>
#include <stdlib.h>

/* Closer together towards the plane, where Jc peaks. */
static const double quadrant[] = {0,  5,  10, 15, 20,   25, 30, 35,   40, 45, 50, 55, 60,
                                  65, 70, 73, 76, 78.5, 81, 83, 84.5, 86, 87, 88, 89, 90};

enum { MOST_FIELDS = 48 };

typedef struct {
    double *nodes, *spread; /* the second is what is interpolated over */
    size_t count;
    double knee, reach;
    bool is_signed;
} grid_axis;

typedef struct {
    grid_axis par, perp;
    double *logs;  /* a row for each Bpar */
    double *slice; /* room for a value from each row */
} component_grid;

static ics_code append(const table_layout *layout, reading_list *list, measurement point)
{
    if (list->count == ICS_MAX_TABLE_POINTS)
        return LAYOUT_FAIL(layout, "once resampled, the table has more than the limit of %d points",
                           ICS_MAX_TABLE_POINTS);
    *POOL_APPEND(layout->memory, list->items, list->count) = point;
    return ICS_OK;
}

static double *distinct_values(pool *memory, const measurement *points, size_t count, role of, size_t *found)
{
    double *values = POOL_NEW(memory, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = points[i].at[of];
    *found = keep_distinct(values, count, 1e-9);
    return values;
}

/* Jc falls roughly as a power of the field, so beyond the first node the scale is logarithmic. */
static grid_axis axis_of(pool *memory, const measurement *points, size_t count, role of)
{
    grid_axis axis = {.knee = HUGE_VAL};
    axis.nodes = distinct_values(memory, points, count, of, &axis.count);
    axis.spread = POOL_NEW(memory, double, axis.count);
    for (size_t i = 0; i < axis.count; i++)
        axis.knee = fabs(axis.nodes[i]) > 1e-6 ? ics_min(axis.knee, fabs(axis.nodes[i])) : axis.knee;
    for (size_t i = 0; i < axis.count; i++)
        axis.spread[i] = asinh(axis.nodes[i] / axis.knee);
    const double low = axis.nodes[0], high = axis.nodes[axis.count - 1];
    axis.is_signed = low < -ZERO_FIELD && high > ZERO_FIELD;
    axis.reach = axis.is_signed ? ics_min(-low, high) : ics_max(-low, high);
    return axis;
}

static size_t node_at(const grid_axis *axis, double value)
{
    size_t low = 0;
    for (size_t high = axis->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(value < axis->nodes[middle] ? &high : &low) = middle;
    }
    return low;
}

/* How near zero the axis comes. */
static double axis_start(const grid_axis *axis)
{
    return axis->is_signed ? 0 : ics_min(fabs(axis->nodes[0]), fabs(axis->nodes[axis->count - 1]));
}

static double spread_at(const grid_axis *axis, double value)
{
    return asinh((axis->is_signed ? value : copysign(value, axis->nodes[0] + axis->nodes[axis->count - 1])) /
                 axis->knee);
}

static double grid_value(const component_grid *grid, double bpar, double bperp)
{
    const size_t width = grid->perp.count;
    const double across = spread_at(&grid->perp, bperp);
    for (size_t i = 0; i < grid->par.count; i++)
        grid->slice[i] =
            ics_curve_value(&(ics_curve){grid->perp.spread, grid->logs + i * width, width, 1, 0}, across);
    return ics_curve_value(&(ics_curve){grid->par.spread, grid->slice, grid->par.count, 1, 0},
                           spread_at(&grid->par, bpar));
}

static ics_code fill_grid(const table_layout *layout, const measurement *points, size_t count,
                          component_grid *grid)
{
    const size_t size = grid->par.count * grid->perp.count;
    const char *fault = "Bpar and Bperp must form a full grid, with two or more values of each: give every "
                        "pair, or give field and angle instead";
    if (size > count || grid->par.count < 2 || grid->perp.count < 2)
        return LAYOUT_FAIL(layout, "%s", fault);
    grid->logs = POOL_NEW(layout->memory, double, size);
    grid->slice = POOL_NEW(layout->memory, double, grid->par.count);
    int *repeats = POOL_NEW(layout->memory, int, size);
    for (const measurement *point = points; point < points + count; point++) {
        const size_t i = node_at(&grid->par, point->at[ROLE_BPAR]) * grid->perp.count +
                         node_at(&grid->perp, point->at[ROLE_BPERP]);
        if (isinf(point->log_value) || (repeats[i] && fabs(point->log_value - grid->logs[i]) > log(1.25)))
            return ics_bad_input(
                layout->error, "%s:%d: %s", layout->sheet->name, point->line,
                isinf(point->log_value)
                    ? "a table over Bpar and Bperp needs a value above zero at every point"
                    : "the value differs by over 25 % from another at the same Bpar and Bperp");
        grid->logs[i] += (point->log_value - grid->logs[i]) / ++repeats[i];
    }
    for (size_t i = 0; i < size; i++)
        if (!repeats[i])
            return LAYOUT_FAIL(layout, "%s", fault);
    return ICS_OK;
}

/* The nodes of both axes and fields between them, thinned to what settling will not merge. */
static size_t choose_fields(pool *memory, const component_grid *grid, double low, double high,
                            double **chosen)
{
    double *nodes = POOL_NEW(memory, double, grid->par.count + grid->perp.count + 2);
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < grid->par.count + grid->perp.count; i++)
        nodes[count++] =
            ics_clamp(fabs(i < grid->par.count ? grid->par.nodes[i] : grid->perp.nodes[i - grid->par.count]),
                      low, high);
    nodes[count++] = low;
    nodes[count++] = high;
    count = keep_distinct(nodes, count, 1e-9);
    const size_t steps = count > MOST_FIELDS / 2 ? 1 : count > MOST_FIELDS / 4 ? 2 : 4;
    const double ratio = count > MOST_FIELDS ? 1.1 : 1.03;
    double *fields = *chosen = POOL_NEW(memory, double, steps *count + 1);
    for (size_t i = 0; i < steps * (count - 1); i++) {
        const double from = nodes[i / steps],
                     field = from + (nodes[i / steps + 1] - from) * (double)(i % steps) / (double)steps;
        if (!kept || (field > ratio * fields[kept - 1] + 5e-4 && 1.03 * field + 5e-4 < high))
            fields[kept++] = field;
    }
    fields[kept] = high;
    return kept + 1;
}

static ics_code resample_grid(const table_layout *layout, const measurement *points, size_t count,
                              reading_list *polar)
{
    component_grid grid = {.par = axis_of(layout->memory, points, count, ROLE_BPAR),
                           .perp = axis_of(layout->memory, points, count, ROLE_BPERP)};
    ICS_TRY(fill_grid(layout, points, count, &grid));
    const double low = hypot(axis_start(&grid.par), axis_start(&grid.perp)),
                 high = ics_min(grid.par.reach, grid.perp.reach);
    if (low > 0.03 * high || high <= ZERO_FIELD)
        return LAYOUT_FAIL(
            layout, "%s",
            "Bpar and Bperp must each start from zero, or no field is covered in every direction");
    double *fields;
    const size_t field_count = choose_fields(layout->memory, &grid, low, high, &fields);
    /* With one signed axis, the other half of the circle is the opposite field's. */
    const int quadrants = grid.par.is_signed && grid.perp.is_signed   ? 4
                          : grid.par.is_signed || grid.perp.is_signed ? 2
                                                                      : 1;
    const int steps = ICS_COUNT(quadrant) - 1;
    const double start = grid.par.is_signed && !grid.perp.is_signed ? -90 : 0;
    for (size_t f = 0; f < field_count; f++)
        for (int a = 0; a <= (fields[f] > 0 ? quadrants * steps - (quadrants == 4) : 0); a++) {
            const int turn = a / steps;
            const bool rising = (turn + (start < 0)) % 2 == 0;
            const double angle =
                start + 90 * turn + (rising ? quadrant[a % steps] : 90 - quadrant[steps - a % steps]);
            const double bpar = fields[f] * sin(angle * ICS_DEGREE),
                         bperp = fields[f] * cos(angle * ICS_DEGREE);
            const bool flipped =
                quadrants == 2 && (grid.par.is_signed ? grid.perp.nodes[0] : grid.par.nodes[0]) < -ZERO_FIELD;
            measurement point = *points;
            point.at[ROLE_FIELD] = fields[f];
            point.at[ROLE_ANGLE] = angle;
            point.log_value = flipped ? grid_value(&grid, -bpar, -bperp) : grid_value(&grid, bpar, bperp);
            ICS_TRY(append(layout, polar, point));
        }
    return ICS_OK;
}

static int compare_temperatures(const void *one, const void *other)
{
    const measurement *a = one, *b = other;
    const int order = ics_compare_doubles(&a->at[ROLE_TEMPERATURE], &b->at[ROLE_TEMPERATURE]);
    return order ? order : a->line != b->line ? a->line - b->line : a->series - b->series;
}

static ics_code resample_components(const table_layout *layout, reading_list *list)
{
    reading_list polar = {NULL, 0};
    const measurement *items = list->items;
    qsort(list->items, list->count, sizeof *items, compare_temperatures);
    for (size_t first = 0, end; first < list->count; first = end) {
        for (end = first + 1; end < list->count && !(items[end].at[ROLE_TEMPERATURE] >
                                                     items[end - 1].at[ROLE_TEMPERATURE] + 0.25);)
            end++;
        ICS_TRY(resample_grid(layout, items + first, end - first, &polar));
    }
    *list = polar;
    return ICS_OK;
}

/* Adds the places that a curve lacks, within its own range. */
static ics_code complete_curve(const table_layout *layout, reading_list *list, size_t own_count, int series,
                               role along, const grid_axis *places)
{
    pool scratch = {0};
    double(*pairs)[2] = pool_alloc(&scratch, own_count, sizeof *pairs),
    *x = POOL_NEW(&scratch, double, own_count), *y = POOL_NEW(&scratch, double, own_count);
    size_t count = 0, kept = 0;
    measurement point = {0};
    for (size_t i = 0; i < own_count; i++)
        if (list->items[i].series == series && isfinite(list->items[i].log_value)) {
            point = list->items[i];
            pairs[count][0] = asinh(point.at[along] / places->knee);
            pairs[count++][1] = point.log_value;
        }
    qsort(pairs, count, sizeof *pairs, ics_compare_doubles);
    for (size_t i = 0; i < count; i++)
        if (!kept || pairs[i][0] > x[kept - 1] + 1e-9) {
            x[kept] = pairs[i][0];
            y[kept++] = pairs[i][1];
        }
    ics_code code = ICS_OK;
    for (size_t i = 0, next = 0; i < places->count && !code; i++) {
        const double place = places->spread[i];
        while (next < kept && x[next] < place - 1e-9)
            next++;
        if (!next || next == kept || x[next] < place + 1e-9)
            continue;
        point.at[along] = places->nodes[i];
        point.log_value = ics_curve_value(&(ics_curve){x, y, kept, 1, 0}, place);
        code = append(layout, list, point);
    }
    pool_free(&scratch);
    return code;
}

ics_code resample_readings(const table_layout *layout, reading_list *list)
{
    if (!list->count)
        return ICS_OK;
    const table_series *first = &layout->series[list->items[0].series];
    size_t components = 0;
    for (size_t i = 0; i < list->count; i++)
        components += !isnan(list->items[i].at[ROLE_BPAR]);
    if (components && components < list->count)
        return LAYOUT_FAIL(
            layout, "%s",
            "some columns are over Bpar and Bperp, and others are not: put them in files of their own");
    if (components)
        return resample_components(layout, list);
    const table_series *last = &layout->series[layout->value_count - 1];
    const role along = first->along[ROLE_FIELD] ? ROLE_FIELD : ROLE_TEMPERATURE;
    if (layout->series->along[along] == last->along[along] || !first->along[along] ||
        first->along[ROLE_ANGLE] || (along == ROLE_FIELD && first->along[ROLE_TEMPERATURE]))
        return ICS_OK;
    const size_t own_count = list->count;
    grid_axis places = axis_of(layout->memory, list->items, own_count, along);
    for (int series = 0; series < layout->series_count && isfinite(places.knee); series++)
        ICS_TRY(complete_curve(layout, list, own_count, series, along, &places));
    return ICS_OK;
}
