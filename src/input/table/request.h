/* What a material says about how its files are to be read. */
#ifndef ICS_INPUT_TABLE_REQUEST_H
#define ICS_INPUT_TABLE_REQUEST_H

#include "input/table/cells/sheet.h"
#include "input/table/headings/role.h"
#include "input/text/files.h"
#include "model/case.h"

/* An entry of a material's `columns`. */
typedef struct {
    bool given, ignored;
    const char *heading, *unit; /* either may be NULL */
    int number;                 /* from 1; or 0 */
    bool fixed;                 /* it is in no column, and is `value` throughout */
    double value;
} column_choice;

typedef struct {
    const input_file *file;
    sheet_choice sheet;
    column_choice columns[ROLE_COUNT];
} table_file;

typedef struct {
    const table_file *files;
    int file_count;
    const ics_material *options; /* for the sample's size, self_field, angle_from and angle_offset */
    double reference;            /* what ratios multiply, in SI; 0 for none */
    role reference_role;
    bool n_alone;       /* the files need have no current */
    bool from_fit;      /* so that the columns need no note */
    bool ic_from_plane; /* for n alone: the current's file has angles from the plane */
} table_request;

static inline bool choice_names_column(const column_choice *choice)
{
    return choice->heading || choice->number;
}

#endif
