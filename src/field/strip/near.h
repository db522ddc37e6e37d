/* Which dense block carries the field of each near source to each target. Pairs that lie alike share a block,
 * so a regular cable or coil needs few; and a pair uses no finer panels than its distance calls for. */
#ifndef ICS_FIELD_STRIP_NEAR_H
#define ICS_FIELD_STRIP_NEAR_H

#include "field/fast_sum/pairing.h"
#include "field/sheets/panels.h"

/* Distinct pairs of a target and a source, in order of the finest level that they need. */
typedef struct {
    int (*pairs)[2];
    int32_t first[ICS_LEVELS + 1]; /* of each level */
} ics_pair_set;

/* It holds for every level. */
typedef struct {
    const ics_piles *piles;
    ics_pair_set exact;
    ics_pair_set straight; /* of rings: the same pairs, whatever their radius */
    int32_t *straight_of;  /* each exact pair */
    /* A source's terms, as a target, are in order of level too. Those of level l start at first[source][l].
     */
    size_t (*first)[ICS_LEVELS + 1];
    ics_block_term *terms;
} ics_near;

/* No pair is held below the level `least`. `accuracy` is the relative error allowed in a pair's effect. */
ics_code ics_near_plan(const ics_piles *piles, const ics_lists *near_piles, double accuracy, int least,
                       ics_work *work, ics_near *near);

#endif
