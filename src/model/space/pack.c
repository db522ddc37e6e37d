#include "model/space/pack.h"

#include "base/numeric.h"
#include "model/space/track.h"

static ics_frame racetrack_frame(double straight, double u)
{
    /* The second half is the first, turned half round. A part includes its start. */
    const double eighths = 8 * u - (u >= 0.875 ? 8 : 0), sign = eighths < 3 ? 1 : -1,
                 part = eighths < 3 ? eighths : eighths - 4;
    if (part < 1)
        return (ics_frame){{0, 0, sign * straight * part / 2},
                           {1, 0, 0},
                           {0, sign, 0},
                           {0, 0, sign},
                           .d_at = {0, 0, sign * 4 * straight}};
    const double angle = (part - 1) * ICS_PI / 2, c = sign * cos(angle), s = sign * sin(angle);
    return (ics_frame){{0, 0, sign * straight / 2},
                       {1, 0, 0},
                       {0, c, s},
                       {0, -s, c},
                       .d_n = {0, -4 * ICS_PI * s, 4 * ICS_PI * c}};
}

/* Of the difference between two nodes, and of the slope at each. */
typedef struct {
    double rise, first, second;
} weights;

static inline ics_point blend(weights by, ics_point rise, ics_point first, ics_point second)
{
    return ics_add(ics_add(ics_scaled(by.rise, rise), by.first, first), by.second, second);
}

static inline ics_point slope_of_t(const ics_track_node *node)
{
    return ics_add(ics_scaled(node->twist, node->n), -node->bend.x, node->l);
}

static inline ics_point slope_of_n(const ics_track_node *node)
{
    return ics_add(ics_scaled(-node->twist, node->t), -node->bend.y, node->l);
}

static inline ics_point turned(const ics_pack *pack, double sign, ics_point a)
{
    const double x = sign * a.x, flip = pack->mirrored ? -sign : sign, y = flip * a.y;
    return (ics_point){pack->cosine * x - pack->sine * y, pack->sine * x + pack->cosine * y, flip * a.z};
}

ics_frame ics_pack_frame(const ics_pack *pack, double u)
{
    const ics_track *track = pack->track;
    const double sign = pack->mirrored ? -1 : 1;
    u *= sign;
    u -= floor(u);
    if (!track)
        return racetrack_frame(pack->straight, u);
    const int index = (int)ics_min(u * track->count, track->count - 1);
    const double s = u * track->count - index, r = 1 - s, step = track->length / track->count;
    /* Hermite's cubic, and its own derivative. */
    const weights value = {s * s * (3 - 2 * s), step * s * r * r, -step * s * s * r},
                  rate = {6 * s * r * track->count, track->length * r * (1 - 3 * s),
                          track->length * s * (3 * s - 2)};
    const ics_track_node *a = &track->nodes[index], *b = a + 1;
    const ics_point at = ics_add(b->at, -1, a->at), t = ics_add(b->t, -1, a->t), n = ics_add(b->n, -1, a->n),
                    ta = slope_of_t(a), tb = slope_of_t(b), na = slope_of_n(a), nb = slope_of_n(b);
    ics_frame frame;
    frame.at = turned(pack, 1, ics_add(a->at, 1, blend(value, at, a->l, b->l)));
    frame.t = turned(pack, sign, ics_add(a->t, 1, blend(value, t, ta, tb)));
    frame.n = turned(pack, 1, ics_add(a->n, 1, blend(value, n, na, nb)));
    frame.l = ics_cross(frame.t, frame.n);
    frame.d_at = turned(pack, sign, blend(rate, at, a->l, b->l));
    frame.d_t = turned(pack, 1, blend(rate, t, ta, tb));
    frame.d_n = turned(pack, sign, blend(rate, n, na, nb));
    return frame;
}
