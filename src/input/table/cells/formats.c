#include "input/table/cells/formats.h"

#include "base/numeric.h"
#include "input/table/cells/comsol_grid.h"
#include "input/table/cells/workbook.h"
#include "input/text/text.h"

static bool begins(const input_file *file, const char *magic)
{
    return file->size >= strlen(magic) && !memcmp(file->bytes, magic, strlen(magic));
}

ics_code sheets_open(pool *memory, const input_file *file, sheet_choice choice, sheet **sheets, int *count,
                     ics_error *error)
{
    if (begins(file, "\xd0\xcf\x11\xe0"))
        return ics_bad_input(error,
                             "%s is an old Excel workbook (.xls), or one with a password: save it as .xlsx "
                             "with none, or save the sheet as CSV",
                             file->shown);
    if (begins(file, "PK\3\4") &&
        memmem(file->bytes, ics_min_size(file->size, 128), "oasis.opendocument", 18))
        return ics_bad_input(error,
                             "%s is an OpenDocument file (.ods): save it as .xlsx, or save the sheet as CSV",
                             file->shown);
    if (begins(file, "PK\3\4"))
        return workbook_read(memory, file, choice, sheets, count, error);
    char *text;
    ICS_TRY(text_decode(memory, file, &text, error));
    *count = 1;
    *sheets = POOL_NEW(memory, sheet, 1);
    **sheets = (sheet){.name = file->shown, .text = text, .delimiters = "\t;,| "};
    return comsol_grid_unfold(memory, *sheets, error);
}
