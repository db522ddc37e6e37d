/* The results that the mesh which settles Ic may not settle: fields, energy and stress. Each is compared with
 * the level before, and found again on finer levels until it has its stated accuracy. */
#ifndef ICS_SOLVE_RESULTS_SETTLE_H
#define ICS_SOLVE_RESULTS_SETTLE_H

#include "solve/results/result.h"

/* Fills them in. One that cannot be settled is NaN, with the warning that names it. The result must name its
 * limiting strand. The state is left as it is. */
ics_code ics_report_settled(const ics_state *state, ics_result *result);

#endif
