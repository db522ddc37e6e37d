/* The one description of every result. Datasets, and the names that formulas may use, come from it. */
#ifndef ICS_SOLVE_RESULTS_CATALOGUE_H
#define ICS_SOLVE_RESULTS_CATALOGUE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    ICS_RESULT_STATUS,
    ICS_RESULT_INTEGER,
    ICS_RESULT_REAL,
    ICS_RESULT_SECONDS,
    ICS_RESULT_STRANDS
} ics_result_kind;

typedef struct {
    const char *name, *long_name, *units;
    ics_result_kind kind;
    size_t offset; /* in ics_result */
} ics_result_row;

extern const ics_result_row ics_result_rows[];
extern const int ics_result_row_count;

/* Where ics_result has the number of this name. */
bool ics_find_result(const char *name, size_t *offset);

#endif
