/* How far a level's Ic may be from the limit of finer ones. docs/mathematics.md gives the reasons. */
#ifndef ICS_SOLVE_ITERATION_ESTIMATE_H
#define ICS_SOLVE_ITERATION_ESTIMATE_H

#include "solve/state.h"

/* What the levels before have left. Changes in Ic are relative, and NaN where a level failed or is missing.
 */
typedef struct {
    double change, last_change, earliest_change;
    const double *j; /* that this level started from */
    int phases;      /* of that */
} ics_history;

/* Both are relative. */
typedef struct {
    double bound;  /* what the tolerance is held against */
    double likely; /* which covers the error in about 97 cases of 100 */
} ics_estimate;

/* Of a converged state. One whose bound is clearly above the tolerance is only rough. */
ics_code ics_estimate_error(const ics_state *state, const ics_history *history, double tolerance,
                            ics_estimate *estimate);

#endif
