#include "model/geometry/overlap.h"

#include "base/numeric.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double start, end; /* along the axis that the tapes are sorted on */
    double side_start, side_end;
    int strand;
} extent;

static ics_placed_tape swollen(const ics_placed_tape *tapes, int strand, double swell)
{
    ics_placed_tape tape = tapes[strand];
    tape.thickness += swell * tape.width;
    return tape;
}

/* Whether one of a's two axes separates the rectangles. */
static bool separates(const ics_placed_tape *a, const ics_placed_tape *b)
{
    const double touching = 1 - 1e-7;
    const ics_vector offset = ics_minus(b->centre, a->centre);
    const double c = fabs(ics_along(a->along, b->along)), s = fabs(ics_across(a->along, b->along));
    return 2 * fabs(ics_along(a->along, offset)) >= touching * (a->width + c * b->width + s * b->thickness) ||
           2 * fabs(ics_across(a->along, offset)) >=
               touching * (a->thickness + s * b->width + c * b->thickness);
}

/* Sorts along the axis on which the tapes crowd each other least. */
static void sort_extents(const ics_placed_tape *tapes, int count, double swell, extent *extents)
{
    ics_vector covered = {0, 0};
    for (int s = 0; s < count; s++) {
        const ics_placed_tape tape = swollen(tapes, s, swell);
        const ics_box box = ics_tape_box(&tape);
        extents[s] = (extent){box.low.y, box.high.y, box.low.x, box.high.x, s};
        covered.x += box.high.x - box.low.x;
        covered.y += box.high.y - box.low.y;
    }
    const ics_box all = ics_tapes_box(tapes, count);
    if (covered.x * (all.high.y - all.low.y) < covered.y * (all.high.x - all.low.x))
        for (extent *e = extents; e < extents + count; e++)
            *e = (extent){e->side_start, e->side_end, e->start, e->end, e->strand};
    qsort(extents, (size_t)count, sizeof *extents, ics_compare_doubles);
}

bool ics_find_overlap(const ics_placed_tape *tapes, int count, double swell, ics_arena *arena, int pair[2])
{
    extent *extents = count > 1 ? ICS_NEW(arena, extent, count) : NULL;
    if (!extents)
        return false;
    sort_extents(tapes, count, swell, extents);
    const extent *end = extents + count;
    for (const extent *a = extents; a < end; a++)
        for (const extent *b = a + 1; b < end && b->start <= a->end; b++) {
            if (b->side_start > a->side_end || a->side_start > b->side_end)
                continue;
            const ics_placed_tape one = swollen(tapes, a->strand, swell),
                                  other = swollen(tapes, b->strand, swell);
            if (!separates(&one, &other) && !separates(&other, &one)) {
                pair[a->strand > b->strand] = a->strand;
                pair[a->strand < b->strand] = b->strand;
                return true;
            }
        }
    return false;
}
