/* Values as people read them. */
#ifndef ICS_CLI_FORMAT_H
#define ICS_CLI_FORMAT_H

#include "input/pool.h"

/* With an SI prefix where one helps: "1.8 mm". */
const char *format_quantity(pool *memory, double value, const char *units);

/* In amperes, to five digits or two decimals. */
const char *format_current(pool *memory, double value);

/* Rows of cells, in aligned columns. */
void print_grid(const char *const *cells, int rows, int columns);

#endif
