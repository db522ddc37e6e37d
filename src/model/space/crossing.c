#include "model/space/crossing.h"

#include "base/numeric.h"
#include "model/space/track.h"

typedef struct {
    ics_vector half;
    double reach;      /* to a corner of the section */
    double finest;     /* the length at which a stretch counts as straight */
    double neighbours; /* in one pack, sections closer than this along the curve are not compared */
    ics_point *place;
} search;

typedef struct {
    const ics_pack *pack;
    double u, span; /* its middle, and its share of the curve */
    ics_frame frame;
} stretch;

typedef struct {
    ics_point axis[3];
    double half[3];
} box;

static stretch stretch_of(const ics_pack *pack, double u, double span)
{
    return (stretch){pack, u, span, ics_pack_frame(pack, u)};
}

static double length_of(const stretch *part)
{
    return part->span * part->pack->track->length;
}

/* It holds all of a long stretch. A short one's is a little small, so that packs may touch. */
static box box_of(const search *self, const stretch *part, bool one_pack)
{
    const ics_track *track = part->pack->track;
    const ics_frame *frame = &part->frame;
    const double along = length_of(part) / 2;
    box made = {{frame->t, frame->n, frame->l}, {0.99 * self->half.x, 0.99 * self->half.y, along}};
    if (2 * along > self->finest) {
        const double turn = along * track->fastest, swing = self->reach * ics_min(turn, 2);
        made.half[0] += swing + along * ics_min(turn / 2, 1);
        made.half[1] += swing + along * ics_min(turn / 2, 1);
        made.half[2] += swing;
    } else if (one_pack) { /* sections crowd together on the inside of a bend */
        made.half[2] *= 1 - (self->half.x * fabs(ics_dot(frame->d_t, frame->l)) +
                             self->half.y * fabs(ics_dot(frame->d_n, frame->l))) /
                                track->length;
    }
    return made;
}

static bool separates(ics_point axis, ics_point offset, const box *a, const box *b)
{
    double room = fabs(ics_dot(axis, offset));
    for (int i = 0; i < 3; i++)
        room -= a->half[i] * fabs(ics_dot(axis, a->axis[i])) + b->half[i] * fabs(ics_dot(axis, b->axis[i]));
    return room > 0;
}

static bool boxes_meet(ics_point offset, const box *a, const box *b)
{
    for (int i = 0; i < 3; i++)
        if (separates(a->axis[i], offset, a, b) || separates(b->axis[i], offset, a, b))
            return false;
    for (int i = 0; i < 9; i++)
        if (separates(ics_cross(a->axis[i / 3], b->axis[i % 3]), offset, a, b))
            return false;
    return true;
}

/* Halves the longer of the two until they are seen to be apart, or are both short. */
static bool meet(const search *self, const stretch *a, const stretch *b)
{
    if (length_of(a) < length_of(b))
        return meet(self, b, a);
    const ics_point offset = ics_add(b->frame.at, -1, a->frame.at);
    const double spread = (length_of(a) + length_of(b)) / 2;
    const bool one_pack = a->pack == b->pack, is_short = length_of(a) <= self->finest;
    if (ics_length(offset) > spread + 2 * self->reach ||
        (one_pack && fabs(remainder(a->u - b->u, 1)) * a->pack->track->length + spread <= self->neighbours))
        return false;
    /* The box of a stretch that turns far says no more than its sphere. */
    if (is_short || length_of(a) * a->pack->track->fastest < 4) {
        const box one = box_of(self, a, one_pack), other = box_of(self, b, one_pack);
        if (!boxes_meet(offset, &one, &other))
            return false;
    }
    if (is_short) {
        *self->place = ics_add(a->frame.at, 0.5, offset);
        return true;
    }
    for (int side = -1; side <= 1; side += 2) {
        const stretch part = stretch_of(a->pack, a->u + side * a->span / 4, a->span / 2);
        if (meet(self, &part, b))
            return true;
    }
    return false;
}

bool ics_find_crossing(const ics_pack *a, const ics_pack *b, ics_vector half, ics_point *place)
{
    const double reach = hypot(half.x, half.y), fastest = ics_max(a->track->fastest, b->track->fastest),
                 finest = ics_max(ics_min(reach / 8, 0.05 / fastest),
                                  ics_max(a->track->length, b->track->length) / 65536);
    const search self = {half, reach, finest, ics_max(ics_max(2 * reach, 1.5 / fastest), 4 * finest), place};
    const stretch one = stretch_of(a, 0.5, 1), other = stretch_of(b, 0.5, 1);
    return meet(&self, &one, &other);
}
