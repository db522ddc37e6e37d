#include "field/packs/bends.h"

#include "base/numeric.h"
#include "model/space/track.h"

/* Most symmetries of a curve divide this. */
enum { PATH_BENDS = 96 };

/* A bend's field falls as 1 / distance along the straight beside it, so cells must grow from it by steps.
 * With this weight a circle's own turning just outweighs that of the rest of it. */
static const double AFTER_EFFECT = 0.3;

/* A corner that turns this many times faster than the mean sets Ic, and has more cells than its angle asks.
 */
static const double TIGHT_CORNER = 4, CORNER_WEIGHT = 1.25;

static ics_bend bend_at(const ics_pack *pack, double place)
{
    const ics_frame frame = ics_pack_frame(pack, place);
    const double twist = ics_dot(frame.d_t, frame.n),
                 squared = ics_dot(frame.d_t, frame.d_t) + ics_dot(frame.d_n, frame.d_n) - twist * twist;
    return (ics_bend){place, sqrt(ics_max(0, squared)), frame};
}

static void place_bends(const ics_pack *pack, const double *rates, double turning, ics_bends *bends)
{
    double turned = 0;
    for (int k = 0, step = 0; k < bends->count; k++) {
        const double wanted = turning * (k + 0.5) / bends->count;
        while (step + 1 < bends->steps && turned + rates[step] / bends->steps < wanted)
            turned += rates[step++] / bends->steps;
        bends->bends[k] = bend_at(pack, (step + 0.5) / bends->steps);
    }
}

/* What all the bends do at a place, as a rate of turning. */
static double after_effect(const ics_bends *bends, double turning, double place)
{
    double sum = 0;
    for (const ics_bend *bend = bends->bends; bend < bends->bends + bends->count; bend++) {
        const double one_way = fabs(place - bend->place), distance = ics_min(one_way, 1 - one_way);
        sum += bend->rate / (1 + bend->rate * distance);
    }
    return AFTER_EFFECT * turning / bends->count * sum;
}

/* The rate jumps where it changes by this share of itself within three steps. A smooth curve's steps are far
 * too short for that. */
static const double JUMP = 0.5;

static void find_joints(const double *rates, double turning, ics_bends *bends)
{
    for (int step = 2; step + 1 < bends->steps; step++) {
        const double before = rates[step - 2], after = rates[step + 1],
                     steepness = fabs(rates[step] - rates[step - 1]);
        const bool jumps = fabs(after - before) > JUMP * ics_max(turning, ics_max(before, after)),
                   is_steepest =
                       steepness > fabs(rates[step - 1] - before) && steepness >= fabs(after - rates[step]);
        if (jumps && is_steepest)
            bends->joints[bends->joint_count++] = step;
    }
}

static bool survey_path(const ics_pack *pack, ics_arena *arena, ics_bends *bends)
{
    /* The track's own steps are short enough to find its tightest corner. */
    const int steps = pack->track->count;
    *bends = (ics_bends){ICS_NEW(arena, ics_bend, PATH_BENDS), PATH_BENDS, ICS_NEW(arena, double, steps + 1),
                         steps, .joints = ICS_NEW(arena, int, steps)};
    double *rates = ICS_NEW(arena, double, steps);
    if (arena->failed)
        return false;
    double turning = 0;
    for (int step = 0; step < steps; step++) {
        rates[step] = bend_at(pack, (step + 0.5) / steps).rate;
        turning += rates[step] / steps;
    }
    place_bends(pack, rates, turning, bends);
    find_joints(rates, turning, bends);
    /* The mean rate stands for the field of the other coils, which may change anywhere. */
    bends->demand[0] = 0;
    for (int step = 0; step < steps; step++) {
        const double local = ics_max(rates[step], after_effect(bends, turning, (step + 0.5) / steps));
        const double of_corner = CORNER_WEIGHT * ics_max(0, rates[step] - TIGHT_CORNER * turning);
        bends->demand[step + 1] = bends->demand[step] + ((local + turning) / 2 + of_corner) / steps;
    }
    return true;
}

bool ics_find_bends(const ics_pack *pack, ics_arena *arena, ics_bends *bends)
{
    if (pack->track)
        return survey_path(pack, arena, bends);
    *bends = (ics_bends){ICS_NEW(arena, ics_bend, 1), .count = 1};
    if (bends->bends)
        *bends->bends = bend_at(pack, 0.25);
    return bends->bends;
}

double ics_bend_radius(const ics_bends *bends, ics_box part)
{
    /* Filaments crowd at a part's sides, so it is judged a quarter of the way in. */
    const ics_vector sides = ics_box_sides(part);
    double radius = HUGE_VAL;
    for (int corner = 0; corner < 4; corner++) {
        const ics_vector place = {part.low.x + sides.x * (corner & 1 ? 0.75 : 0.25),
                                  part.low.y + sides.y * (corner & 2 ? 0.75 : 0.25)};
        for (const ics_bend *bend = bends->bends; bend < bends->bends + bends->count; bend++)
            radius = ics_min(radius, ics_length(ics_velocity(&bend->frame, place)) / bend->rate);
    }
    return radius;
}
