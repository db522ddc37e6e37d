/* Meshing shapes, which OpenCASCADE first cuts into pieces that do not overlap. */
#ifndef ICS_MESHER_SHAPES_H
#define ICS_MESHER_SHAPES_H

#include "mesher/session.h"

ics_code fem_mesh_shapes(gmsh_session *session, ics_mesh *mesh);

#endif
