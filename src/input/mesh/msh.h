/* Gmsh's mesh files, versions 2.2 and 4.1, as text. They are read here, not by Gmsh, which would run a file
 * that is not a mesh as a script, and can crash on a damaged one; and so that `check` finds a mistake, with
 * its line. */
#ifndef ICS_INPUT_MESH_MSH_H
#define ICS_INPUT_MESH_MSH_H

#include "input/text/files.h"
#include "model/geometry/mesh.h"

typedef struct {
    int tag;
    const char *name; /* its number, if it has no name */
} msh_group;

typedef struct {
    /* A triangle's region is its physical group's tag, and it is listed once for each group that it is in.
     * One of first order has -1 for its middles. */
    ics_mesh mesh;
    msh_group *groups; /* of surfaces */
    int group_count;
} msh_file;

ics_code msh_read(pool *memory, const input_file *file, msh_file *read, ics_error *error);

#endif
