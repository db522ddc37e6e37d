#include "model/geometry/placing.h"

#include "base/numeric.h"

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

void ics_place_tapes(const ics_winding *winding, ics_placed_tape *tapes)
{
    const ics_geometry *coil = winding->coil;
    const int count = ics_cable_strands(winding->cable);
    place_cable(winding->cable, tapes);
    if (!coil)
        return;
    double innermost = HUGE_VAL;
    for (int i = 0; i < count; i++)
        innermost = ics_min(innermost, tapes[i].centre.y);
    /* Backwards, since the first turn's tapes are the pattern. */
    for (int s = (int)ics_winding_strands(winding) - 1; s >= 0; s--) {
        const int turn = s / count % coil->turns, pancake = s / count / coil->turns;
        tapes[s] = tapes[s % count];
        if (coil->pancakes > 1)
            tapes[s].centre.x += (pancake - (coil->pancakes - 1) / 2.0) * coil->pancake_pitch;
        tapes[s].centre.x += coil->x;
        tapes[s].centre.y =
            tapes[s].centre.y - innermost + coil->inner_radius + (turn ? turn * coil->turn_pitch : 0);
    }
}
