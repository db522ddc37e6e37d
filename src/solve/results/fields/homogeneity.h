/* How much the axial field varies over the sphere of `dsv`. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_HOMOGENEITY_H
#define ICS_SOLVE_RESULTS_FIELDS_HOMOGENEITY_H

#include "solve/results/result.h"

/* It is a small difference of fields. Where it is less than this, its accuracy is a share of this. */
#define ICS_LEAST_HOMOGENEITY 2e-4

/* Sets `homogeneity`, if the case has a sphere. Where a round coil's sphere comes so near the winding that
 * its field cannot be followed, that is NaN with its warning. */
ics_code ics_report_homogeneity(const ics_state *state, ics_result *result);

#endif
