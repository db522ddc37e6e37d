#ifndef ICS_SOLVE_REPORT_H
#define ICS_SOLVE_REPORT_H

#include "solve/solve.h"

/* Fills in what a converged state says of the strands, the field and the losses. */
ics_status ics_report(const ics_state *state, ics_result *result);

#endif
