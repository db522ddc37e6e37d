#include "fit/grid.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "fit/angle_gaps.h"
#include "fit/coverage.h"
#include "model/material/monotone.h"

#include <math.h>
#include <stdlib.h>

/* Angles are in degrees until the table is finished. */
typedef struct {
    const data_set *data;
    ics_table *table;
    coverage *coverages;       /* of each temperature */
    measured_angles *measured; /* likewise */
    double (*samples)[2];
    double *x, *y; /* room for one curve */
    double *gaps;  /* the widest in each field's angles, at the temperature in hand; NaN where it has none */
    bool has_gaps;
} gridder;

static size_t place_among(const double *values, size_t count, double value)
{
    return (size_t)((const double *)bsearch(&value, values, count, sizeof value, ics_compare_doubles) -
                    values);
}

/* The curve over angle of the points of one temperature and field. */
static ics_curve gather_row(const gridder *self, size_t level, size_t first, size_t end)
{
    const double period = self->table->period;
    size_t count = 0, kept = 0;
    for (const data_point *point = self->data->points + first; point < self->data->points + end; point++) {
        double places[2] = {0, 0};
        const int images =
            point->field > 0 ? coverage_places(&self->coverages[level], point->angle, places) : 1;
        for (int image = 0; image < images; image++)
            for (int turn = 0; turn * self->coverages[level].period < period && (!turn || point->field > 0);
                 turn++, count++) {
                self->samples[count][0] = places[image] + 180 * turn;
                self->samples[count][1] = point->log_value;
            }
    }
    qsort(self->samples, count, sizeof *self->samples, ics_compare_doubles);
    for (size_t from = 0, to; from < count; from = to, kept++) {
        double sum = 0;
        for (to = from; to < count && self->samples[to][0] - self->samples[from][0] <= SAME_ANGLE; to++)
            sum += self->samples[to][1];
        self->x[kept] = self->samples[from][0];
        self->y[kept] = sum / (double)(to - from);
    }
    return (ics_curve){self->x, self->y, kept, 1, period};
}

static double u_of(const ics_table *table, size_t field)
{
    return log(table->field[field] + table->knee);
}

/* A field that was measured at few angles takes its shape from the scans on either side, and its level from
 * its own points. */
static void borrow_shape(const gridder *self, double *logs, size_t field, double widest_scan, ics_curve own)
{
    const ics_table *table = self->table;
    size_t below = field, above = field;
    while (below < table->fields && !(self->gaps[below] <= widest_scan))
        below--; /* wraps round when there is none */
    while (above < table->fields && !(self->gaps[above] <= widest_scan))
        above++;
    below = below < table->fields ? below : above;
    above = above < table->fields ? above : below;
    const double share = above == below ? 0
                                        : (u_of(table, field) - u_of(table, below)) /
                                              (u_of(table, above) - u_of(table, below));
    double *row = logs + field * table->angles;
    for (size_t a = 0; a < table->angles; a++)
        row[a] = (1 - share) * logs[below * table->angles + a] + share * logs[above * table->angles + a];
    for (size_t i = 0; i < own.count; i++)
        self->y[i] -=
            ics_curve_value(&(ics_curve){table->angle, row, table->angles, 1, table->period}, own.x[i]);
    for (size_t a = 0; a < table->angles; a++)
        row[a] += ics_curve_value(&own, table->angle[a]);
}

/* Fills the fields that only other temperatures have, within this one's range. */
static void fill_between(const gridder *self, double *logs)
{
    const ics_table *table = self->table;
    for (size_t a = 0; a < table->angles; a++) {
        ics_curve measured = {self->x, self->y, 0, 1, 0};
        for (size_t f = 0; f < table->fields; f++)
            if (!isnan(self->gaps[f])) {
                self->x[measured.count] = u_of(table, f);
                self->y[measured.count++] = logs[f * table->angles + a];
            }
        for (size_t f = 0; f < table->fields; f++)
            if (isnan(self->gaps[f])) {
                const double u = u_of(table, f);
                logs[f * table->angles + a] =
                    u > self->x[0] && u < self->x[measured.count - 1] ? ics_curve_value(&measured, u) : NAN;
            }
    }
}

static void fill_temperature(const gridder *self, size_t level, size_t begin, size_t end)
{
    const ics_table *table = self->table;
    double *logs = table->logs + level * table->fields * table->angles, narrowest = HUGE_VAL, unused;
    for (size_t f = 0; f < table->fields; f++)
        self->gaps[f] = NAN;
    for (int pass = 0; pass < 2; pass++)
        for (size_t first = begin, last; first < end; first = last) {
            last = points_run_end(self->data, first, true);
            const size_t f = place_among(table->field, table->fields, self->data->points[first].field);
            const ics_curve row = gather_row(self, level, first, last);
            if (pass == 0) {
                self->gaps[f] =
                    table->field[f] > 0 ? widest_gap(row.x, row.count, table->period, &unused, &unused) : 0;
                narrowest = table->field[f] > 0 ? ics_min(narrowest, self->gaps[f]) : narrowest;
                for (size_t a = 0; a < table->angles; a++)
                    logs[f * table->angles + a] = ics_curve_value(&row, table->angle[a]);
            } else if (self->gaps[f] > 1.5 * narrowest + 15) {
                borrow_shape(self, logs, f, 1.5 * narrowest + 15, row);
            }
        }
    fill_between(self, logs);
}

/* Adds one temperature's fields to the table, and puts its distinct angles in `room`. Returns the room that
 * is left. */
static double *list_angles(gridder *self, size_t level, size_t begin, size_t end, double *room)
{
    const data_set *data = self->data;
    size_t count = 0;
    for (size_t first = begin, last; first < end; first = last) {
        last = points_run_end(data, first, true);
        self->table->field[self->table->fields++] = data->points[first].field;
        const ics_curve row = gather_row(self, level, first, last);
        for (size_t i = 0; i < row.count && self->coverages[level].span > 0 && data->points[first].field > 0;
             i++)
            room[count++] = row.x[i];
    }
    self->measured[level] = (measured_angles){room, keep_distinct(room, count, 0)};
    return room + count;
}

static void find_axes(gridder *self, double *measured)
{
    const data_set *data = self->data;
    ics_table *table = self->table;
    for (size_t first = 0, end; first < data->count; first = end) {
        end = points_run_end(data, first, false);
        const coverage covered = self->coverages[table->temperatures] =
            coverage_of(data->points + first, end - first, self->x);
        table->temperature[table->temperatures++] = data->points[first].temperature;
        table->period = ics_max(table->period, covered.period);
    }
    for (size_t first = 0, level = 0, end; first < data->count; first = end, level++) {
        end = points_run_end(data, first, false);
        measured = list_angles(self, level, first, end, measured);
        memcpy(table->angle + table->angles, self->measured[level].angles,
               self->measured[level].count * sizeof *table->angle);
        table->angles += self->measured[level].count;
    }
    /* Those of one temperature's gaps are likely to be the next one's too. */
    double added[2 * MOST_GAP_ANGLES];
    size_t added_count = 0;
    for (size_t level = 0; level < table->temperatures; level++)
        added_count = keep_distinct(
            added, added_count + angles_for_gaps(self->measured[level], table->period, added + added_count),
            0);
    memcpy(table->angle + table->angles, added, added_count * sizeof *added);
    table->angles += added_count;
    self->has_gaps = added_count;
    table->fields = keep_distinct(table->field, table->fields, 0);
    table->angles = table->angles ? keep_distinct(table->angle, table->angles, SAME_ANGLE) : 1;
    const double lowest = table->field[table->field[0] > 0 || table->fields == 1 ? 0 : 1];
    table->knee = ics_max(ics_min(lowest, 0.02 * table->field[table->fields - 1]), 1e-4);
}

/* Whether Jc(-theta) = Jc(theta) = Jc(180 - theta) throughout. */
static bool is_even(const ics_table *table)
{
    const size_t n = table->angles, zero = table->angle[0] == 0;
    for (size_t a = zero; a < n; a++) {
        const size_t image = n - 1 - a + zero;
        if (table->period != 180 || fabs(table->angle[a] + table->angle[image] - 180) > 1e-9)
            return false;
        for (size_t row = 0; row < table->temperatures * table->fields; row++)
            if (fabs(table->logs[row * n + a] - table->logs[row * n + image]) > 1e-12)
                return false;
    }
    return true;
}

static void finish(const data_set *data, ics_table *table)
{
    table->even = is_even(table);
    table->period *= ICS_DEGREE;
    for (size_t a = 0; a < table->angles; a++)
        table->angle[a] *= ICS_DEGREE;
    for (const data_point *point = data->points; point < data->points + data->count; point++) {
        const double values[] = {point->temperature, point->field, point->angle, point->log_value};
        for (int i = 0; i < ICS_COUNT(values); i++)
            table->fingerprint = ics_hash_double(table->fingerprint, values[i]);
    }
}

ics_code grid_build(const data_set *data, ics_arena *arena, ics_table *table, ics_error *error)
{
    /* A point stands for at most four places: itself and its mirror image, in each half of the circle. */
    const size_t n = data->count;
    *table = (ics_table){.temperature = ICS_NEW(arena, double, n),
                         .field = ICS_NEW(arena, double, n),
                         .angle = ICS_ZEROED(arena, double, 4 * n + MOST_GAP_ANGLES),
                         .per_width = data->per_width,
                         .fingerprint = data->per_width + 2 * (uint64_t)data->cubic_gaps};
    gridder self = {data,
                    table,
                    ICS_NEW(arena, coverage, n),
                    ICS_NEW(arena, measured_angles, n),
                    ics_arena_alloc(arena, 4 * n, sizeof *self.samples),
                    ICS_NEW(arena, double, 4 * n),
                    ICS_NEW(arena, double, 4 * n),
                    ICS_NEW(arena, double, n),
                    false};
    double *measured = ICS_NEW(arena, double, 4 * n);
    if (arena->failed)
        return ics_system_failure(error, "out of memory");
    find_axes(&self, measured);
    const double size = (double)table->temperatures * (double)table->fields * (double)table->angles;
    if (size > ICS_MAX_TABLE_GRID)
        return ics_bad_input(error,
                             "%zu temperatures x %zu fields x %zu angles is past the limit of %d grid "
                             "points: round the readings to their set points",
                             table->temperatures, table->fields, table->angles, ICS_MAX_TABLE_GRID);
    table->logs = ICS_NEW(arena, double, size);
    table->open = self.has_gaps ? ICS_NEW(arena, double, size) : NULL;
    if (arena->failed)
        return ics_system_failure(error, "out of memory");
    for (size_t first = 0, level = 0, end; first < n; first = end, level++) {
        end = points_run_end(data, first, false);
        fill_temperature(&self, level, first, end);
        if (table->open)
            shape_gaps(table, level, self.measured[level], data->cubic_gaps, self.x);
    }
    finish(data, table);
    return ICS_OK;
}
