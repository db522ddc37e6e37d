/* The field of the sheets that are not near, by a fast multipole sum with interpolation in place of
 * expansions, so that one code serves line and ring currents. It takes currents at ICS_FAR_POINTS
 * Gauss points on each member of a pile's root, and gives the field there, whatever the panels, and it stores
 * no matrix. */
#ifndef ICS_FIELD_FAST_SUM_FAR_H
#define ICS_FIELD_FAST_SUM_FAR_H

#include "field/fast_sum/pairing.h"

typedef struct {
    const ics_tree *tree;
    const ics_pairing *pairing;
    ics_work *work;
    double nodes[ICS_FAR_POINTS]; /* on [-1, 1] */
    struct ics_grid *grids;       /* of each cluster */
    size_t *starts;               /* the first point of each place in the tree */
    /* The members' points in the tree's order, and then the clusters' grids. */
    double *x, *y, *current, *bx, *by;
} ics_far;

ics_code ics_far_build(const ics_tree *tree, const ics_pairing *pairing, double accuracy, ics_work *work,
                       ics_far *far);

/* Where a pile's points start. */
static inline size_t ics_far_at(const ics_far *far, int pile)
{
    return far->starts[far->tree->place[pile]];
}

/* From `current` at every pile to `bx` and `by` at the solved ones. */
void ics_far_apply(ics_far *far);

#endif
