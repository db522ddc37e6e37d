/* The results of a device in three dimensions: its field at points, its energy, its stress and its strains.
 */
#ifndef ICS_SOLVE_RESULTS_SPATIAL_H
#define ICS_SOLVE_RESULTS_SPATIAL_H

#include "solve/results/result.h"

/* All but those below. */
ics_code ics_report_in_space(const ics_state *state, ics_result *result);

/* The energy and the stress, of racetracks and paths. */
ics_code ics_report_pack_forces(const ics_state *state, ics_result *result);

#endif
