/* The field of a converged state away from its conductor: at the centre, and at the probes. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_PROBES_H
#define ICS_SOLVE_RESULTS_FIELDS_PROBES_H

#include "solve/results/result.h"

/* The whole field at any points, in the first phase. A ring's points may be on its axis. */
ics_code ics_field_at(const ics_state *state, ics_points points, double *bx, double *by);

/* The same for very many points, but only well enough for a picture. */
ics_code ics_field_map(const ics_state *state, ics_points points, double *bx, double *by);

/* Each sets the results that it is named for. The probes' arrays are the work's arena's. A probe inside a
 * film is NaN where the film's own field matters, which is judged beside the result's `b_max`. */
ics_code ics_report_centre(const ics_state *state, ics_result *result);
ics_code ics_report_probes(const ics_state *state, ics_result *result);

#endif
