/* Triangles of second order. */
#ifndef ICS_MODEL_GEOMETRY_MESH_H
#define ICS_MODEL_GEOMETRY_MESH_H

#include "model/geometry/plane.h"

#include <stdint.h>

/* The corners, and then the middles of the sides 01, 12 and 20. */
typedef struct {
    int32_t nodes[6];
    int32_t region;
} ics_triangle;

typedef struct ics_mesh {
    ics_vector *points;
    ics_triangle *triangles;
    int32_t point_count, triangle_count;
    uint64_t fingerprint; /* of a user's mesh */
} ics_mesh;

/* A region is a strand's number, or the count of strands plus a magnetic region's number, or this. */
enum { ICS_AIR = INT32_MAX };

/* Turns a triangle counter-clockwise. False if its corners are in line. */
static inline bool ics_triangle_orient(const ics_mesh *mesh, ics_triangle *t)
{
    const int32_t *n = t->nodes;
    const ics_vector origin = mesh->points[n[0]];
    const double area =
        ics_across(ics_minus(mesh->points[n[1]], origin), ics_minus(mesh->points[n[2]], origin));
    if (area < 0)
        *t = (ics_triangle){{n[0], n[2], n[1], n[5], n[4], n[3]}, t->region};
    return area != 0;
}

#endif
