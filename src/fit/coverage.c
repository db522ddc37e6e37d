#include "fit/coverage.h"

#include "base/numeric.h"

#include <math.h>

/* Brings an angle into [0, period). */
static double fold_angle(double angle, double period)
{
    if (isnan(angle))
        return 0;
    const double folded = angle - period * floor(angle / period);
    return folded > period - SAME_ANGLE ? 0 : folded;
}

double widest_gap(const double *angles, size_t count, double period, double *from, double *runner_up)
{
    double widest = count ? 0 : period;
    *from = *runner_up = 0;
    for (size_t i = 0; i < count; i++) {
        const double gap = (i + 1 < count ? angles[i + 1] : angles[0] + period) - angles[i];
        *runner_up = ics_max(*runner_up, ics_min(gap, widest));
        if (gap >= widest) {
            widest = gap;
            *from = angles[i];
        }
    }
    return widest;
}

/* An angle means nothing in zero field. */
static size_t distinct_angles(const data_point *points, size_t count, double period, double *angles)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (points[i].field > 0)
            angles[found++] = fold_angle(points[i].angle, period);
    return keep_distinct(angles, found, SAME_ANGLE);
}

/* A gap is a hole, and not just the step of the scan, when it stands out from the others. */
static bool is_hole(double gap, double runner_up)
{
    return gap > 30 + SAME_ANGLE && gap > 1.5 * runner_up;
}

coverage coverage_of(const data_point *points, size_t count, double *scratch)
{
    double from, runner_up;
    double gap = widest_gap(scratch, distinct_angles(points, count, 360, scratch), 360, &from, &runner_up);
    coverage covered = {.period = is_hole(gap, runner_up) ? 180 : 360,
                        .from = fold_angle(from + gap, 360),
                        .span = 360 - gap};
    if (covered.period == 180 && covered.span > 0) {
        gap = widest_gap(scratch, distinct_angles(points, count, 180, scratch), 180, &covered.gap_from,
                         &runner_up);
        covered.gap_width = is_hole(gap, runner_up) ? gap : 0;
    }
    return covered;
}

int coverage_places(const coverage *covered, double angle, double places[2])
{
    places[0] = fold_angle(angle, covered->period);
    places[1] = fold_angle(-angle, covered->period);
    const double into_gap = fold_angle(places[1] - covered->gap_from, covered->period);
    return into_gap > 2 * SAME_ANGLE && into_gap < covered->gap_width - 2 * SAME_ANGLE ? 2 : 1;
}
