/* Finding a data file's delimiter, its header, and the columns to use. */
#ifndef ICS_INPUT_TABLE_LAYOUT_H
#define ICS_INPUT_TABLE_LAYOUT_H

#include "input/table/csv.h"
#include "input/table/heading.h"
#include "input/text/pool.h"

/* An entry of a material's `columns`. */
typedef struct {
    bool given, ignored;
    const char *heading, *unit; /* either may be NULL */
    int number;                 /* from 1; or 0 */
} column_choice;

typedef struct {
    column_choice columns[ROLE_COUNT];
    bool has_width; /* so that Ic in A is of use */
    bool n_alone;   /* the file need have no current */
} table_request;

typedef struct {
    int column; /* -1 when it is absent, or is not in one column */
    heading heading;
} table_source;

typedef struct {
    csv_cursor data; /* just before the first row of numbers */
    csv_row *header; /* of no cells if there is none */
    table_source sources[ROLE_COUNT];
    role value; /* which measure of the current is taken; ROLE_COUNT for none */
    /* In a matrix the header's cells are values of this role, and the body's are of `value`. */
    role across;
} table_layout;

ics_code table_find_layout(pool *memory, const char *name, const char *text, const table_request *request,
                           table_layout *layout, ics_error *error);

/* The number in a matrix's heading such as "30°" or "B = 0.5 T". */
const char *matrix_heading_number(const char *cell);

#endif
