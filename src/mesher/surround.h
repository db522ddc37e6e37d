/* Filling the space round a user's mesh, and the holes in it, with air. Gmsh meshes the whole domain with the
 * mesh's edge embedded in it, and the triangles on the inner side of that edge are then swapped for the
 * user's. */
#ifndef ICS_MESHER_SURROUND_H
#define ICS_MESHER_SURROUND_H

#include "mesher/session.h"

ics_code fem_surround_mesh(gmsh_session *session, ics_mesh *mesh);

#endif
