/* Triangles of second order. */
#ifndef ICS_MODEL_MESH_H
#define ICS_MODEL_MESH_H

#include "model/case.h"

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

#endif
