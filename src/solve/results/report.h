/* From a converged state to the numbers of a result. */
#ifndef ICS_SOLVE_RESULTS_REPORT_H
#define ICS_SOLVE_RESULTS_REPORT_H

#include "solve/results/result.h"

/* Fills in what a converged state says of the strands, the field and the losses. */
ics_code ics_report(const ics_state *state, ics_result *result);

#endif
