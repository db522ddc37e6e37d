/* Where a sheet's numbers are, and what each of them is. */
#ifndef ICS_INPUT_TABLE_LAYOUT_LAYOUT_H
#define ICS_INPUT_TABLE_LAYOUT_LAYOUT_H

#include "input/table/headings/heading.h"
#include "input/table/request.h"

/* Of the numbers in a column, as they are written. */
typedef struct {
    int count, rises, falls, steps_of_one;
    double first, last, low, high, sum;
    bool fractional;
    int evidence; /* of the decimal mark */
} column_summary;

typedef struct {
    int index;
    const char *name; /* its cell of the header */
    const char *text; /* that, with what other rows add to it */
    heading heading;
    role chosen_as; /* by `columns`; or ROLE_COUNT */
    column_summary summary;
} table_column;

/* A column of currents or of n. Each coordinate is in a column, or is fixed, or is absent: NULL and NaN. */
typedef struct {
    table_column *value, *along[COORDINATES];
    double fixed[COORDINATES];
    bool named_direction; /* the fixed angle is from the normal, whatever other angles are from */
} table_series;

/* A part of a title or a comment. */
typedef struct {
    const char *text;
    int line, block; /* the run of rows that it stands above, from 0 */
    bool rating;     /* its line rates the tape */
    double value;    /* of the condition that it is listed for */
    bool plain, named_direction;
} table_phrase;

typedef struct {
    table_phrase *items;
    int count;
} phrase_list;

typedef struct {
    pool *memory;
    const sheet *sheet;
    const table_request *request;
    const column_choice *choices;
    ics_error *error;

    row_cursor data; /* just before the first row of numbers */
    csv_row *header; /* of no cells if there is none */
    size_t preamble; /* the length of the text above the header */
    table_column *columns;
    int column_count;
    int leading;   /* in a matrix, how many columns hold coordinates; otherwise 0 */
    bool headless; /* no table was found, so the sheet may hold something else altogether */

    table_series *series; /* those of the current come first */
    int series_count, value_count;
    role value; /* which measure of the current they hold; or ROLE_N */
    ics_angle_origin origin;

    table_phrase *phrases;
    int phrase_count, block_count;
    phrase_list blocks[CONDITIONS]; /* empty, unless comments give that condition block by block */
    bool titled_temperature;        /* only a title gives it */
    const char *remarks;            /* on columns that were passed over */
} table_layout;

#define LAYOUT_FAIL(layout, format, ...)                                                            \
    ics_bad_input((layout)->error, "%s:%d: " format, (layout)->sheet->name, (layout)->header->line, \
                  __VA_ARGS__)

#endif
