/* A winding in three dimensions: the cross-section that its tapes have in the device, carried along a closed
 * curve. */
#ifndef ICS_MODEL_SPACE_PACK_H
#define ICS_MODEL_SPACE_PACK_H

#include "model/space/frame.h"

typedef struct {
    const struct ics_track *track; /* of a `path`, with its frame; NULL for a racetrack */
    double straight;               /* of a racetrack */
    /* Packs that run side by side all the way round, as racetracks with one `straight` do, have one
     * cross-section between them. This is the first of those. */
    int section;

    /* It is the image of this winding, or is that itself. Originals come first, then their mirror images, and
     * then the copies of both, so the windings that a symmetry leaves to solve are always the first. */
    int original;
    /* Turned half round the x axis, with the current reversed. Its point (x, y) at u is then the image of the
     * original's (-x, y) at 1 - u, and its tapes are laid out to match. */
    bool mirrored;
    double cosine, sine; /* of its turn about z, after that */
} ics_pack;

/* u runs once round from 0 to 1, and repeats beyond. Along a `path` it is in proportion to the length. On a
 * racetrack t is the x axis, `at` is on the z axis, and so a tape's y is its radius: u = 0 is the middle of
 * the straight side at +y, with l along +z, and the two arcs run from 1/8 to 3/8 and from 5/8 to 7/8. */
ics_frame ics_pack_frame(const ics_pack *pack, double u);

#endif
