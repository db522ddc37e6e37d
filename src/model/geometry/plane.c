#include "model/geometry/plane.h"

#include "base/numeric.h"

#include <math.h>

ics_box ics_tape_box(const ics_placed_tape *tape)
{
    const double c = fabs(tape->along.x), s = fabs(tape->along.y);
    const double dx = (c * tape->width + s * tape->thickness) / 2,
                 dy = (s * tape->width + c * tape->thickness) / 2;
    return (ics_box){{tape->centre.x - dx, tape->centre.y - dy}, {tape->centre.x + dx, tape->centre.y + dy}};
}

ics_box ics_box_union(ics_box a, ics_box b)
{
    return (ics_box){{ics_min(a.low.x, b.low.x), ics_min(a.low.y, b.low.y)},
                     {ics_max(a.high.x, b.high.x), ics_max(a.high.y, b.high.y)}};
}

ics_box ics_tapes_box(const ics_placed_tape *tapes, int count)
{
    ics_box box = ics_tape_box(tapes);
    for (int i = 1; i < count; i++)
        box = ics_box_union(box, ics_tape_box(&tapes[i]));
    return box;
}

double ics_box_gap(ics_box a, ics_box b)
{
    const double dx = ics_max(0, ics_max(a.low.x - b.high.x, b.low.x - a.high.x)),
                 dy = ics_max(0, ics_max(a.low.y - b.high.y, b.low.y - a.high.y));
    return sqrt(dx * dx + dy * dy);
}

ics_box ics_box_in_frame(const ics_placed_tape *tape, const ics_placed_tape *other)
{
    const ics_vector t = tape->along, offset = ics_minus(other->centre, tape->centre);
    return ics_tape_box(&(ics_placed_tape){{ics_along(t, offset), ics_across(t, offset)},
                                           {ics_along(t, other->along), ics_across(t, other->along)},
                                           other->width,
                                           other->thickness});
}

double ics_tapes_gap(const ics_placed_tape *a, const ics_placed_tape *b)
{
    const ics_vector half = {a->width / 2, a->thickness / 2};
    return ics_box_gap((ics_box){{-half.x, -half.y}, half}, ics_box_in_frame(a, b));
}
