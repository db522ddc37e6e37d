/* Finding a sheet's delimiter, its header rows, and the columns to use. */
#ifndef ICS_INPUT_TABLE_LAYOUT_FINDER_H
#define ICS_INPUT_TABLE_LAYOUT_FINDER_H

#include "input/table/layout/layout.h"

/* Start from {.memory, .sheet, .request, .choices, .error}. */
ics_code layout_find(table_layout *layout);

#endif
