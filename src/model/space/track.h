/* The frame of a `path`, tabulated at even steps of length. */
#ifndef ICS_MODEL_SPACE_TRACK_H
#define ICS_MODEL_SPACE_TRACK_H

#include "base/arena.h"
#include "base/error.h"
#include "model/space/frame.h"

/* The rates are for each metre of the curve. */
typedef struct {
    ics_point at, t, n, l;
    ics_vector bend; /* of l, towards t and n */
    double twist;    /* of t, towards n */
} ics_track_node;

typedef struct ics_track {
    ics_track_node *nodes; /* the first is repeated at the end */
    int count;
    double length;
    double fastest; /* the most that the frame turns, in radians a metre */
} ics_track;

/* Of one of the geometry's own coils. */
ics_code ics_track_build(const ics_geometry *geometry, int coil, ics_arena *arena, ics_track *track,
                         ics_error *why);

#endif
