/* The rows of a coil file, as numbers. */
#ifndef ICS_INPUT_COILS_ROWS_H
#define ICS_INPUT_COILS_ROWS_H

#include "input/json/json.h"
#include "input/table/csv.h"
#include "input/text/units.h"

typedef struct {
    reader *in;
    const input_file *file;
    csv_cursor cursor;
    csv_row *row;
    int marks; /* the evidence for the decimal mark */
} coil_rows;

#define COIL_FAULT(rows, line, format, ...) \
    ics_bad_input((rows)->in->error, "%s:%d: " format, (rows)->file->shown, line, __VA_ARGS__)

/* Decodes the file, and finds its delimiter and its decimal mark. */
ics_code coil_rows_open(reader *in, const input_file *file, coil_rows *rows);

/* How many cells of the present row are numbers and no more. */
int coil_rows_numbers(const coil_rows *rows);

ics_code coil_rows_value(const coil_rows *rows, int column, unit scale, double *value);

#endif
