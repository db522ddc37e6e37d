/* Numbers of `case` that are written as "=formula". */
#ifndef ICS_SWEEP_CASES_DERIVED_H
#define ICS_SWEEP_CASES_DERIVED_H

#include "sweep/sweep.h"

/* Before the tree is read: adds them to the sweep and to the variant, and puts placeholders in their place.
 */
ics_code derived_collect(sweep *self, cJSON *tree, variant *of);

/* After it is read: compiles them, and orders them so that each comes after those that it uses. */
ics_code derived_compile(sweep *self, variant *of);

#endif
