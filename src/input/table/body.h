/* The rows under a header -> points in SI. */
#ifndef ICS_INPUT_TABLE_BODY_H
#define ICS_INPUT_TABLE_BODY_H

#include "fit/points.h"
#include "input/table/layout/layout.h"

/* Of one sheet, in the layout's pool, and not yet settled. */
ics_code body_read(const table_layout *layout, data_set *values, data_set *n);

#endif
