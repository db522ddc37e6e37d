/* One case in, one result out. */
#ifndef ICS_SOLVE_SOLVE_H
#define ICS_SOLVE_SOLVE_H

#include "solve/state.h"

/* docs/result-file.md describes each member. What is not solved is NaN. */
typedef struct {
    ics_status status;
    int warnings, iterations;
    double ic, ic_error;
    double e_avg, p_max, b_max, b_centre, n_value;
    double loss_strip, loss_ellipse;

    /* These are in the work's arena, and last until it is next used. */
    int strands; /* 0 unless solved */
    double *p, *e, *strand_current;
    const ics_state *state;
} ics_result;

ics_result ics_unsolved(ics_status status);

/* Resets the work's arena. The result does not depend on the work's threads or on earlier cases. */
ics_result ics_solve(const ics_case *c, ics_work *work);

/* Whether threads gain more from sharing this case than from taking one each. */
bool ics_worth_splitting(const ics_case *c);

#endif
