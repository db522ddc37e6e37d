#include "model/geometry/placing.h"

#include "base/numeric.h"
#include "model/geometry/outline.h"

#include <math.h>

static void place_stack(const ics_geometry *cable, int count, double x, ics_placed_tape *tapes)
{
    for (int i = 0; i < count; i++) {
        const double y = count > 1 ? (i - (count - 1) / 2.0) * cable->pitch : 0;
        tapes[i] = (ics_placed_tape){{x, y}, {1, 0}, cable->width, cable->thickness};
    }
}

/* A helix has no one cross-section, so only the tapes' sizes and radii mean anything. */
static void place_layers(const ics_geometry *cable, ics_placed_tape *tapes)
{
    for (int k = 0, s = 0; k < ics_corc_layers(cable); k++) {
        const ics_layer layer = ics_corc_layer(cable, k);
        for (int i = 0; i < layer.tapes; i++)
            tapes[s++] = (ics_placed_tape){
                {2 * i * cable->width, layer.radius}, {1, 0}, cable->width, cable->thickness};
    }
}

static void place_cable(const ics_geometry *cable, ics_placed_tape *tapes)
{
    if (cable->type == ICS_CORC) {
        place_layers(cable, tapes);
    } else if (cable->type == ICS_STACK) {
        place_stack(cable, cable->strands, 0, tapes);
    } else if (cable->type == ICS_ROEBEL) {
        const int left = (cable->strands + 1) / 2;
        const double x = (cable->width + cable->gap) / 2;
        place_stack(cable, left, -x, tapes);
        place_stack(cable, cable->strands - left, x, tapes + left);
    } else {
        for (int i = 0; i < ics_cable_strands(cable); i++) {
            const ics_tape given = ics_cable_tape(cable, i);
            tapes[i] =
                (ics_placed_tape){.centre = {given.x, given.y},
                                  .width = isnan(given.width) ? cable->width : given.width,
                                  .thickness = isnan(given.thickness) ? cable->thickness : given.thickness};
            ics_sincos_degrees(given.angle, &tapes[i].along.y, &tapes[i].along.x);
        }
    }
}

/* Moves a point of the cable to a turn, counted through all the pancakes. */
static ics_vector wound(const ics_winding *winding, int turns_before, double innermost, ics_vector point)
{
    const ics_geometry *coil = winding->coil;
    const int turn = turns_before % coil->turns, pancake = turns_before / coil->turns;
    if (coil->pancakes > 1)
        point.x += (pancake - (coil->pancakes - 1) / 2.0) * coil->pancake_pitch;
    return (ics_vector){point.x + winding->x,
                        point.y - innermost + coil->inner_radius + (turn ? turn * coil->turn_pitch : 0)};
}

static void centre_pack(const ics_geometry *coil, int count, ics_placed_tape *tapes)
{
    const ics_box box = ics_tapes_box(tapes, count);
    for (int s = count * coil->turns * coil->pancakes - 1; s >= 0; s--) {
        const int turn = s / count % coil->turns, pancake = s / count / coil->turns;
        tapes[s] = tapes[s % count];
        tapes[s].centre.x -= (box.low.x + box.high.x) / 2;
        tapes[s].centre.y -= (box.low.y + box.high.y) / 2;
        if (coil->pancakes > 1)
            tapes[s].centre.x += (pancake - (coil->pancakes - 1) / 2.0) * coil->pancake_pitch;
        if (coil->turns > 1)
            tapes[s].centre.y += (turn - (coil->turns - 1) / 2.0) * coil->turn_pitch;
    }
}

void ics_place_tapes(const ics_winding *winding, ics_placed_tape *tapes)
{
    const int count = ics_cable_strands(winding->cable);
    place_cable(winding->cable, tapes);
    if (!winding->coil)
        return;
    if (winding->coil->type == ICS_PATH) {
        centre_pack(winding->coil, count, tapes);
        return;
    }
    double innermost = HUGE_VAL;
    for (int i = 0; i < count; i++)
        innermost = ics_min(innermost, tapes[i].centre.y);
    /* Backwards, since the first turn's tapes are the pattern. */
    for (int s = (int)ics_winding_strands(winding) - 1; s >= 0; s--) {
        tapes[s] = tapes[s % count];
        tapes[s].centre = wound(winding, s / count, innermost, tapes[s].centre);
    }
}

void ics_place_shapes(const ics_winding *winding, ics_shape *shapes)
{
    const int count = winding->cable->conductor_count;
    double innermost = HUGE_VAL;
    for (int i = 0; i < count && winding->coil; i++)
        innermost = ics_min(innermost, ics_shape_centroid(&winding->cable->conductors[i]).y);
    for (int s = 0; s < (int)ics_winding_strands(winding); s++) {
        shapes[s] = winding->cable->conductors[s % count];
        ics_vector centre = {shapes[s].x, shapes[s].y};
        centre = winding->coil ? wound(winding, s / count, innermost, centre) : centre;
        shapes[s].x = centre.x;
        shapes[s].y = centre.y;
    }
}
