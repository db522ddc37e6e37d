/* Work on a mesh that needs no mesher. */
#ifndef ICS_FIELD_FEM_TRIANGLES_H
#define ICS_FIELD_FEM_TRIANGLES_H

#include "base/arena.h"
#include "base/error.h"
#include "model/geometry/mesh.h"

/* Turns every triangle counter-clockwise and sorts them by region, with the air last. False if a curved one
 * is folded, or one has no area. */
bool fem_tidy(ics_mesh *mesh);

/* Cuts triangle t into 4 t to 4 t + 3, along its own curved coordinates. The points keep their numbers. */
ics_code fem_subdivide(const ics_mesh *coarse, ics_arena *arena, ics_mesh *fine);

/* For each point, how many triangles have it as the middle of a side: 1 on the mesh's edge. NULL if memory
 * runs out. */
uint8_t *fem_count_sides(const ics_mesh *mesh, ics_arena *arena);

/* The triangle that holds a point, or -1. The search starts at `hint`. */
int32_t fem_find(const ics_mesh *mesh, ics_vector point, int32_t hint, ics_vector *place);

/* Follows a place into the child that holds it. */
int32_t fem_descend(int32_t triangle, ics_vector *place);

#endif
