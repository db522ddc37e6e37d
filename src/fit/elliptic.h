/* The elliptic law that best gives the measurements, by MINPACK's Levenberg-Marquardt. */
#ifndef ICS_FIT_ELLIPTIC_H
#define ICS_FIT_ELLIPTIC_H

#include "base/error.h"
#include "fit/sample.h"

/* The points are of one temperature. Where they have one angle, k cannot be found and is 1. `misfit` has room
 * for each point. */
ics_code fit_elliptic(const data_set *data, const sample *tape, ics_work *work, ics_material *fitted,
                      double *misfit, ics_error *error);

#endif
