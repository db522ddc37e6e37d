/* What solving a case gives. */
#ifndef ICS_SOLVE_RESULTS_RESULT_H
#define ICS_SOLVE_RESULTS_RESULT_H

#include "base/flags.h"
#include "solve/state.h"

/* docs/result-file.md describes each member. What is not solved is NaN. */
typedef struct {
    ics_code code;
    int warnings, iterations;
    double ic, ic_error;
    double e_avg, p_max, b_max, b_centre, n_value;
    double loss_strip, loss_ellipse;

    /* These are in the work's arena, and last until it is next used. */
    int strands; /* 0 unless solved */
    double *p, *e, *strand_current;
    const ics_state *state;
} ics_result;

ics_result ics_unsolved(ics_code code);

#endif
