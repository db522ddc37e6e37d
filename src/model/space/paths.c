#include "model/space/paths.h"

#include "base/numeric.h"
#include "model/space/crossing.h"
#include "model/space/track.h"

static ics_code check_bends(const ics_track *track, ics_vector half, ics_error *why)
{
    const ics_track_node *worst = NULL;
    double most = 1;
    for (const ics_track_node *node = track->nodes; node < track->nodes + track->count; node++) {
        const double reach = half.x * fabs(node->bend.x) + half.y * fabs(node->bend.y);
        if (reach >= most) {
            most = reach;
            worst = node;
        }
    }
    if (!worst)
        return ICS_OK;
    const double radius = 1 / hypot(worst->bend.x, worst->bend.y);
    return ics_fail(ICS_BAD_GEOMETRY, why,
                    "the pack folds at (%.4g, %.4g, %.4g) m, where the bend's radius is %.3g m and the pack "
                    "reaches %.3g m into it: ease the bend, or make the pack smaller",
                    worst->at.x, worst->at.y, worst->at.z, radius, most * radius);
}

/* By symmetry, any crossing has an image that involves an original. */
static ics_code check_apart(const ics_pack *packs, int originals, int count, ics_vector half, ics_error *why)
{
    ics_point at;
    for (int a = 0; a < originals; a++)
        for (int b = a; b < count; b++) {
            if (packs[b].original < a || !ics_find_crossing(&packs[a], &packs[b], half, &at))
                continue;
            if (a == b)
                return ics_fail(ICS_BAD_GEOMETRY, why,
                                "the pack of coil %d crosses itself near (%.4g, %.4g, %.4g) m: open the "
                                "path, or make the pack smaller",
                                a, at.x, at.y, at.z);
            return ics_fail(ICS_BAD_GEOMETRY, why,
                            "the packs of coils %d and %d%s cross near (%.4g, %.4g, %.4g) m: move them "
                            "apart, or make the pack smaller",
                            a, b,
                            b < originals       ? ""
                            : packs[b].mirrored ? " (a mirror image)"
                                                : " (a copy)",
                            at.x, at.y, at.z);
        }
    return ICS_OK;
}

ics_code ics_lay_paths(const ics_case *c, ics_box section, ics_arena *arena, ics_pack *packs, ics_error *why)
{
    const ics_geometry *geometry = &c->geometry;
    const int originals = ics_path_coils(geometry), count = ics_winding_count(c),
              period = originals * (1 + geometry->stellarator_symmetry);
    ics_track *tracks = ICS_NEW(arena, ics_track, originals);
    if (!tracks)
        return ICS_OUT_OF_MEMORY;
    for (int w = 0; w < originals; w++) {
        ics_code code = ics_track_build(geometry, w, arena, &tracks[w], why);
        code = code ? code : check_bends(&tracks[w], section.high, why);
        if (code && originals > 1)
            ics_error_prefix(why, "geometry.path, coil %d: ", w);
        else if (code)
            ics_error_prefix(why, "geometry.path: ");
        ICS_TRY(code);
    }
    for (int w = 0; w < count; w++) {
        packs[w] = (ics_pack){.track = &tracks[w % originals],
                              .section = w,
                              .original = w % originals,
                              .mirrored = w % period >= originals};
        ics_sincos_degrees(360.0 * (w - w % period) / count, &packs[w].sine, &packs[w].cosine);
    }
    return check_apart(packs, originals, count, section.high, why);
}

void ics_measure_tapes(const ics_pack *pack, const ics_placed_tape *tapes, int count, double *lengths)
{
    /* Two Gauss points a step follow the table's cubics across a jump in curvature. */
    const int steps = pack->track->count;
    memset(lengths, 0, (size_t)count * sizeof *lengths);
    for (int i = 0; i < steps; i++)
        for (int side = -1; side <= 1; side += 2) {
            const ics_frame frame = ics_pack_frame(pack, (i + 0.5 + side / sqrt(12)) / steps);
            for (int s = 0; s < count; s++)
                lengths[s] += ics_length(ics_velocity(&frame, tapes[s].centre));
        }
    for (int s = 0; s < count; s++)
        lengths[s] /= 2 * steps;
}
