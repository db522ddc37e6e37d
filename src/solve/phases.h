/* The angles at which a twisted cable meets the applied field. */
#ifndef ICS_SOLVE_PHASES_H
#define ICS_SOLVE_PHASES_H

#include "model/material/law.h"

/* How many angles of the applied field a twisted stack is first solved at. Comparing all of them with every
 * other one cannot show a dip in Jc that falls between them, so the law itself is scanned far more finely. */
int ics_phases_to_start_with(const ics_case *c, const ics_law *law);

#endif
