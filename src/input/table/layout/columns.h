/* The role of each column, by its heading and by the material's `columns`. */
#ifndef ICS_INPUT_TABLE_LAYOUT_COLUMNS_H
#define ICS_INPUT_TABLE_LAYOUT_COLUMNS_H

#include "input/table/layout/layout.h"

/* Sets `heading` and `chosen_as` from the column's text. */
void column_claim(const table_layout *layout, table_column *column);

/* Adds a remark from another row, if that leaves the column what it was. A remark may have any words. */
void column_add_remark(const table_layout *layout, table_column *column, const char *remark);

/* Whether it is the X or the Y of a digitised plot. */
bool column_is_plot_axis(const table_column *column);

/* Whether it holds what the request is for: a current, or n alone. */
bool column_holds_values(const table_layout *layout, const table_column *column);

/* A number, perhaps with a unit. */
bool cell_is_quantity(const char *cell);
bool cell_is_bare_number(const char *cell);

/* Its text in quotes, or "column 3". */
const char *column_title(pool *memory, const table_column *column);

#endif
