/* The field of all the sheets at any points, to about 1e-7. */
#ifndef ICS_FIELD_STRIP_PROBE_H
#define ICS_FIELD_STRIP_PROBE_H

#include "field/strip/blocks.h"

enum { ICS_PROBE_BATCH = 8 };

/* Adds it, from the sheets' rows of currents. */
ics_code ics_sheets_field(const ics_ladder *ladder, const float *currents, ics_points points, ics_work *work,
                          double *bx, double *by);

/* Adds one source's exact field on one rung at up to ICS_PROBE_BATCH points. `block` has room for two floats
 * for each of those and each node. */
void ics_add_source_field(const ics_ladder *ladder, int level, int source, const float *currents,
                          ics_points points, const ics_kernels *kernels, float *block, double *bx,
                          double *by);

#endif
