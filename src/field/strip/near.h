/* The field of near sheets, as dense blocks of exact panel integrals. Pairs that lie alike share a block, so
 * a regular cable or coil needs few. */
#ifndef ICS_FIELD_STRIP_NEAR_H
#define ICS_FIELD_STRIP_NEAR_H

#include "field/fast_sum/pairing.h"
#include "field/sheets/panels.h"

/* What holds for every mesh. */
typedef struct {
    const ics_sheets *sheets;
    const size_t *first; /* term of each solved sheet */
    ics_block_term *terms;
    int (*pairs)[2]; /* a target and a source for each block */
    size_t block_count;
} ics_near;

ics_code ics_near_plan(const ics_sheets *sheets, const ics_lists *lists, ics_arena *arena, ics_near *near);

/* A block's targets are a sheet's nodes and then a point at each edge, padded to this many. */
size_t ics_near_targets(const ics_panels *panels);

/* NULL when memory runs out. */
float *ics_near_blocks(const ics_near *near, const ics_panels *panels, ics_work *work);

/* Adds the exact field of all the sheets at any points, from their currents per width at the nodes. */
ics_code ics_sheets_field(const ics_sheets *sheets, const ics_panels *panels, const float *currents,
                          ics_points points, ics_work *work, double *bx, double *by);

#endif
