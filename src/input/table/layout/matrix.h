/* A matrix: coordinates down its first columns, and the values of another across its header. */
#ifndef ICS_INPUT_TABLE_LAYOUT_MATRIX_H
#define ICS_INPUT_TABLE_LAYOUT_MATRIX_H

#include "input/table/layout/layout.h"

/* How many cells stand before the numbers, if the row is a matrix's header; otherwise 0. */
int matrix_leading_cells(const table_layout *layout, const csv_row *row);

/* pandas names the coordinate across in the corner, and those down on a row of their own. Takes such a row.
 */
bool matrix_take_index_names(table_layout *layout, const csv_row *row);

/* Gives each column of the body the heading that the corner or the text above has, with its own condition.
 * The columns must have their summaries. */
ics_code matrix_label_columns(table_layout *layout);

#endif
