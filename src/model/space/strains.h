/* How hard a `path` is on its tapes. */
#ifndef ICS_MODEL_SPACE_STRAINS_H
#define ICS_MODEL_SPACE_STRAINS_H

#include "model/geometry/device.h"

/* The largest along any tape's centre line: curvature in its plane x width / 2, and (torsion x width)^2 / 12.
 * Both are NaN for other geometries. */
void ics_find_strains(const ics_device *device, double *bend, double *twist);

#endif
