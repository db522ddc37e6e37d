#include "solve/results/fields/homogeneity.h"

#include "base/numeric.h"
#include "solve/results/fields/probes.h"
#include "solve/results/fields/spatial.h"

/* Round a ring, the axial field on a meridian is a cosine series in the polar angle. Its intervals are
 * doubled until its last terms are nothing, and its extremes are looked for at so many places in each. */
enum { FEWEST_INTERVALS = 32, MOST_INTERVALS = 1024, SEARCHED_IN_EACH = 16 };

/* Those last terms may come to this share of the field's range. */
static const double LARGEST_TAIL = 1e-3;

/* In space the sphere is sampled at Gauss's points in the polar cosine, evenly round, and at its poles. */
enum {
    LATITUDES = 15,
    LONGITUDES = 24,
    GRID_POINTS = LATITUDES * LONGITUDES,
    SPHERE_POINTS = GRID_POINTS + 2
};

/* From up to so many of the best samples, each extreme is sought in so many rounds of halving steps. */
enum { MOST_STARTS = 3, ROUNDS = 4, NEIGHBOURS = 6 };

/* A sample misses an extreme beside it by less than this share of the field's range. */
static const double MOST_MISSED = 0.05;

static ics_code find_series(const ics_state *state, int intervals, double **found)
{
    const size_t count = (size_t)intervals + 1;
    double *x = ICS_ZEROED(&state->setting.work->arena, double, 7 * count);
    if (!x)
        return ICS_OUT_OF_MEMORY;
    double *y = x + count, *bx = y + count, *by = bx + count, *series = *found = by + count,
           *cosines = series + count;
    for (int i = 0; i <= intervals; i++) {
        ics_sincos_degrees(180.0 * i / intervals, &y[i], &x[i]);
        cosines[i] = cosines[2 * intervals - i] = x[i];
        x[i] *= state->setting.c->dsv / 2;
        y[i] = fabs(y[i]) * state->setting.c->dsv / 2;
    }
    ICS_TRY(ics_field_at(state, (ics_points){x, y, count}, bx, by));
    for (int k = 0; k <= intervals; k++) {
        for (int i = 0; i <= intervals; i++)
            series[k] += (i % intervals ? 2 : 1) * bx[i] * cosines[i * k % (2 * intervals)];
        series[k] *= (k % intervals ? 1 : 0.5) / intervals;
    }
    return ICS_OK;
}

/* Clenshaw's recurrence. */
static double sum_series(const double *series, int intervals, double cosine)
{
    double next = 0, after = 0;
    for (int k = intervals; k > 0; k--) {
        const double sum = series[k] + 2 * cosine * next - after;
        after = next;
        next = sum;
    }
    return series[0] + cosine * next - after;
}

static ics_code report_round(const ics_state *state, ics_result *result)
{
    /* The field of finite elements has steps, which no series follows. Their levels are compared instead. */
    const bool is_smooth = state->field->spread;
    for (int intervals = FEWEST_INTERVALS; intervals <= MOST_INTERVALS; intervals *= 2) {
        double *series, mean = 0, lowest = HUGE_VAL, highest = -HUGE_VAL, tail = 0;
        ICS_TRY(find_series(state, intervals, &series));
        for (int k = 0; k <= intervals; k += 2)
            mean += series[k] / (1 - k * k); /* over the sphere's area */
        for (int i = 0; i <= SEARCHED_IN_EACH * intervals; i++) {
            const double axial =
                sum_series(series, intervals, cos(ICS_PI * i / (SEARCHED_IN_EACH * intervals)));
            lowest = ics_min(lowest, axial);
            highest = ics_max(highest, axial);
        }
        for (int k = intervals - intervals / 8; k <= intervals; k++)
            tail += fabs(series[k]);
        result->homogeneity = (highest - lowest) / fabs(mean);
        const double allowed = LARGEST_TAIL * ics_max(highest - lowest, ICS_LEAST_HOMOGENEITY * fabs(mean));
        if (tail <= allowed || !is_smooth)
            return ICS_OK;
    }
    result->homogeneity = NAN;
    result->warnings |= ICS_WARN_NO_HOMOGENEITY;
    return ICS_OK;
}

typedef struct {
    const ics_state *state;
    ics_site centre;
    ics_point directions[SPHERE_POINTS];
    double axial[SPHERE_POINTS];
} sphere;

/* The direction at an angle from an axis, and at an azimuth round it. */
static ics_point tilted(ics_point axis, double cosine, double azimuth)
{
    const ics_point other = fabs(axis.z) < 0.9 ? (ics_point){0, 0, 1} : (ics_point){1, 0, 0},
                    east = ics_unit(ics_cross(axis, other)), north = ics_cross(axis, east);
    const double sine = sqrt(1 - cosine * cosine);
    return ics_add(ics_add(ics_scaled(cosine, axis), sine * cos(azimuth), east), sine * sin(azimuth), north);
}

static ics_code sample(const sphere *self, const ics_point *directions, int count, double *axial)
{
    ics_point points[SPHERE_POINTS], b[SPHERE_POINTS];
    for (int i = 0; i < count; i++)
        points[i] = ics_add(self->centre.at, self->state->setting.c->dsv / 2, directions[i]);
    ICS_TRY(ics_field_in_space(self->state, points, (size_t)count, b));
    for (int i = 0; i < count; i++)
        axial[i] = ics_dot(b[i], self->centre.l);
    return ICS_OK;
}

/* Raises `best`, which is of the axial field times `sign`, by searching from one sample. */
static ics_code climb(const sphere *self, int start, double sign, double *best)
{
    ics_point place = self->directions[start];
    double height = sign * self->axial[start], step = ICS_PI / LONGITUDES;
    for (int round = 0; round < ROUNDS; round++, step /= 2) {
        ics_point beside[NEIGHBOURS];
        double axial[NEIGHBOURS];
        for (int k = 0; k < NEIGHBOURS; k++)
            beside[k] = tilted(place, cos(step), 2 * ICS_PI * k / NEIGHBOURS);
        ICS_TRY(sample(self, beside, NEIGHBOURS, axial));
        for (int k = 0; k < NEIGHBOURS; k++)
            if (sign * axial[k] > height) {
                height = sign * axial[k];
                place = beside[k];
            }
    }
    *best = ics_max(*best, height);
    return ICS_OK;
}

/* The largest of the axial field times `sign`. */
static ics_code find_extreme(const sphere *self, double sign, double range, double *best)
{
    const double same_hill = cos(3 * ICS_PI / LONGITUDES);
    bool is_covered[SPHERE_POINTS] = {false};
    *best = -HUGE_VAL;
    for (int starts = 0; starts < MOST_STARTS; starts++) {
        int start = -1;
        for (int i = 0; i < SPHERE_POINTS; i++)
            if (!is_covered[i] && (start < 0 || sign * self->axial[i] > sign * self->axial[start]))
                start = i;
        if (start < 0 || sign * self->axial[start] + MOST_MISSED * range < *best)
            break;
        ICS_TRY(climb(self, start, sign, best));
        for (int i = 0; i < SPHERE_POINTS; i++)
            is_covered[i] |= ics_dot(self->directions[i], self->directions[start]) > same_hill;
    }
    return ICS_OK;
}

static ics_code report_in_space(const ics_state *state, ics_result *result)
{
    sphere self = {state, .centre = ics_centre_in_space(&state->device)};
    double cosines[LATITUDES], weights[LATITUDES], mean = 0, lowest = HUGE_VAL, highest = -HUGE_VAL;
    ics_gauss_rule(LATITUDES, cosines, weights);
    for (int i = 0; i < GRID_POINTS; i++)
        self.directions[i] = tilted(self.centre.l, cosines[i / LONGITUDES], 2 * ICS_PI * i / LONGITUDES);
    self.directions[GRID_POINTS] = self.centre.l;
    self.directions[GRID_POINTS + 1] = ics_scaled(-1, self.centre.l);
    ICS_TRY(sample(&self, self.directions, SPHERE_POINTS, self.axial));
    for (int i = 0; i < GRID_POINTS; i++) {
        mean += weights[i / LONGITUDES] / (2 * LONGITUDES) * self.axial[i];
        lowest = ics_min(lowest, self.axial[i]);
        highest = ics_max(highest, self.axial[i]);
    }
    double upwards, downwards;
    ICS_TRY(find_extreme(&self, 1, highest - lowest, &upwards));
    ICS_TRY(find_extreme(&self, -1, highest - lowest, &downwards));
    result->homogeneity = (upwards + downwards) / fabs(mean);
    return ICS_OK;
}

ics_code ics_report_homogeneity(const ics_state *state, ics_result *result)
{
    if (!(state->setting.c->dsv > 0))
        return ICS_OK;
    return state->field->stations ? report_in_space(state, result) : report_round(state, result);
}
