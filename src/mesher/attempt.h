/* One try at a mesh, and the check that it is sound. */
#ifndef ICS_MESHER_ATTEMPT_H
#define ICS_MESHER_ATTEMPT_H

#include "field/fem/layout.h"

/* The attempt is below FEM_MESH_ATTEMPTS. The mesh is in `arena`, and is tidy. Gmsh is left dirty. */
ics_code attempt_mesh(const fem_layout *layout, int attempt, ics_arena *arena, ics_mesh *mesh);

#endif
