/* The strand that limits the current, and the field at its weakest place. */
#ifndef ICS_SOLVE_RESULTS_LIMIT_H
#define ICS_SOLVE_RESULTS_LIMIT_H

#include "solve/results/result.h"

/* Says which strand it is. The result must have its strands' P and E. */
void ics_report_limit(const ics_state *state, ics_result *result);

/* Sets `limit_b` with its doubt, `limit_angle` and `limit_position`, for the strand that the result names. */
ics_code ics_report_limit_field(const ics_state *state, ics_result *result);

/* Means over a strand's cross-section. */
typedef struct {
    double size, bpar, bperp, blong;
} ics_mean_field;

/* Of a solved strand. The arrays are over the nodes of one phase, and `blong` may be NULL. */
ics_mean_field ics_mean_field_on(const ics_state *state, size_t g, const double *j, const double *bpar,
                                 const double *bperp, const double *blong);

#endif
