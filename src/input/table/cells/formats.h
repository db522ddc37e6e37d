/* A data file of any format -> its sheets. */
#ifndef ICS_INPUT_TABLE_CELLS_FORMATS_H
#define ICS_INPUT_TABLE_CELLS_FORMATS_H

#include "input/table/cells/sheet.h"
#include "input/text/files.h"

/* The format is known by the content, whatever the file is called. Text is one sheet. */
ics_code sheets_open(pool *memory, const input_file *file, sheet_choice choice, sheet **sheets, int *count,
                     ics_error *error);

#endif
