/* The mesh across a sheet, on [-1, 1]: panels graded to the edges, with three Gauss nodes each. */
#ifndef ICS_FIELD_SHEETS_PANELS_H
#define ICS_FIELD_SHEETS_PANELS_H

#include "base/arena.h"

typedef struct {
    size_t count, nodes;
    double *edges, *position, *weight;
} ics_panels;

/* Each level halves the panels of the one before. False when memory runs out. */
bool ics_panels_build(int level, ics_arena *arena, ics_panels *panels);

/* Interpolates values at one level's nodes to the next level's, for each of some sheets. */
void ics_panels_refine(const ics_panels *coarse, const double *from, const ics_panels *fine, double *to,
                       size_t sheets);

#endif
