/* Whether two packs of a `path` run through each other, or one through itself. */
#ifndef ICS_MODEL_SPACE_CROSSING_H
#define ICS_MODEL_SPACE_CROSSING_H

#include "model/space/pack.h"

/* Both have a section that reaches `half` from the curve, and neither folds. Touching is not crossing. */
bool ics_find_crossing(const ics_pack *a, const ics_pack *b, ics_vector half, ics_point *place);

#endif
