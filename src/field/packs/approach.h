/* Where a winding passes close to another, or to itself, the field on it changes over their distance. That
 * may be far less than any bend's radius, so those places need cells of their own. */
#ifndef ICS_FIELD_PACKS_APPROACH_H
#define ICS_FIELD_PACKS_APPROACH_H

#include "base/arena.h"
#include "model/geometry/device.h"

/* Up to a place in the curve's parameter: the radians of a bend that would change the field as much. */
typedef struct {
    double place, demand;
} ics_mark;

/* Over all of a path, or the first quarter of a racetrack. The marks are in rising order. */
typedef struct {
    ics_mark *marks;
    size_t count;
} ics_approaches;

/* Of the windings that have one cross-section. The marks are the arena's. False when memory runs out. */
bool ics_find_approaches(const ics_device *device, int section, ics_arena *arena, ics_approaches *found);

/* The demand up to any place. */
double ics_approach_demand(const ics_approaches *approaches, double place);

#endif
