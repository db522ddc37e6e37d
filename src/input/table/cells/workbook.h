/* The sheets of an .xlsx workbook. */
#ifndef ICS_INPUT_TABLE_CELLS_WORKBOOK_H
#define ICS_INPUT_TABLE_CELLS_WORKBOOK_H

#include "input/table/cells/sheet.h"
#include "input/text/files.h"

/* Each becomes text with tabs between its cells, and a line for each row. */
ics_code workbook_read(pool *memory, const input_file *file, sheet_choice choice, sheet **sheets, int *count,
                       ics_error *error);

#endif
