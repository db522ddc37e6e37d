/* Sorts every pair of piles into one of three ways of acting on each other:
 *   near: by exact panel integrals (field/strip/near.h);
 *   apart: for lone sheets, through a few Gauss points on each;
 *   distant: through interpolation grids on the clusters that hold them (both in field/fast_sum/far.h). */
#ifndef ICS_FIELD_FAST_SUM_PAIRING_H
#define ICS_FIELD_FAST_SUM_PAIRING_H

#include "field/fast_sum/tree.h"

#include <stdint.h>

enum { ICS_FAR_POINTS = 8 };

/* Clusters are distant when their gap is at least this times the longest side of either. */
#define ICS_DISTANT_GAP 0.75

/* Target t has items[first[t]] up to items[first[t + 1]]. */
typedef struct {
    size_t *first;
    int32_t *items;
} ics_lists;

typedef struct {
    ics_lists near;    /* for each pile: piles */
    ics_lists apart;   /* for each pile: the begin and end of runs of places in the tree */
    ics_lists distant; /* for each cluster: clusters */
    bool all_near;
} ics_pairing;

/* `accuracy` is the relative error allowed in the field of one sheet at another. */
ics_code ics_pair_piles(const ics_tree *tree, double accuracy, ics_work *work, ics_pairing *pairing);

#endif
