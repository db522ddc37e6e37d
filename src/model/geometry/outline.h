/* The edges of shapes, and what can be wrong with them. */
#ifndef ICS_MODEL_GEOMETRY_OUTLINE_H
#define ICS_MODEL_GEOMETRY_OUTLINE_H

#include "base/arena.h"
#include "base/error.h"
#include "model/geometry/plane.h"

/* A curved shape is stood for by an inscribed polygon. */
int ics_outline_corners(const ics_shape *shape);
ics_vector ics_outline_corner(const ics_shape *shape, int corner);
ics_box ics_shape_box(const ics_shape *shape);
ics_vector ics_shape_centroid(const ics_shape *shape);

/* Refuses polygons that cross themselves or have no area, and conductors that overlap. */
ics_code ics_check_shapes(const ics_case *c, const ics_shape *conductors, int count, ics_arena *arena,
                          ics_error *why);

#endif
