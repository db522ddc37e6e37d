/* The stored energy, the inductance and the hoop stress of a converged state. */
#ifndef ICS_SOLVE_RESULTS_FORCES_H
#define ICS_SOLVE_RESULTS_FORCES_H

#include "solve/results/result.h"

/* Sets `energy`, `inductance` and `inductance_per_length`, as far as the device has them. */
ics_code ics_report_energy(const ics_state *state, ics_result *result);

/* Sets `hoop_stress`, for round coils and racetracks. */
ics_code ics_report_stress(const ics_state *state, ics_result *result);

#endif
