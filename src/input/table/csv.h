/* Rows and cells of delimited text. */
#ifndef ICS_INPUT_TABLE_CSV_H
#define ICS_INPUT_TABLE_CSV_H

#include <stdbool.h>

enum { CSV_MOST_CELLS = 2048, CSV_ROW_BYTES = 1 << 16 };

typedef struct {
    const char *at;
    int line;
    char delimiter; /* a space stands for any run of blanks */
} csv_cursor;

/* Cells are trimmed and unquoted, and empty ones at the end are dropped. */
typedef struct {
    int line, count;
    bool comment;  /* it started with a comment mark, which is taken off */
    bool overlong; /* the rest of it is lost */
    char *cells[CSV_MOST_CELLS];
    char bytes[CSV_ROW_BYTES];
} csv_row;

/* Steps to the next row that is not empty. */
bool csv_next(csv_cursor *cursor, csv_row *row);

/* Empty past the row's end. */
static inline const char *csv_cell(const csv_row *row, int column)
{
    return column >= 0 && column < row->count ? row->cells[column] : "";
}

/* Empty, or one of the usual marks for no value. */
bool csv_is_missing(const char *cell);

/* Which mark is the decimal one, as bits. */
enum { MARK_POINT = 1, MARK_COMMA = 2 };

/* What a cell proves about the decimal mark: nothing, for 1234 or 1,234. */
int csv_decimal_evidence(const char *cell);

enum { CSV_NUMBER_SIZE = 128 };

typedef enum { CSV_NUMBER, CSV_NOT_A_NUMBER, CSV_AMBIGUOUS } csv_reading;

/* Rewrites a cell with a decimal point and no group marks; a unit may follow the number. A cell like 1,234 is
 * read by the evidence of its column, or else by that of its file. */
csv_reading csv_plain_number(const char *cell, int column_evidence, int file_evidence,
                             char plain[CSV_NUMBER_SIZE]);

#endif
