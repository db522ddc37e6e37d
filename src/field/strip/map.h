/* The field of all the sheets at very many points, to about a thousandth: enough for a picture. */
#ifndef ICS_FIELD_STRIP_MAP_H
#define ICS_FIELD_STRIP_MAP_H

#include "field/strip/blocks.h"

/* Adds it, from the finest level of the sheets' rows of currents. It fills in the rest of the rows. */
ics_code ics_sheets_map(const ics_ladder *ladder, float *currents, ics_points points, ics_work *work,
                        double *bx, double *by);

#endif
