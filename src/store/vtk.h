/* VTK's XML files, which ParaView and VisIt read. Nothing here is collective. */
#ifndef ICS_STORE_VTK_H
#define ICS_STORE_VTK_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* VTK's own numbers. A curved triangle has its corners, and then the middles of sides 01, 12 and 20. */
typedef enum { VTK_LINE = 3, VTK_QUAD = 9, VTK_CURVED_TRIANGLE = 22 } vtk_cell_kind;

/* Stored in single precision. */
typedef struct {
    const char *name;
    int components;
    const double *values;
} vtk_array;

/* Cells of one kind, anywhere in space, with values on the cells. */
typedef struct {
    vtk_cell_kind kind;
    size_t point_count, cell_count;
    const double *points; /* x, y and z of each */
    const int64_t *nodes; /* the points of each cell in turn */
    const vtk_array *arrays;
    int array_count;
} vtk_mesh;

/* A product of coordinates, with values on the points and x running fastest. */
typedef struct {
    size_t counts[3];
    const double *coordinates[3];
    const vtk_array *arrays;
    int array_count;
} vtk_grid;

int vtk_cell_nodes(vtk_cell_kind kind);

/* A .vtu file, and a .vtr file. A viewer shows the first array when it opens one. */
ics_code vtk_write_mesh(const char *path, const vtk_mesh *mesh, ics_error *error);
ics_code vtk_write_grid(const char *path, const vtk_grid *grid, ics_error *error);

#endif
