/* What a cross-section's fine filaments would give if they ran straight on. Those of one leaf see each other
 * through their cores, as they do in space. */
#ifndef ICS_FIELD_PACKS_STRAIGHT_H
#define ICS_FIELD_PACKS_STRAIGHT_H

#include "field/packs/patches.h"

/* Takes their field from `b`, which has a vector for each of the leaf's. `currents` is a row. */
void ics_subtract_straight_field(const ics_patches *patches, const ics_patch *leaf, const double *currents,
                                 const ics_kernels *kernels, double (*b)[3]);

/* Their vector potential at the leaf's k-th, in T m. That of each is zero at 1 m from it. */
double ics_straight_potential(const ics_patches *patches, const ics_patch *leaf, int k,
                              const double *currents, const ics_kernels *kernels);

#endif
