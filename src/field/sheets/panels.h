/* The mesh across a sheet, on [-1, 1]: panels graded to the edges, with three Gauss nodes each. */
#ifndef ICS_FIELD_SHEETS_PANELS_H
#define ICS_FIELD_SHEETS_PANELS_H

#include "base/arena.h"

/* Each level halves the panels of the one before. */
enum { ICS_LEVELS = 9 };

typedef struct {
    size_t count, nodes;
    double *edges, *position, *weight;
    /* For each node, and each of the three in its panel on the level before: that one's Lagrange value here,
     * and the share of this one's value in its. */
    float (*from_coarse)[3], (*to_coarse)[3];
} ics_panels;

static inline size_t ics_panel_count(int level)
{
    return (size_t)2 << level;
}

/* The current has a logarithmic cusp at an edge, and a kink inside where the field changes sign. */
static inline double ics_panel_edge(int level, size_t k)
{
    const double t = 2 * (double)k / (double)ics_panel_count(level) - 1;
    return t * (15 - 10 * t * t + 3 * t * t * t * t) / 8;
}

/* `coarse` is the level before, or NULL. False when memory runs out. */
bool ics_panels_build(int level, const ics_panels *coarse, ics_arena *arena, ics_panels *panels);

/* Interpolates values at the nodes of the level before, for each of some sheets. None comes out negative. */
void ics_panels_refine(const ics_panels *panels, const double *from, double *to, size_t sheets);

/* Adds the interpolated values of the level before. */
void ics_panels_add_prolonged(const ics_panels *panels, const float *coarse, float *fine);

/* To the level before, keeping each of its panels' sum and first two moments. */
void ics_panels_restrict(const ics_panels *panels, const float *fine, float *coarse);

#endif
