/* The isoparametric second-order triangle. Places in it are (u, v), with corners at (0, 0), (1, 0) and (0,
 * 1). */
#ifndef ICS_FIELD_FEM_ELEMENT_H
#define ICS_FIELD_FEM_ELEMENT_H

#include "model/geometry/mesh.h"

enum { FEM_POINTS = 6 };

/* A rule of degree 4, whose weights add up to 1. */
extern const ics_vector fem_places[FEM_POINTS];
extern const double fem_weights[FEM_POINTS];

/* Where the six nodes are. */
extern const ics_vector fem_nodes[6];

/* The nodes of the parent that are the corners of each of its four children. */
extern const int fem_children[4][3];

void fem_shapes(ics_vector place, double shapes[6]);

/* The place in the parent of a place in a child. */
ics_vector fem_in_parent(int child, ics_vector place);

typedef struct {
    ics_vector at;
    ics_vector along_u, along_v; /* the derivatives of `at` */
    double area;                 /* of a straight triangle with those derivatives; negative if turned over */
} fem_mapping;

fem_mapping fem_map(const ics_mesh *mesh, const ics_triangle *triangle, ics_vector place);

typedef struct {
    double area, volume; /* the second has a factor of the radius in a ring */
    ics_vector curl[6];  /* B for a unit potential at each node */
} fem_sample;

fem_sample fem_sample_at(const ics_mesh *mesh, const ics_triangle *triangle, ics_vector place, double weight,
                         bool ring);

/* The corner values of the plane that best fits values at the rule's places. */
void fem_fit_plane(const double values[FEM_POINTS], double corners[3]);

#endif
