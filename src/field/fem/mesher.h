/* The coarsest mesh, from the program icsweep-mesher (src/mesher/). Gmsh can abort, leak, and start or end
 * MPI, so it is kept out of this process. Any thread may call these, and each that is meshing has a mesher to
 * itself. */
#ifndef ICS_FIELD_FEM_MESHER_H
#define ICS_FIELD_FEM_MESHER_H

#include "field/fem/layout.h"

/* The mesh is in `arena`, and is tidy. The arena's budget bounds Gmsh too. */
ics_code fem_make_mesh(const fem_layout *layout, const ics_work *work, ics_arena *arena, ics_mesh *mesh);

/* Whether a mesher starts. It is kept for the first mesh. */
bool fem_mesher_is_ready(ics_error *why);

#endif
