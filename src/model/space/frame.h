/* Points in space, and the frame that a winding carries along its curve. */
#ifndef ICS_MODEL_SPACE_FRAME_H
#define ICS_MODEL_SPACE_FRAME_H

#include "model/case.h"

#include <math.h>

static inline ics_point ics_add(ics_point a, double scale, ics_point b)
{
    return (ics_point){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

static inline ics_point ics_scaled(double scale, ics_point a)
{
    return (ics_point){scale * a.x, scale * a.y, scale * a.z};
}

static inline double ics_dot(ics_point a, ics_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline ics_point ics_cross(ics_point a, ics_point b)
{
    return (ics_point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double ics_length(ics_point a)
{
    return sqrt(ics_dot(a, a));
}

static inline ics_point ics_unit(ics_point a)
{
    return ics_scaled(1 / ics_length(a), a);
}

/* The unit vectors t, n and l = t x n are a cross-section's x, y and z. Current runs along l. */
typedef struct {
    ics_point at, t, n, l;
    ics_point d_at, d_t, d_n; /* their derivatives along the curve's parameter */
} ics_frame;

/* A vector's components along t, n and l. */
static inline ics_point ics_along_frame(const ics_frame *frame, ics_point v)
{
    return (ics_point){ics_dot(v, frame->t), ics_dot(v, frame->n), ics_dot(v, frame->l)};
}

/* Where a point of the cross-section is. */
static inline ics_point ics_in_frame(const ics_frame *frame, ics_vector place)
{
    return ics_add(ics_add(frame->at, place.x, frame->t), place.y, frame->n);
}

/* Its derivative along the curve's parameter. */
static inline ics_point ics_velocity(const ics_frame *frame, ics_vector place)
{
    return ics_add(ics_add(frame->d_at, place.x, frame->d_t), place.y, frame->d_n);
}

#endif
