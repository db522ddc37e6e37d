#include "solve/results/detail.h"

#include "base/numeric.h"
#include "model/geometry/mesh.h"
#include "model/geometry/outline.h"
#include "solve/results/probes.h"

#include <math.h>

static const double MAP_POINTS = 80000;

/* A mirror image has the same values at mirrored places, with one component of B reversed. */
static void describe_strand(const ics_state *state, int strand, ics_detail *detail, ics_box *extent)
{
    const ics_field *field = state->field;
    const ics_image image = state->symmetry.images[strand];
    const size_t first = field->first[image.solved], count = field->first[image.solved + 1] - first;
    const double along = image.reversed ? -1 : 1, across = image.upside_down ? -1 : 1;
    for (size_t i = 0; i < detail->points; i++) {
        const size_t at = (size_t)strand * detail->points + i,
                     node = first + (image.reversed ? count - 1 - i : i);
        if (i >= count) {
            for (int k = 0; k < ICS_PROFILES; k++)
                detail->profiles[k][at] = NAN;
            continue;
        }
        const ics_vector local = field->locate(field, node);
        const ics_vector place =
            state->device.tapes ? ics_on_tape(&state->device.tapes[strand], along * local.x, across * local.y)
                                : local;
        const double values[ICS_PROFILES] = {place.x,
                                             place.y,
                                             along * local.x,
                                             field->area[node],
                                             state->j[node],
                                             across * state->bpar[node],
                                             along * state->bperp[node],
                                             hypot(state->bpar[node], state->bperp[node])};
        for (int k = 0; k < ICS_PROFILES; k++)
            detail->profiles[k][at] = values[k];
        *extent = ics_box_union(*extent, (ics_box){place, place});
    }
}

/* A margin all round, and never so flat that the field between stacks cannot be seen. */
static ics_box frame(ics_box extent, bool ring)
{
    const ics_vector sides = ics_minus(extent.high, extent.low);
    const double longest = ics_max(sides.x, sides.y);
    const ics_vector margin = {ics_max(0.2 * longest, (0.7 * longest - sides.x) / 2),
                               ics_max(0.2 * longest, (0.7 * longest - sides.y) / 2)};
    ics_box box = {ics_minus(extent.low, margin), {extent.high.x + margin.x, extent.high.y + margin.y}};
    if (ring)
        box.low.y = ics_max(box.low.y, 0);
    return box;
}

static ics_code map_field(const ics_state *state, ics_box box, ics_detail *detail)
{
    ics_arena *arena = &state->setting.work->arena;
    const ics_vector sides = ics_minus(box.high, box.low);
    /* Even counts keep the points off a mirror plane, where a tape often lies. */
    detail->columns = 2 * (size_t)ceil(sqrt(MAP_POINTS * sides.x / sides.y) / 2);
    detail->rows = 2 * (size_t)ceil(sqrt(MAP_POINTS * sides.y / sides.x) / 2);
    const size_t count = detail->columns * detail->rows;
    double *x, *y, **arrays[] = {&x, &y, &detail->x, &detail->y, &detail->bx, &detail->by, &detail->b};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_NEW(arena, double, count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t row = 0, i = 0; row < detail->rows; row++)
        for (size_t column = 0; column < detail->columns; column++, i++) {
            x[i] = detail->x[column] = box.low.x + sides.x * ((double)column + 0.5) / (double)detail->columns;
            y[i] = detail->y[row] = box.low.y + sides.y * ((double)row + 0.5) / (double)detail->rows;
        }
    ICS_TRY(ics_field_at(state, (ics_points){x, y, count}, detail->bx, detail->by));
    for (size_t i = 0; i < count; i++)
        detail->b[i] = hypot(detail->bx[i], detail->by[i]);
    return ICS_OK;
}

ics_code ics_describe(const ics_state *state, ics_detail *detail)
{
    const ics_device *device = &state->device;
    ics_arena *arena = &state->setting.work->arena;
    *detail = (ics_detail){0};
    for (int g = 0; g < state->symmetry.count; g++)
        if (state->field->first[g + 1] - state->field->first[g] > detail->points)
            detail->points = state->field->first[g + 1] - state->field->first[g];
    for (int k = 0; k < ICS_PROFILES; k++)
        detail->profiles[k] = ICS_NEW(arena, double, detail->points *(size_t)device->strands);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_box extent = device->tapes ? ics_tapes_box(device->tapes, device->strands)
                                   : (ics_box){{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (int strand = 0; strand < device->strands; strand++)
        describe_strand(state, strand, detail, &extent);
    const ics_case *c = state->setting.c;
    for (int i = 0; i < c->magnetic_count && !c->geometry.mesh; i++)
        extent = ics_box_union(extent, ics_shape_box(&c->magnetic[i]));
    for (int32_t t = 0; c->geometry.mesh && t < c->geometry.mesh->triangle_count; t++) {
        const ics_vector corner = c->geometry.mesh->points[c->geometry.mesh->triangles[t].nodes[0]];
        extent = ics_box_union(extent, (ics_box){corner, corner});
    }
    return map_field(state, frame(extent, device->ring), detail);
}
