/* Whether any two of a set of tapes overlap. */
#ifndef ICS_MODEL_GEOMETRY_OVERLAP_H
#define ICS_MODEL_GEOMETRY_OVERLAP_H

#include "base/arena.h"
#include "model/geometry/plane.h"

/* Finds two tapes that overlap once each is made thicker by `swell` times its width. Touching is not
 * overlapping. */
bool ics_find_overlap(const ics_placed_tape *tapes, int count, double swell, ics_arena *arena, int pair[2]);

#endif
