/* Where a B-H file's numbers are: its delimiter, its first row of data, and the two columns that are used. */
#ifndef ICS_INPUT_MAGNETIC_COLUMNS_H
#define ICS_INPUT_MAGNETIC_COLUMNS_H

#include "input/json/json.h"
#include "input/magnetic/heading.h"
#include "input/table/csv.h"

typedef struct {
    int index;
    bh_heading heading;
    unit scale;
} bh_column;

typedef struct {
    csv_cursor data; /* before the first row of numbers */
    int width;       /* in cells */
    bool headed;     /* if not, B is put first, and both are in SI units */
    bh_column b, h;  /* `b` may hold a polarisation or a magnetisation */
} bh_columns;

ics_code bh_find_columns(reader *in, const input_file *file, const char *text, bh_columns *found);

/* How many of a row's cells, from the column `from` on, are numbers and nothing more. */
int bh_count_numbers(const csv_row *row, int from);

bool bh_is_comment(const csv_row *row);

#endif
