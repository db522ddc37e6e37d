/* Points, boxes and tapes in the plane of a cross-section. */
#ifndef ICS_MODEL_GEOMETRY_PLANE_H
#define ICS_MODEL_GEOMETRY_PLANE_H

#include "model/case.h"

typedef struct {
    ics_vector centre;
    ics_vector along; /* the unit vector t across the width */
    double width, thickness;
} ics_placed_tape;

/* The component of v along a tape, and along its normal. */
static inline double ics_along(ics_vector t, ics_vector v)
{
    return v.x * t.x + v.y * t.y;
}

static inline double ics_across(ics_vector t, ics_vector v)
{
    return v.y * t.x - v.x * t.y;
}

/* The point at (s, n) in a tape's own frame. */
static inline ics_vector ics_on_tape(const ics_placed_tape *tape, double s, double n)
{
    return (ics_vector){tape->centre.x + s * tape->along.x - n * tape->along.y,
                        tape->centre.y + s * tape->along.y + n * tape->along.x};
}

static inline ics_vector ics_minus(ics_vector a, ics_vector b)
{
    return (ics_vector){a.x - b.x, a.y - b.y};
}

/* A vector from its components along a tape and along its normal. */
static inline ics_vector ics_from_frame(ics_vector t, ics_vector local)
{
    return (ics_vector){local.x * t.x - local.y * t.y, local.x * t.y + local.y * t.x};
}

typedef struct {
    ics_vector low, high;
} ics_box;

static inline ics_vector ics_box_sides(ics_box box)
{
    return ics_minus(box.high, box.low);
}

/* 0 for boxes that touch or overlap. */
double ics_box_gap(ics_box a, ics_box b);

ics_box ics_tape_box(const ics_placed_tape *tape);
/* The box round `other`, in the frame of `tape`. */
ics_box ics_box_in_frame(const ics_placed_tape *tape, const ics_placed_tape *other);
/* Exact for parallel or square rectangles, and otherwise too small. */
double ics_tapes_gap(const ics_placed_tape *a, const ics_placed_tape *b);
ics_box ics_box_union(ics_box a, ics_box b);
ics_box ics_tapes_box(const ics_placed_tape *tapes, int count);

#endif
