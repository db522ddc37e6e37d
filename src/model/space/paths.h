/* The packs of a `path`: its own coils, their mirror images, and the copies of both. */
#ifndef ICS_MODEL_SPACE_PATHS_H
#define ICS_MODEL_SPACE_PATHS_H

#include "base/arena.h"
#include "base/error.h"
#include "model/geometry/plane.h"
#include "model/space/pack.h"

/* Fills a pack for each winding, and refuses those that fold or cross. `section` is centred on the curve. */
ics_code ics_lay_paths(const ics_case *c, ics_box section, ics_arena *arena, ics_pack *packs, ics_error *why);

/* The lengths of the tapes' centre lines. */
void ics_measure_tapes(const ics_pack *pack, const ics_placed_tape *tapes, int count, double *lengths);

#endif
