#include "model/geometry/symmetry.h"

#include "base/numeric.h"

#include <float.h>
#include <math.h>

static ics_vector times(ics_vector a, ics_vector b)
{
    return (ics_vector){a.x * b.x, a.y * b.y};
}

/* `reach` is the size of the coordinates, whose rounding must not hide a mirror. */
static bool same_tape(const ics_placed_tape *a, const ics_placed_tape *b, double reach)
{
    const double slack = 1e-12, distance = slack * a->width + 4 * DBL_EPSILON * reach;
    return fabs(a->centre.y - b->centre.y) < distance && fabs(a->centre.x - b->centre.x) < distance &&
           fabs(ics_across(a->along, b->along)) < slack && a->width == b->width &&
           a->thickness == b->thickness;
}

typedef struct {
    ics_vector mirror;
    int *strands, *circuits, *conductors; /* the image of each; the last two are one up, and 0 until known */
} pairing;

/* Records an image. False if there was another. */
static bool pair_once(int *image, int found)
{
    *image = *image ? *image : found + 1;
    return *image == found + 1;
}

/* Whether the two carry the same current, if all that is paired so far does. */
static bool wired_alike(const ics_device *device, int a, int b, pairing *pairs)
{
    const ics_circuit *one = ics_circuit_of(device, a), *other = ics_circuit_of(device, b);
    const ics_conductor *its = ics_conductor_of(device, a), *theirs = ics_conductor_of(device, b);
    if (device->strand[a].scale != device->strand[b].scale || one->medium != other->medium ||
        its->direction != theirs->direction || its->parallel != theirs->parallel ||
        its->circuit_count != theirs->circuit_count)
        return false;
    return !its->parallel ||
           (one->resistance == other->resistance &&
            pair_once(&pairs->circuits[device->strand[a].circuit], device->strand[b].circuit) &&
            pair_once(&pairs->conductors[one->conductor], other->conductor));
}

/* Pairs each strand with its mirror image; false if one has none. */
static bool find_partners(const ics_device *device, ics_arena *arena, pairing *pairs)
{
    const int count = device->strands;
    int *partners = pairs->strands = ICS_NEW(arena, int, count);
    pairs->circuits = ICS_ZEROED(arena, int, device->circuit_count);
    pairs->conductors = ICS_ZEROED(arena, int, device->conductor_count);
    const ics_box box = ics_tapes_box(device->tapes, count);
    const ics_vector mirror = pairs->mirror, shift = {mirror.x < 0 ? box.low.x + box.high.x : 0,
                                                      mirror.y < 0 ? box.low.y + box.high.y : 0};
    const double reach = ics_max(ics_max(-box.low.x, box.high.x), ics_max(-box.low.y, box.high.y));
    for (int i = 0; i < count && !arena->failed; i++) {
        ics_placed_tape image = device->tapes[i];
        image.centre = (ics_vector){shift.x + mirror.x * image.centre.x, shift.y + mirror.y * image.centre.y};
        image.along = times(mirror, image.along);
        /* In a regular device the partner is next to the previous one. */
        const int near = i ? partners[i - 1] : 0;
        partners[i] = -1;
        for (int step = 0; step < count && partners[i] < 0; step++) {
            const int j = (near + (step % 2 ? count - (step + 1) / 2 : step / 2)) % count;
            if (same_tape(&image, &device->tapes[j], reach))
                partners[i] = j;
        }
        if (partners[i] < 0 || !wired_alike(device, i, partners[i], pairs))
            return false;
    }
    return !arena->failed;
}

/* Gives the mirror image of a strand its entry, unless it has one, and returns its number. */
static int reflect(const ics_device *device, const pairing *pairs, int strand, ics_image *images)
{
    const int other = pairs->strands[strand];
    if (images[other].solved < 0) {
        /* A mirror turns a tape over along exactly one of its two axes. */
        const bool reversed =
            ics_along(device->tapes[other].along, times(pairs->mirror, device->tapes[strand].along)) < 0;
        images[other] = (ics_image){images[strand].solved, images[strand].reversed != reversed,
                                    images[strand].upside_down == reversed};
    }
    return other;
}

ics_code ics_find_symmetry(const ics_device *device, bool allow_x, bool allow_y, ics_arena *arena,
                           ics_symmetry *symmetry)
{
    *symmetry = (ics_symmetry){.strand = ICS_NEW(arena, int, device->strands),
                               .images = ICS_NEW(arena, ics_image, device->strands)};
    pairing in_x = {.mirror = {-1, 1}}, in_y = {.mirror = {1, -1}};
    const bool use_x = allow_x && find_partners(device, arena, &in_x);
    const bool use_y = allow_y && !device->ring && find_partners(device, arena, &in_y);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;

    ics_image *images = symmetry->images;
    for (int s = 0; s < device->strands; s++)
        images[s].solved = -1;
    for (int s = 0; s < device->strands; s++) {
        if (images[s].solved >= 0)
            continue;
        images[s] = (ics_image){.solved = symmetry->count};
        symmetry->strand[symmetry->count++] = s;
        const int beside = use_x ? reflect(device, &in_x, s, images) : s;
        if (use_y) {
            reflect(device, &in_y, s, images);
            reflect(device, &in_y, beside, images);
        }
    }
    return ICS_OK;
}

/* The first winding that it repeats. */
static int pattern_of(const ics_device *device, int w, bool allow_mirror)
{
    const ics_pack *packs = device->packs;
    int first = packs[w].original;
    while (!allow_mirror &&
           (packs[first].original != packs[w].original || packs[first].mirrored != packs[w].mirrored))
        first++;
    return first;
}

ics_code ics_find_copies(const ics_device *device, bool allow_copies, bool allow_mirror, ics_arena *arena,
                         ics_symmetry *symmetry)
{
    ICS_TRY(ics_find_symmetry(device, false, false, arena, symmetry));
    const int *firsts = device->first_strands;
    for (int w = 0; w < device->winding_count && allow_copies; w++)
        for (int s = firsts[w], other = firsts[device->packs[w].original]; s < firsts[w + 1]; s++, other++)
            allow_copies &=
                device->strand[s].scale == device->strand[other].scale &&
                ics_circuit_of(device, s)->resistance == ics_circuit_of(device, other)->resistance;
    for (int w = device->winding_count - 1; w >= 0 && allow_copies; w--) {
        const int pattern = pattern_of(device, w, allow_mirror);
        for (int s = firsts[w]; s < firsts[w + 1]; s++)
            symmetry->images[s] =
                (ics_image){firsts[pattern] + s - firsts[w],
                            device->packs[w].mirrored != device->packs[pattern].mirrored, false};
        symmetry->count = pattern == w ? symmetry->count : firsts[w];
    }
    return ICS_OK;
}
