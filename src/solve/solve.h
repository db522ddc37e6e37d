/* One case in, one result out. */
#ifndef ICS_SOLVE_SOLVE_H
#define ICS_SOLVE_SOLVE_H

#include "solve/results/result.h"

/* Resets the work's arena. The result does not depend on the work's threads or on earlier cases. */
ics_result ics_solve(const ics_case *c, ics_work *work);

/* Whether threads gain more from sharing this case than from taking one each. */
bool ics_worth_splitting(const ics_case *c);

#endif
