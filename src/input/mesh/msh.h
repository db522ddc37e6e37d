/* Gmsh's mesh files, versions 2.2 and 4.1. They are read here, not by Gmsh, which would run a file that is
 * not a mesh as a script, and can crash on a damaged one; and so that `check` finds a mistake, with its line.
 * A surface's elements are not judged here, because they may be air. */
#ifndef ICS_INPUT_MESH_MSH_H
#define ICS_INPUT_MESH_MSH_H

#include "input/text/files.h"
#include "model/geometry/plane.h"

typedef struct {
    ics_vector at;
    bool off_plane;
} msh_node;

typedef struct {
    int type;
    /* Up to the second order: the corners, then any middles of the sides. A node that the file does not list
     * is node_count or more. */
    int32_t nodes[8];
} msh_element;

/* Consecutive elements. */
typedef struct {
    int first, count;
} msh_run;

typedef struct {
    int tag;
    const char *name; /* its number, if it has no name */
    msh_run *runs;
    int run_count;
} msh_group;

typedef struct {
    msh_node *nodes;
    msh_element *elements; /* of surfaces */
    msh_group *groups;     /* of surfaces; there is at least one */
    int node_count, element_count, group_count;
    int lone_partition; /* the one that holds every element, where the file does not say how many there are */
} msh_file;

ics_code msh_read(pool *memory, const input_file *file, msh_file *read, ics_error *error);

#endif
