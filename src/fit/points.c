#include "fit/points.h"

#include "base/numeric.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double value;
    double *place;
} reading;

/* Readings this close to their neighbour are of one set point. */
typedef struct {
    size_t offset;
    double absolute, relative;
    double resolution; /* a set point is a multiple of one over this, if its readings allow */
} jitter;

static const jitter jitters[] = {{offsetof(data_point, temperature), 0.25, 0, 10},
                                 {offsetof(data_point, field), 3e-4, 0.012, 1000},
                                 {offsetof(data_point, angle), 0.3, 0, 2}};

static double set_point(const reading *run, size_t count, const jitter *of)
{
    const double median = (run[(count - 1) / 2].value + run[count / 2].value) / 2;
    const double round_value = round(median * of->resolution) / of->resolution;
    const double spread = run[count - 1].value - run[0].value;
    return fabs(round_value - median) <= spread || fabs(median) < of->absolute ? round_value + 0.0 : median;
}

static void settle(data_set *data, const jitter *of, reading *readings)
{
    size_t count = 0;
    for (size_t i = 0; i < data->count; i++) {
        double *place = (double *)((char *)&data->points[i] + of->offset);
        if (!isnan(*place))
            readings[count++] = (reading){*place, place};
    }
    qsort(readings, count, sizeof *readings, ics_compare_doubles);
    for (size_t first = 0, end; first < count; first = end) {
        const double gap = of->absolute + of->relative * fabs(readings[first].value);
        for (end = first + 1; end < count && readings[end].value - readings[end - 1].value <= gap;)
            end++;
        /* A long chain is a ramp, not a set point. It is cut into narrow bins, each at its mean. */
        const bool ramp = readings[end - 1].value - readings[first].value > 5 * gap;
        for (size_t from = first, to; from < end; from = to) {
            const double bin = (of->absolute + of->relative * fabs(readings[from].value)) / 2;
            double sum = 0;
            /* The two ends stay where they are, so that the range does not shrink. */
            const double reach = from == first ? 0 : bin, top = readings[end - 1].value;
            for (to = from;
                 to < end && (!ramp || (readings[to].value - readings[from].value <= reach &&
                                        (readings[to].value < top || readings[from].value == top)));
                 to++)
                sum += readings[to].value;
            const double settled =
                ramp ? sum / (double)(to - from) : set_point(readings + from, to - from, of);
            for (size_t i = from; i < to; i++)
                *readings[i].place = settled;
        }
    }
}

static int compare_points(const void *one, const void *other)
{
    const data_point *a = one, *b = other;
    const double keys[][2] = {{a->temperature, b->temperature},
                              {a->field, b->field},
                              {a->angle, b->angle},
                              {a->log_value, b->log_value}};
    for (int i = 0; i < ICS_COUNT(keys); i++)
        if (ics_compare_doubles(&keys[i][0], &keys[i][1]))
            return ics_compare_doubles(&keys[i][0], &keys[i][1]);
    return 0;
}

bool points_settle(data_set *data, ics_arena *arena)
{
    if (!data->count)
        return true;
    reading *readings = ICS_NEW(arena, reading, data->count);
    if (!readings)
        return false;
    for (int i = 0; i < ICS_COUNT(jitters); i++)
        settle(data, &jitters[i], readings);
    qsort(data->points, data->count, sizeof *data->points, compare_points);
    return true;
}

size_t points_run_end(const data_set *data, size_t first, bool same_field)
{
    const data_point *start = &data->points[first];
    size_t end = first + 1;
    while (end < data->count && !(data->points[end].temperature > start->temperature) &&
           (!same_field || data->points[end].field == start->field))
        end++;
    return end;
}

double point_value_on(const ics_surface *surface, const data_point *point)
{
    const double angle = isnan(point->angle) ? 0 : point->angle * ICS_DEGREE;
    const double bpar = point->field * sin(angle), bperp = point->field * cos(angle);
    double value;
    ics_kernels_at(0)->surface(surface, 1, &bpar, &bperp, &value);
    return value;
}

size_t keep_distinct(double *values, size_t count, double slack)
{
    qsort(values, count, sizeof *values, ics_compare_doubles);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!kept || values[i] - values[kept - 1] > slack)
            values[kept++] = values[i];
    return kept;
}
