/* The inverse problem: the local Jc for which a tape, with its own field, gives the measured Ic. */
#ifndef ICS_FIT_EXTRACT_H
#define ICS_FIT_EXTRACT_H

#include "base/error.h"
#include "fit/sample.h"

/* `local` gets the measured points with their local values, and `misfit` what is left at each. Both have room
 * for them all. */
ics_code extract_local(const data_set *measured, const sample *tape, ics_work *work, data_set *local,
                       double *misfit, ics_error *error);

/* The most that it tells the work's `progress` of. */
size_t extraction_solves(const data_set *measured, const sample *tape);

#endif
