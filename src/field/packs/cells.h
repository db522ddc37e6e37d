/* A pack's curve, cut into cells. The current is the same all along a cell: that of its station. */
#ifndef ICS_FIELD_PACKS_CELLS_H
#define ICS_FIELD_PACKS_CELLS_H

#include "field/packs/approach.h"
#include "field/packs/bends.h"

typedef struct {
    double from, to; /* in the curve's parameter */
    int station;
} ics_cell;

/* They go once round, in order. A solved pack's first ones are its stations, which are at their middles. */
typedef struct {
    ics_cell *cells;
    int count;
} ics_round;

/* What a curve's cells must follow. */
typedef struct {
    const ics_bends *bends;
    const ics_approaches *approaches;
    /* Of a racetrack: its straight side, and how far along that an arc's effect starts to fade. In metres. */
    double straight, fading;
} ics_course;

/* The demand of a whole path, or of a racetrack's quarter, in radians. */
double ics_course_demand(const ics_course *course);

/* Cuts a path into cells of about equal demand, one for each station. False when memory runs out. */
bool ics_cut_path(const ics_course *course, int stations, ics_arena *arena, ics_round *loop);

/* Cuts a racetrack into `stations` cells a quarter. Half of them are on the straight side, if there is one,
 * and grow away from the arc. False when memory runs out. */
bool ics_cut_racetrack(const ics_course *course, int stations, ics_arena *arena, ics_round *loop);

/* The same cells, on the mirror image of their pack. False when memory runs out. */
bool ics_mirror_loop(const ics_round *loop, ics_arena *arena, ics_round *image);

#endif
