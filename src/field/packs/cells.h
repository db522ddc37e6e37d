/* A pack's curve, cut into cells. The current is the same all along a cell: that of its station. */
#ifndef ICS_FIELD_PACKS_CELLS_H
#define ICS_FIELD_PACKS_CELLS_H

#include "base/arena.h"
#include "model/geometry/plane.h"
#include "model/space/pack.h"

typedef struct {
    double from, to; /* in the curve's parameter */
    int station;
} ics_cell;

/* They go once round, in order. A solved pack's first ones are its stations, which are at their middles. */
typedef struct {
    ics_cell *cells;
    int count;
} ics_round;

/* How far a path's frame turns in all, in radians. */
double ics_turning_of(const ics_pack *pack);

/* A racetrack has `stations` in its first quarter, and a path all the way round. False when memory runs out.
 */
bool ics_cut_loop(const ics_pack *pack, ics_box box, int stations, ics_arena *arena, ics_round *loop);

/* The same cells, on the mirror image of their pack. */
bool ics_mirror_loop(const ics_round *loop, ics_arena *arena, ics_round *image);

#endif
