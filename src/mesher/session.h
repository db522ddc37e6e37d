/* One use of Gmsh, and what the two ways of meshing share. */
#ifndef ICS_MESHER_SESSION_H
#define ICS_MESHER_SESSION_H

#include "field/fem/layout.h"

/* Gmsh's coordinates are metres times `scale`. */
typedef struct {
    const fem_layout *layout;
    ics_arena *arena;
    double scale, fineness;
    int error; /* of the last call */
    bool failed;
} gmsh_session;

/* Wraps a call to Gmsh, whose last argument must be &session->error. */
#define GMSH(session, call) ((call), (session)->failed |= (session)->error != 0)

/* Once a process. False if Gmsh does not start. */
bool gmsh_start(void);

/* Opens a model, to be meshed by one of Gmsh's algorithms. */
void gmsh_configure(gmsh_session *session, int algorithm);

/* Meshes the model and takes its points, numbered by their tags. The triangles get room, and are taken by
 * surface. */
ics_code gmsh_generate(gmsh_session *session, ics_mesh *mesh);
void gmsh_take_surface(gmsh_session *session, int surface, int32_t region, ics_mesh *mesh);

#endif
