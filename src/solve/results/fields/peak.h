/* The peak field on the conductor. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_PEAK_H
#define ICS_SOLVE_RESULTS_FIELDS_PEAK_H

#include "solve/results/result.h"

/* Sets `b_max` and `peak`. If the result has a finer level's peak, at an edge, only that edge is searched. */
ics_code ics_report_peak_field(const ics_state *state, ics_result *result);

#endif
