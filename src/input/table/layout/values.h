/* What a column's values say where its heading leaves a doubt. */
#ifndef ICS_INPUT_TABLE_LAYOUT_VALUES_H
#define ICS_INPUT_TABLE_LAYOUT_VALUES_H

#include "input/table/layout/layout.h"

/* Fills in each column's summary. `row` is scratch. */
void values_summarise(table_layout *layout, csv_row *row);

/* Passes over a column that has only its letter to make it n or a temperature, and looks like a counter or a
 * time. */
void values_check_letters(table_layout *layout);

/* Settles the base of a `log`, the sense of a factor and milli or mega, where just one reading gives numbers
 * that a tape could have. Refuses the column otherwise. */
ics_code values_settle_scale(table_layout *layout, table_column *column);

#endif
