/* What is to be meshed, and how finely. */
#ifndef ICS_FIELD_FEM_LAYOUT_H
#define ICS_FIELD_FEM_LAYOUT_H

#include "field/field.h"
#include "model/geometry/mesh.h"

/* Triangles are `size` long at the box, and grow with the distance from it. */
typedef struct {
    ics_box box;
    double size;
} fem_feature;

typedef struct {
    ics_shape *shapes; /* numbered as regions are; none for a user's mesh */
    int shape_count, conductor_count;
    const ics_mesh *given;

    fem_feature *features;
    size_t feature_count, feature_capacity;
    double finest;   /* the smallest length that the geometry has */
    int curve_sides; /* of a circle */
    ics_box domain;  /* whose edge stands for infinity */
    uint64_t fingerprint;
} fem_layout;

ics_code fem_lay_out(const ics_setting *setting, fem_layout *layout);
double fem_size_at(const fem_layout *layout, ics_vector point);

/* Not for a user's mesh. */
ics_shape fem_conductor_shape(const ics_device *device, int strand);

static inline bool fem_has_corners(const ics_shape *shape)
{
    return shape->shape == ICS_POLYGON || shape->shape == ICS_RECTANGLE;
}

/* A shape's extent over the size of the coarsest triangles at its corners. */
enum { FEM_CORNER_DIVISIONS = 40 };

/* The share of the tolerance that is left to the domain's edge, and to the shape of curves. */
#define FEM_GEOMETRY_SHARE 0.03

#endif
