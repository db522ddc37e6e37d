/* COMSOL's grid format: a line for each axis under `% Grid`, and the values under `% Data`. */
#ifndef ICS_INPUT_TABLE_CELLS_COMSOL_GRID_H
#define ICS_INPUT_TABLE_CELLS_COMSOL_GRID_H

#include "input/table/cells/sheet.h"
#include "input/text/pool.h"

/* Makes it a sheet with a column for each axis (x, y and z, unless comments name them), and one for each
 * block of values. Any other text is left as it is. */
ics_code comsol_grid_unfold(pool *memory, sheet *grid, ics_error *error);

#endif
