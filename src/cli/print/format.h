/* Values as people read them. */
#ifndef ICS_CLI_PRINT_FORMAT_H
#define ICS_CLI_PRINT_FORMAT_H

#include "sweep/sweep.h"

#include <stdio.h>

/* With an SI prefix where one helps: "1.8 mm". */
const char *format_quantity(pool *memory, double value, int digits, const char *units);

/* In amperes, to five digits or two decimals. */
const char *format_current(pool *memory, double value);

/* What an axis gives a parameter at a place along it. */
const char *format_swept(sweep *of, const swept *each, int64_t place);

void put_json_string(FILE *stream, const char *text);

/* Rows of cells, in aligned columns. */
void print_grid(const char *const *cells, int rows, int columns);

#endif
