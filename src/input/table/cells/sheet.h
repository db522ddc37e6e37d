/* The one source of rows of cells, whether they come from text, a workbook or a grid. */
#ifndef ICS_INPUT_TABLE_CELLS_SHEET_H
#define ICS_INPUT_TABLE_CELLS_SHEET_H

#include "input/table/csv.h"

typedef struct {
    const char *name;  /* in messages */
    const char *title; /* in its workbook; or NULL */
    const char *text;
    const char *delimiters; /* those to try */
    const int *lines;       /* of the file, for each line of the text; NULL where they are the same */
} sheet;

typedef struct {
    csv_cursor text;
    const int *lines;
} row_cursor;

static inline bool sheet_next_row(row_cursor *cursor, csv_row *row)
{
    if (!csv_next(&cursor->text, row))
        return false;
    row->line = cursor->lines ? cursor->lines[row->line] : row->line;
    return true;
}

/* A workbook's sheet, by its name or its number from 1. With neither, all that are not hidden. */
typedef struct {
    const char *title;
    int number;
} sheet_choice;

#endif
