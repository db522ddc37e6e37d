/* The elements of a file's chosen groups, as the triangles that the solver takes. */
#ifndef ICS_INPUT_MESH_TRIANGLES_H
#define ICS_INPUT_MESH_TRIANGLES_H

#include "input/json/json.h"
#include "input/mesh/msh.h"
#include "model/geometry/mesh.h"

/* `regions` has each group's region, and `metres` is the unit of the coordinates. Nothing in a group of
 * ICS_AIR is looked at. */
ics_code mesh_triangles(reader *in, const input_file *file, const msh_file *msh, const int32_t *regions,
                        double metres, ics_mesh *mesh);

#endif
