/* The results of a device in three dimensions: its field at points, its stress and its strains. */
#ifndef ICS_SOLVE_RESULTS_SPATIAL_H
#define ICS_SOLVE_RESULTS_SPATIAL_H

#include "solve/results/result.h"

/* All but those below. */
ics_code ics_report_in_space(const ics_state *state, ics_result *result);

/* The hoop stress of a racetrack. */
ics_code ics_report_arc_stress(const ics_state *state, ics_result *result);

#endif
