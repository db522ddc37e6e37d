#include "input/coils/rows.h"

#include "input/text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { SAMPLED_ROWS = 600 };

static csv_reading read_plain(const char *cell, int marks, char plain[CSV_NUMBER_SIZE])
{
    const csv_reading reading = csv_plain_number(cell, marks, marks, plain);
    if (reading != CSV_NUMBER)
        return reading;
    char *end = plain + number_length(plain);
    if (tolower((unsigned char)*end) == 'd') /* Fortran's exponent */
        *end = 'e';
    return plain[number_length(plain)] ? CSV_NOT_A_NUMBER : CSV_NUMBER;
}

int coil_rows_numbers(const coil_rows *rows)
{
    char plain[CSV_NUMBER_SIZE];
    int numbers = 0;
    for (int i = 0; i < rows->row->count; i++)
        numbers += read_plain(rows->row->cells[i], rows->marks, plain) != CSV_NOT_A_NUMBER;
    return numbers;
}

ics_code coil_rows_value(const coil_rows *rows, int column, unit scale, double *value)
{
    const char *cell = csv_cell(rows->row, column);
    const int line = rows->row->line;
    char plain[CSV_NUMBER_SIZE];
    if (!*cell)
        return COIL_FAULT(rows, line, "column %d has no value", column + 1);
    const csv_reading reading = read_plain(cell, rows->marks, plain);
    if (reading == CSV_AMBIGUOUS)
        return COIL_FAULT(rows, line,
                          "the mark in `%.40s` could be a decimal one or group thousands: write the numbers "
                          "with decimal points, and no grouping",
                          cell);
    if (reading != CSV_NUMBER)
        return COIL_FAULT(rows, line, "`%.40s` is not a plain number", cell);
    *value = unit_apply(scale, plain);
    if (!(fabs(*value) <= (scale.dimension == DIM_LENGTH ? 1e6 : 1e12)))
        return COIL_FAULT(rows, line, "`%.40s` is out of range", cell);
    return ICS_OK;
}

/* The delimiter is the one that gives the most numbers. */
ics_code coil_rows_open(reader *in, const input_file *file, coil_rows *rows)
{
    char *text;
    ICS_TRY(text_decode(in->pool, file, &text, in->error));
    *rows = (coil_rows){in, file, {text, 0, ' '}, POOL_NEW(in->pool, csv_row, 1), 0};
    int most = 0, best_marks = 0;
    for (const char *delimiter = ";\t,| "; *delimiter; delimiter++) {
        int numbers = 0, marks = 0;
        csv_cursor cursor = {text, 0, *delimiter};
        for (int seen = 0; seen < SAMPLED_ROWS && csv_next(&cursor, rows->row); seen += !rows->row->comment) {
            const int found = rows->row->comment ? 0 : coil_rows_numbers(rows);
            numbers += found > 2 ? found : 0;
            for (int i = 0; found > 2 && i < rows->row->count; i++)
                marks |= csv_decimal_evidence(rows->row->cells[i]);
        }
        if (numbers > most) {
            most = numbers;
            best_marks = marks;
            rows->cursor.delimiter = *delimiter;
        }
    }
    rows->marks = best_marks;
    return ICS_OK;
}
