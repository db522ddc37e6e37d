#include "model/geometry/device.h"

#include "base/numeric.h"
#include "model/consistency.h"
#include "model/geometry/outline.h"
#include "model/geometry/overlap.h"

#include <math.h>

static void place_stack(const ics_geometry *cable, int count, double x, ics_placed_tape *tapes)
{
    for (int i = 0; i < count; i++) {
        const double y = count > 1 ? (i - (count - 1) / 2.0) * cable->pitch : 0;
        tapes[i] = (ics_placed_tape){{x, y}, {1, 0}, cable->width, cable->thickness};
    }
}

static void place_cable(const ics_geometry *cable, ics_placed_tape *tapes)
{
    if (cable->type == ICS_STACK) {
        place_stack(cable, cable->strands, 0, tapes);
    } else if (cable->type == ICS_ROEBEL) {
        const int left = (cable->strands + 1) / 2;
        const double x = (cable->width + cable->gap) / 2;
        place_stack(cable, left, -x, tapes);
        place_stack(cable, cable->strands - left, x, tapes + left);
    } else {
        for (int i = 0; i < cable->tape_count; i++) {
            const ics_tape *given = &cable->tapes[i];
            tapes[i] =
                (ics_placed_tape){.centre = {given->x, given->y},
                                  .width = isnan(given->width) ? cable->width : given->width,
                                  .thickness = isnan(given->thickness) ? cable->thickness : given->thickness};
            ics_sincos_degrees(given->angle, &tapes[i].along.y, &tapes[i].along.x);
        }
    }
}

/* Repeats the cable, which is the first turn's tapes, through the winding. */
static ics_code wind(const ics_geometry *coil, ics_device *device, ics_error *why)
{
    ics_placed_tape *tapes = device->tapes;
    double innermost = HUGE_VAL;
    for (int i = 0; i < device->circuits; i++)
        innermost = ics_min(innermost, tapes[i].centre.y);
    for (int s = device->strands - 1; s >= 0; s--) {
        const int turn = s / device->circuits % coil->turns, pancake = s / device->circuits / coil->turns;
        tapes[s] = tapes[s % device->circuits];
        if (coil->pancakes > 1)
            tapes[s].centre.x += (pancake - (coil->pancakes - 1) / 2.0) * coil->pancake_pitch;
        tapes[s].centre.y =
            tapes[s].centre.y - innermost + coil->inner_radius + (turn ? turn * coil->turn_pitch : 0);
        device->length[s] = 2 * ICS_PI * tapes[s].centre.y;
    }
    if (ics_tapes_box(tapes, device->circuits).low.y > 0)
        return ICS_OK;
    ics_error_set(why, "the innermost turn crosses the axis: raise geometry.inner_radius");
    return ICS_BAD_GEOMETRY;
}

static ics_code check_tapes(const ics_device *device, ics_arena *arena, ics_error *why)
{
    for (int s = 0; s < device->circuits; s++)
        if (device->tapes[s].thickness > device->tapes[s].width) {
            ics_error_set(why,
                          "strand %d is thicker (%g m) than it is wide (%g m): a bare number is in metres", s,
                          device->tapes[s].thickness, device->tapes[s].width);
            return ICS_BAD_GEOMETRY;
        }
    int pair[2];
    if (ics_find_overlap(device->tapes, device->strands, 0, arena, pair)) {
        ics_error_set(why, "strands %d and %d overlap: move them apart (a pitch is from centre to centre)",
                      pair[0], pair[1]);
        return ICS_BAD_GEOMETRY;
    }
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

ics_code ics_device_build(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why)
{
    ICS_TRY(ics_check_consistency(c, why));
    const bool ring = c->geometry.type == ICS_COIL;
    *device = (ics_device){.strands = (int)ics_total_strands(c),
                           .circuits = ics_cable_strands(c),
                           .turns = ring ? c->geometry.turns : 1,
                           .pancakes = ring ? c->geometry.pancakes : 1,
                           .ring = ring};
    device->length = ICS_NEW(arena, double, device->strands);
    if (c->geometry.type != ICS_SHAPES && c->geometry.type != ICS_MESH)
        device->tapes = ICS_NEW(arena, ics_placed_tape, device->strands);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int s = 0; s < device->strands; s++)
        device->length[s] = isnan(c->sharing.length) ? 1 : c->sharing.length;
    if (ics_needs_fem(c))
        ICS_TRY(ics_check_shapes(c, arena, why));
    if (!device->tapes)
        return ICS_OK;
    place_cable(ics_cable(c), device->tapes);
    if (ring)
        ICS_TRY(wind(&c->geometry, device, why));
    return check_tapes(device, arena, why);
}
