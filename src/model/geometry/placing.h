/* Where the strands of a winding lie. */
#ifndef ICS_MODEL_GEOMETRY_PLACING_H
#define ICS_MODEL_GEOMETRY_PLACING_H

#include "model/geometry/plane.h"

/* These fill one for each of the winding's strands. */
void ics_place_tapes(const ics_winding *winding, ics_placed_tape *tapes);
void ics_place_shapes(const ics_winding *winding, ics_shape *shapes);

#endif
