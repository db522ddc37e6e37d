#include "model/space/strains.h"

#include "base/numeric.h"
#include "model/space/track.h"

/* A tape's run is tilted from l where the pack twists, and the change of that tilt bends it too. */
static double tilt_of(const ics_track_node *node, const ics_placed_tape *tape)
{
    return atan2(-node->twist * ics_across(tape->along, tape->centre),
                 1 - node->bend.x * tape->centre.x - node->bend.y * tape->centre.y);
}

static void strain_tape(const ics_track *track, const ics_placed_tape *tape, double *bend, double *twist)
{
    const ics_vector at = tape->centre;
    const double step = track->length / track->count;
    double before = tilt_of(&track->nodes[track->count - 1], tape), tilt = tilt_of(track->nodes, tape);
    for (const ics_track_node *node = track->nodes; node < track->nodes + track->count; node++) {
        const double ahead = 1 - node->bend.x * at.x - node->bend.y * at.y, after = tilt_of(node + 1, tape),
                     aside = -node->twist * ics_across(tape->along, at),
                     out = node->twist * ics_along(tape->along, at),
                     square = ahead * ahead + aside * aside + out * out;
        const double hard = fabs(ics_along(tape->along, node->bend) + (after - before) / (2 * step)) /
                            sqrt(square),
                     torsion = (node->twist * ahead - ics_across(tape->along, node->bend) * aside +
                                ics_along(tape->along, node->bend) * out) /
                               square;
        *bend = ics_max(*bend, hard * tape->width / 2);
        *twist = ics_max(*twist, torsion * torsion * tape->width * tape->width / 12);
        before = tilt;
        tilt = after;
    }
}

void ics_find_strains(const ics_device *device, double *bend, double *twist)
{
    *bend = *twist = device->space == ICS_PATHS ? 0 : NAN;
    for (int w = 0; device->space == ICS_PATHS && w < device->winding_count && device->packs[w].original == w;
         w++)
        for (int s = device->first_strands[w]; s < device->first_strands[w + 1]; s++)
            strain_tape(device->packs[w].track, &device->tapes[s], bend, twist);
}
