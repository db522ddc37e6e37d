/* The field of near sources, as dense blocks of exact panel integrals, on a ladder of levels. */
#ifndef ICS_FIELD_STRIP_BLOCKS_H
#define ICS_FIELD_STRIP_BLOCKS_H

#include "field/strip/near.h"

/* A source has a row of currents and a row of fields, and each holds every level in turn. */
typedef struct {
    ics_panels panels;
    size_t targets;                /* the nodes and then a point at each edge, padded */
    size_t currents_at, fields_at; /* in a row. The fields are Bpar at the targets, and then Bperp. */
    float *exact, *straight;       /* the blocks of the pairs that need this level or a finer one */
} ics_rung;

/* Start from {.near, .ring_level, .top = -1}. */
typedef struct {
    const ics_near *near;
    /* A ring's field differs from a straight sheet's by a smooth part. So above this level only the straight
     * part is refined, and its blocks serve every radius. */
    int ring_level;
    bool potential;  /* the blocks give the vector potential of straight sheets, in place of Bpar */
    int top, lowest; /* the finest level, and the coarsest that any pair is held at */
    size_t current_length, field_length;
    ics_rung rungs[ICS_LEVELS];
} ics_ladder;

/* Adds the next level. */
ics_code ics_ladder_climb(ics_ladder *ladder, ics_work *work);

/* From the finest level of a row of currents to the others. */
void ics_ladder_restrict(const ics_ladder *ladder, float *currents);

/* Sets a target's row of fields from all the rows of currents. `spare` has room for a row. With `together`,
 * which is for straight sheets, it does so for ICS_TOGETHER sets of rows, one after another. */
void ics_ladder_sum(const ics_ladder *ladder, const ics_kernels *kernels, int target, const float *currents,
                    float *fields, float *spare, bool together);

/* Adds the other levels of a row of fields to the finest. */
void ics_ladder_prolong(const ics_ladder *ladder, float *fields);

/* For targets in the source's own frame, whose field is wanted in a frame with the axis `along`. */
ics_sheet_view ics_view_of(const ics_placed_tape *source, bool ring, const ics_panels *panels,
                           ics_points targets, ics_vector along);

#endif
