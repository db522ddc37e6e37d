/* The current-sharing temperature: the case's `temperature` at which Ic falls to its `current`. */
#ifndef ICS_SOLVE_SHARING_TEMPERATURE_H
#define ICS_SOLVE_SHARING_TEMPERATURE_H

#include "solve/state.h"

/* From a converged state, which it leaves converged at Ic at that temperature. NaN where there is none, or
 * none inside the materials' data. */
ics_code ics_find_t_cs(ics_state *state, double *t_cs);

#endif
