/* Putting an axis's value into the JSON of a case. */
#ifndef ICS_SWEEP_CASES_OVERRIDE_H
#define ICS_SWEEP_CASES_OVERRIDE_H

#include "sweep/sweep.h"

/* Takes the value over. Objects along the path are made as needed. */
ics_code override_path(reader *in, cJSON *tree, const swept *each, cJSON *value);

#endif
