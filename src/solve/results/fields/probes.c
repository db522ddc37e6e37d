#include "solve/results/fields/probes.h"

#include "base/numeric.h"

#include <math.h>

/* The ring formulas divide by the radius. So the axial field is taken no nearer the axis than the first share
 * of the innermost radius, and within the second the radial field, which is odd, is scaled down from there.
 */
static const double AXIAL_REACH = 1e-6, RADIAL_REACH = 5e-3;

static ics_code sum_fields(const ics_state *state, ics_points points, bool is_map, double *bx, double *by)
{
    ics_field *field = state->field;
    ICS_TRY((is_map && field->map ? field->map : field->probe)(
        field, state->j, ics_applied_in_phase(state, 0), points, bx, by));
    ics_add_background(state->setting.c, state->setting.work, points, bx, by);
    return ICS_OK;
}

static double innermost_radius(const ics_state *state)
{
    const ics_applied_field *applied = &state->setting.c->field;
    double radius = HUGE_VAL;
    for (int w = 0; w < state->device.winding_count; w++)
        radius = ics_min(radius, state->device.windings[w].coil->inner_radius);
    for (int i = 0; i < applied->coil_count; i++)
        radius = ics_min(radius, applied->coils[i].inner_radius);
    return radius;
}

static ics_code field_at(const ics_state *state, ics_points points, bool is_map, double *bx, double *by)
{
    if (!state->device.ring)
        return sum_fields(state, points, is_map, bx, by);
    const double innermost = innermost_radius(state), reach = RADIAL_REACH * innermost;
    const size_t most = 2 * points.count;
    double *x = ICS_NEW(&state->setting.work->arena, double, 4 * most), *y = x + most, *axial = y + most,
           *radial = axial + most;
    if (!x)
        return ICS_OUT_OF_MEMORY;
    size_t count = 0;
    for (size_t i = 0; i < points.count; i++)
        for (int twin = 0; twin <= (points.y[i] > 0 && points.y[i] < reach); twin++, count++) {
            x[count] = points.x[i];
            y[count] = twin ? reach : ics_max(points.y[i], AXIAL_REACH * innermost);
        }
    ICS_TRY(sum_fields(state, (ics_points){x, y, count}, is_map, axial, radial));
    for (size_t i = 0, at = 0; i < points.count; i++, at++) {
        bx[i] = axial[at];
        at += points.y[i] > 0 && points.y[i] < reach;
        by[i] = radial[at] * ics_min(points.y[i] / reach, 1);
    }
    return ICS_OK;
}

ics_code ics_field_at(const ics_state *state, ics_points points, double *bx, double *by)
{
    return field_at(state, points, false, bx, by);
}

ics_code ics_field_map(const ics_state *state, ics_points points, double *bx, double *by)
{
    return field_at(state, points, true, bx, by);
}

ics_code ics_report_probes(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    const size_t count = (size_t)c->probe_count;
    double *x, *y, **arrays[] = {&x, &y, &result->probe_bx, &result->probe_by, &result->probe_bz};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        if (!(*arrays[i] = ICS_ZEROED(&state->setting.work->arena, double, count)))
            return ICS_OUT_OF_MEMORY;
    for (size_t i = 0; i < count; i++) {
        x[i] = c->probes[i].x;
        y[i] = state->device.ring ? hypot(c->probes[i].y, c->probes[i].z) : c->probes[i].y;
    }
    ICS_TRY(ics_field_at(state, (ics_points){x, y, count}, result->probe_bx, result->probe_by));
    for (size_t i = 0; i < count && state->device.ring; i++) {
        const double per_radius = y[i] > 0 ? result->probe_by[i] / y[i] : 0;
        result->probe_by[i] = per_radius * c->probes[i].y;
        result->probe_bz[i] = per_radius * c->probes[i].z;
    }
    result->probes = c->probe_count;
    return ICS_OK;
}

ics_code ics_report_centre(const ics_state *state, ics_result *result)
{
    if (!state->device.ring)
        return ICS_OK;
    double radial;
    return ics_field_at(state, (ics_points){&(double){0}, &(double){0}, 1}, &result->b_centre, &radial);
}
