/* The rows under a header -> points in SI. */
#ifndef ICS_INPUT_TABLE_BODY_H
#define ICS_INPUT_TABLE_BODY_H

#include "fit/points.h"
#include "input/table/layout/layout.h"

/* Comments that look like rows of the table. */
typedef struct {
    int count, first_line;
} left_out_rows;

/* Of one sheet, in the layout's pool, and not yet settled. */
ics_code body_read(const table_layout *layout, data_set *values, data_set *n, left_out_rows *left_out);

#endif
