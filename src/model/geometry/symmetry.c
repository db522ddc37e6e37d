#include "model/geometry/symmetry.h"

#include <math.h>

static ics_vector times(ics_vector a, ics_vector b)
{
    return (ics_vector){a.x * b.x, a.y * b.y};
}

static bool same_tape(const ics_placed_tape *a, const ics_placed_tape *b)
{
    const double slack = 1e-12;
    return fabs(a->centre.y - b->centre.y) < slack * a->width &&
           fabs(a->centre.x - b->centre.x) < slack * a->width &&
           fabs(ics_across(a->along, b->along)) < slack && a->width == b->width &&
           a->thickness == b->thickness;
}

static bool same_circuit(const ics_case *c, int a, int b)
{
    return ics_strand_value(&c->material.scale, a) == ics_strand_value(&c->material.scale, b) &&
           (c->sharing.type == ICS_EQUAL ||
            ics_strand_value(&c->sharing.resistance, a) == ics_strand_value(&c->sharing.resistance, b));
}

/* Pairs each strand of the cable with its mirror image; false if one has none. */
static bool find_partners(const ics_case *c, const ics_device *device, ics_vector mirror, int *partners)
{
    const int count = device->circuits;
    const ics_box box = ics_tapes_box(device->tapes, count);
    const ics_vector shift = {mirror.x < 0 ? box.low.x + box.high.x : 0,
                              mirror.y < 0 ? box.low.y + box.high.y : 0};
    for (int i = 0; i < count; i++) {
        ics_placed_tape image = device->tapes[i];
        image.centre = (ics_vector){shift.x + mirror.x * image.centre.x, shift.y + mirror.y * image.centre.y};
        image.along = times(mirror, image.along);
        /* In a regular cable the partner is next to the previous one. */
        const int near = i ? partners[i - 1] : 0;
        partners[i] = -1;
        for (int step = 0; step < count && partners[i] < 0; step++) {
            const int j = (near + (step % 2 ? count - (step + 1) / 2 : step / 2)) % count;
            if (same_tape(&image, &device->tapes[j]))
                partners[i] = j;
        }
        if (partners[i] < 0 || !same_circuit(c, i, partners[i]))
            return false;
    }
    return true;
}

/* Gives the mirror image of a strand its entry, unless it has one, and returns its number. */
static int reflect(const ics_device *device, ics_vector mirror, const int *partners, int strand,
                   ics_image *images)
{
    const int per_pancake = device->circuits * device->turns, circuit = strand % device->circuits;
    const int pancake = device->pancakes - 1 - strand / per_pancake;
    const int other = pancake * per_pancake + strand % per_pancake - circuit + partners[circuit];
    if (images[other].solved < 0) {
        /* A mirror turns a tape over along exactly one of its two axes. */
        const bool reversed =
            ics_along(device->tapes[other].along, times(mirror, device->tapes[strand].along)) < 0;
        images[other] = (ics_image){images[strand].solved, images[strand].reversed != reversed,
                                    images[strand].upside_down == reversed};
    }
    return other;
}

ics_code ics_find_symmetry(const ics_case *c, const ics_device *device, bool allow_x, bool allow_y,
                           ics_arena *arena, ics_symmetry *symmetry)
{
    *symmetry = (ics_symmetry){.strand = ICS_NEW(arena, int, device->strands),
                               .images = ICS_NEW(arena, ics_image, device->strands)};
    int *x_partners = ICS_NEW(arena, int, device->circuits),
        *y_partners = ICS_NEW(arena, int, device->circuits);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    const ics_vector x_mirror = {-1, 1}, y_mirror = {1, -1};
    const bool use_x = allow_x && find_partners(c, device, x_mirror, x_partners);
    const bool use_y = allow_y && !device->ring && find_partners(c, device, y_mirror, y_partners);

    ics_image *images = symmetry->images;
    for (int s = 0; s < device->strands; s++)
        images[s].solved = -1;
    for (int s = 0; s < device->strands; s++) {
        if (images[s].solved >= 0)
            continue;
        images[s] = (ics_image){.solved = symmetry->count};
        symmetry->strand[symmetry->count++] = s;
        const int beside = use_x ? reflect(device, x_mirror, x_partners, s, images) : s;
        if (use_y) {
            reflect(device, y_mirror, y_partners, s, images);
            reflect(device, y_mirror, y_partners, beside, images);
        }
    }
    return ICS_OK;
}
