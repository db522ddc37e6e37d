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

/* The share of the tolerance that is left to the domain's edge, and to the shape of curves. */
#define FEM_GEOMETRY_SHARE 0.03

#endif
