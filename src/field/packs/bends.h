/* Where a pack bends or twists, and how sharply. That sets how finely it is cut, along and across. */
#ifndef ICS_FIELD_PACKS_BENDS_H
#define ICS_FIELD_PACKS_BENDS_H

#include "base/arena.h"
#include "model/geometry/plane.h"
#include "model/space/pack.h"

typedef struct {
    double place; /* in the curve's parameter */
    double rate;  /* at which the frame turns, in radians for a step of 1 in that */
    ics_frame frame;
} ics_bend;

typedef struct {
    ics_bend *bends; /* a path's turn by equal angles; a racetrack has one, on its arc */
    int count;
    /* Of a path, at even steps of its length and at its end: how much the field may have changed since its
     * start, as the radians of a bend that would change it as much. NULL for a racetrack. */
    double *demand;
    int steps;
    int *joints; /* the steps at whose start the rate jumps, as where an arc meets a straight; in order */
    int joint_count;
} ics_bends;

/* The arrays are the arena's. False when memory runs out. */
bool ics_find_bends(const ics_pack *pack, ics_arena *arena, ics_bends *bends);

/* The radius, in metres, of the tightest bend that a part of the cross-section goes round. */
double ics_bend_radius(const ics_bends *bends, ics_box part);

#endif
