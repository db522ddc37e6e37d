/* Which columns are taken, and which coordinates go with each column of values. */
#ifndef ICS_INPUT_TABLE_LAYOUT_SERIES_H
#define ICS_INPUT_TABLE_LAYOUT_SERIES_H

#include "input/table/layout/layout.h"

/* Fills in the layout's series from its columns, or refuses what is in doubt. */
ics_code series_arrange(table_layout *layout);

/* What a sheet's name, as "77 K", says of a coordinate; or NaN. */
double series_sheet_condition(const table_layout *layout, role of);

bool series_has(const table_series *series, role of);

#endif
