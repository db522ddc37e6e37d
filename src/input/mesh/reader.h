/* The `mesh` geometry: a user's triangles, with physical groups as the conductors and magnetic regions. */
#ifndef ICS_INPUT_MESH_READER_H
#define ICS_INPUT_MESH_READER_H

#include "input/json/json.h"
#include "model/case.h"

/* Once the rest of the case is read. Sets the geometry's mesh, which is of second order, counter-clockwise
 * and in metres, and its strands. Triangles of other groups are air, and are dropped. */
ics_code mesh_finish(reader *in, const cJSON *case_node, ics_case *c);

#endif
