#ifndef ICS_SOLVE_RESULTS_REPORT_H
#define ICS_SOLVE_RESULTS_REPORT_H

#include "solve/solve.h"

/* Fails or flags a converged state that is outside its material's data. */
ics_status ics_judge_range(const ics_state *state, ics_result *result);

/* Fills in what a converged state says of the strands, the field and the losses. */
ics_status ics_report(const ics_state *state, ics_result *result);

#endif
