#include "field/packs/approach.h"

#include "base/numeric.h"
#include "model/space/pack.h"

/* Another curve is first seen as a polygon of so many sides. */
enum { SIDES = 64, PROJECTIONS = 5 };

/* A step along the curve is a share of the distance to the nearest other, within these shares of the curve.
 */
static const double STEP_OF_DISTANCE = 0.4, LONGEST_STEP = 1.0 / 128, SHORTEST_STEP = 2e-5;

/* From this many of its sizes away, a pack's field is a thousandth or two of that on a pack like it. */
static const double OUT_OF_REACH = 100;

/* The cells that bends ask for already follow a field that changes at this rate, in radians a round. */
static const double FOLLOWED_ANYWAY = 15;

/* The field's peak at a crossing is narrower than that in a bend, so it counts for more. */
static const double CROSSING_WEIGHT = 2;

/* The middle of a winding's cross-section, along its curve. */
typedef struct {
    const ics_pack *pack;
    ics_vector middle;
    double size;
} line;

typedef struct {
    line own, other;
    ics_point corners[SIDES + 1]; /* of the other */
    ics_point centre;             /* of a ball round those */
    double radius;
    ics_point seen; /* the other's nearest point, in the own frame, at the last step */
    bool was_seen;
} neighbour;

static line line_of(const ics_device *device, int winding)
{
    const int first = device->first_strands[winding];
    const ics_box box = ics_strands_box(device, first, device->first_strands[winding + 1] - first);
    const ics_vector sides = ics_box_sides(box);
    return (line){
        &device->packs[winding], {box.low.x + sides.x / 2, box.low.y + sides.y / 2}, hypot(sides.x, sides.y)};
}

static ics_point point_on(const line *of, double place)
{
    const ics_frame frame = ics_pack_frame(of->pack, place);
    return ics_in_frame(&frame, of->middle);
}

/* Of the windings in a section, the one that lies nearest to another line. */
static line nearest_in_section(const ics_device *device, int section, const line *other)
{
    line best = line_of(device, section);
    for (int w = section + 1; w < device->winding_count && device->space == ICS_RACETRACKS; w++) {
        if (device->packs[w].section != section)
            continue;
        const line each = line_of(device, w);
        if (fabs(each.middle.x - other->middle.x) < fabs(best.middle.x - other->middle.x))
            best = each;
    }
    return best;
}

static void outline(neighbour *self)
{
    for (int k = 0; k <= SIDES; k++) {
        self->corners[k] = point_on(&self->other, (double)k / SIDES);
        self->centre = ics_add(self->centre, 1.0 / (SIDES + 1), self->corners[k]);
    }
    for (int k = 0; k < SIDES; k++)
        self->radius = ics_max(self->radius, ics_length(ics_add(self->corners[k], -1, self->centre)));
}

/* A path's own stretch round a place is no neighbour. Another part of it is, once the way there along the
 * curve is several times the distance. */
static bool is_own_stretch(const neighbour *self, double place, double other_place, double distance)
{
    if (self->other.pack != self->own.pack)
        return false;
    const double apart = fabs(remainder(other_place - place, 1)),
                 length = ics_length(ics_pack_frame(self->own.pack, place).d_at);
    return apart < 2.0 / SIDES || apart * length < 4 * distance;
}

/* The place on the other line that is nearest to a point at `place` on the own one; NaN if it has none. */
static double nearest_place(const neighbour *self, double place, ics_point point)
{
    double least = HUGE_VAL, found = NAN;
    for (int k = 0; k < SIDES; k++) {
        const ics_point side = ics_add(self->corners[k + 1], -1, self->corners[k]),
                        offset = ics_add(point, -1, self->corners[k]);
        const double along = ics_clamp(ics_dot(offset, side) / (ics_dot(side, side) + 1e-300), 0, 1),
                     distance = ics_length(ics_add(offset, -along, side));
        if (distance < least && !is_own_stretch(self, place, (k + along) / SIDES, distance)) {
            least = distance;
            found = (k + along) / SIDES;
        }
    }
    const double start = found;
    for (int pass = 0; pass < PROJECTIONS && !isnan(start); pass++) {
        const ics_frame frame = ics_pack_frame(self->other.pack, found);
        const ics_point velocity = ics_velocity(&frame, self->other.middle),
                        offset = ics_add(point, -1, ics_in_frame(&frame, self->other.middle));
        found += ics_dot(offset, velocity) / (ics_dot(velocity, velocity) + 1e-300);
        found = ics_clamp(found, start - 1.0 / SIDES, start + 1.0 / SIDES);
    }
    /* One that slid as far as it may is on its way to the own stretch, and is no nearest point. */
    return fabs(found - start) < 0.999 / SIDES ? found : NAN;
}

/* Returns the demand of one neighbour since the last step, and shortens `step` to what it needs next. */
static double look_at(neighbour *self, double place, double *step)
{
    const ics_frame frame = ics_pack_frame(self->own.pack, place);
    const ics_point point = ics_in_frame(&frame, self->own.middle);
    const double size = (self->own.size + self->other.size) / 2,
                 speed = ics_length(ics_velocity(&frame, self->own.middle)) + 1e-300,
                 to_ball = ics_length(ics_add(point, -1, self->centre)) - self->radius,
                 other_place = to_ball < OUT_OF_REACH * size ? nearest_place(self, place, point) : NAN;
    const bool was_seen = self->was_seen;
    if (!(self->was_seen = !isnan(other_place)))
        return 0;
    const ics_point offset = ics_add(point_on(&self->other, other_place), -1, point), before = self->seen;
    self->seen = ics_along_frame(&frame, offset);
    const double distance = hypot(ics_length(offset), size / 4),
                 moved = ics_length(ics_add(self->seen, -1, before)) / distance,
                 weight = sqrt(ics_min(1, 2 * size / distance));
    *step = ics_min(*step, STEP_OF_DISTANCE * distance / speed);
    /* The nearest point may jump to another part of the curve, which the field does not. */
    return was_seen && distance < OUT_OF_REACH * size && moved < 1 ? weight * moved : 0;
}

static int list_neighbours(const ics_device *device, int section, neighbour *neighbours)
{
    int count = 0;
    for (int w = 0; w < device->winding_count; w++) {
        if (device->packs[w].section == section && device->space == ICS_RACETRACKS)
            continue;
        neighbour *next = &neighbours[count++];
        *next = (neighbour){.other = line_of(device, w)};
        next->own = nearest_in_section(device, section, &next->other);
        outline(next);
    }
    return count;
}

bool ics_find_approaches(const ics_device *device, int section, ics_arena *arena, ics_approaches *found)
{
    ics_arena scratch = {0};
    neighbour *neighbours = ICS_NEW(&scratch, neighbour, device->winding_count);
    const int count = neighbours ? list_neighbours(device, section, neighbours) : 0;
    const double end = device->space == ICS_RACETRACKS ? 0.25 : 1;
    *found = (ics_approaches){NULL, 0};
    size_t room = 0;
    ics_mark last = {0, 0};
    for (double place = 0; neighbours && last.place < end;) {
        double step = count ? LONGEST_STEP : end, most = 0;
        for (int k = 0; k < count; k++)
            most = ics_max(most, look_at(&neighbours[k], place, &step));
        last = (ics_mark){place, last.demand + CROSSING_WEIGHT *
                                                   ics_max(0, most - FOLLOWED_ANYWAY * (place - last.place))};
        if (!(found->marks = ics_arena_grow(arena, found->marks, found->count, &room, sizeof last)))
            break;
        found->marks[found->count++] = last;
        /* A racetrack's speed jumps at each eighth, so no step passes one. */
        const double next_eighth = (floor(8 * place) + 1) / 8;
        place = ics_min(next_eighth, place + ics_max(step, SHORTEST_STEP));
    }
    ics_arena_free(&scratch);
    return neighbours && !arena->failed;
}

double ics_approach_demand(const ics_approaches *approaches, double place)
{
    const ics_mark *low = approaches->marks, *high = low + approaches->count - 1;
    if (place >= high->place)
        return high->demand;
    while (high - low > 1) {
        const ics_mark *middle = low + (high - low) / 2;
        if (middle->place <= place)
            low = middle;
        else
            high = middle;
    }
    return low->demand + (high->demand - low->demand) * (place - low->place) / (high->place - low->place);
}
