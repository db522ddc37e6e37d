/* The stored energy, the inductance and the hoop stress of a converged state. */
#ifndef ICS_SOLVE_RESULTS_FORCES_H
#define ICS_SOLVE_RESULTS_FORCES_H

#include "solve/results/result.h"

ics_code ics_report_forces(const ics_state *state, ics_result *result);

/* The largest over a winding's turns, from each solved strand's radius times its outward force per length. */
double ics_hoop_stress(const ics_state *state, int winding, const double *hoops);

#endif
