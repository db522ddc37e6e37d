#include "solve/results/fields/probes.h"

#include "base/numeric.h"
#include "solve/results/fields/depth.h"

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

/* How far sheets may get the field wrong at a place in a strand's own frame, in tesla. They are right outside
 * the film, and nearly so halfway through it. */
static double doubt_in_film(const ics_state *state, int strand, ics_vector place)
{
    const ics_field *field = state->field;
    const ics_placed_tape *tape = &state->device.tapes[strand];
    const double inside_edge = tape->width / 2 - fabs(place.x), depth = fabs(place.y) / tape->thickness;
    const bool is_at_edge = fabs(inside_edge) < tape->thickness / 2 && depth < 1;
    if (!is_at_edge && !(inside_edge > 0 && depth < 0.499))
        return 0;
    const ics_image image = state->symmetry.images[strand];
    const size_t g = (size_t)image.solved, nodes = ics_sheet_nodes(field);
    size_t node = field->first[g] + (field->first[g + 1] - field->first[g]) / nodes / 2 * nodes;
    const size_t last = node + nodes - 1;
    while (node < last && field->locate(field, node).x < (image.reversed ? -place.x : place.x))
        node++;
    const ics_column column = {{state->bpar[node], state->bperp[node], 0},
                               field->spread[node] * state->j[node]};
    if (is_at_edge || depth > 1e-3)
        return column.range / 2;
    /* Where Jc changes through the film, Bpar is a parabola, whose middle is 1.5 times as far out as its
     * mean. */
    double jc;
    ics_depth_means means;
    ics_means_through_sheet(state, ics_law_of(state, g), 1, &column, &jc, &means);
    return 1.5 * fabs(means.bpar - column.b.x);
}

static bool is_known_at(const ics_state *state, ics_vector place, double field)
{
    const double allowed = ics_field_accuracy(state->setting.c->solver.tolerance) * field;
    for (int strand = 0; state->field->spread && strand < state->device.strands; strand++) {
        const ics_placed_tape *tape = &state->device.tapes[strand];
        const ics_vector offset = ics_minus(place, tape->centre),
                         local = {ics_along(tape->along, offset), ics_across(tape->along, offset)};
        if (fabs(local.y) < tape->thickness && doubt_in_film(state, strand, local) > allowed)
            return false;
    }
    return true;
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
    for (size_t i = 0; i < count; i++) {
        const double field = ics_max(hypot(result->probe_bx[i], result->probe_by[i]), 1e-3 * result->b_max);
        if (!is_known_at(state, (ics_vector){x[i], y[i]}, field))
            result->probe_bx[i] = result->probe_by[i] = result->probe_bz[i] = NAN;
    }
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
