/* The row of results that a case gives, and the description of its columns. */
#ifndef ICS_SWEEP_RECORD_H
#define ICS_SWEEP_RECORD_H

#include "solve/solve.h"
#include "sweep/cases/instance.h"
#include "sweep/row_status.h"

typedef struct {
    const char *name, *long_name, *units;
    bool integer;
    ics_result_kind shape;        /* one number, unless it is ICS_RESULT_STRANDS or later */
    size_t width;                 /* numbers in a row */
    const swept *parameter;       /* or NULL */
    const ics_result_row *result; /* likewise; the results come first */
    size_t place;                 /* in a record */
    /* An axis's values are written with the file, so that an unfinished one is still a labelled grid. The
     * other columns make up the record, in order. */
    bool preset;
    const char *const *flags;
    int flag_count;
    bool flags_are_bits;
} column;

/* The most strands, probes and coils that a case has, by their ics_result_kind. */
typedef struct {
    int most[ICS_RESULT_KINDS];
} record_extents;

/* A record is an array of doubles: the case's index, then its status, then the other columns. */
enum { RECORD_INDEX, RECORD_STATUS };

typedef struct {
    column *columns;
    int column_count;
    record_extents extents;
    size_t length; /* of a record */
} record_layout;

record_layout record_describe(sweep *of, record_extents extents);

/* Lays the same columns out for other extents. */
void record_measure(record_layout *layout, record_extents extents);

/* NULL if the record has no such column. */
const column *record_find(const record_layout *layout, const char *name);

void record_fill(const record_layout *layout, const instance *solved, const ics_result *result,
                 double seconds, double *record);

#endif
