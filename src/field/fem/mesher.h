/* The coarsest mesh, from Gmsh. Any thread may call this: Gmsh has one model a process, so they take turns.
 */
#ifndef ICS_FIELD_FEM_MESHER_H
#define ICS_FIELD_FEM_MESHER_H

#include "field/fem/layout.h"

/* The mesh is in `arena`, and is tidy. */
ics_status fem_make_mesh(const fem_layout *layout, ics_arena *arena, ics_mesh *mesh);

/* What the two ways of meshing share. Gmsh's coordinates are metres times `scale`. */
typedef struct {
    const fem_layout *layout;
    ics_arena *arena;
    double scale, fineness;
    int error; /* of the last call */
    bool failed;
} gmsh_session;

/* Wraps a call to Gmsh, whose last argument must be &session->error. */
#define GMSH(session, call) ((call), (session)->failed |= (session)->error != 0)

ics_status fem_mesh_shapes(gmsh_session *session, ics_mesh *mesh);
ics_status fem_surround_mesh(gmsh_session *session, ics_mesh *mesh);

/* Meshes the model and takes its points, numbered by their tags. The triangles get room, and are taken by
 * surface. */
ics_status gmsh_generate(gmsh_session *session, ics_mesh *mesh);
void gmsh_take_surface(gmsh_session *session, int surface, int32_t region, ics_mesh *mesh);

#endif
