/* An open result file, described by its own contents. Only the calls that say so are collective. */
#ifndef ICS_STORE_TABLE_H
#define ICS_STORE_TABLE_H

#include "store/h5.h"
#include "sweep/record.h"

#include <mpi.h>

typedef struct {
    const char *name, *units;
    hid_t dataset;
    size_t width; /* values in a row */
    bool integer, is_array, parameter, bits;
    const char **labels;
    int label_count;
    size_t place;   /* in the records being written */
    double *values; /* the rows that table_read last read */
} table_column;

typedef struct {
    pool pool;
    const char *path;
    hid_t file, checksum;
    bool shared; /* open through MPI-IO */
    int64_t cases;
    table_column *columns; /* those that the checksum covers come first, starting with status */
    int column_count, covered_count;
    int64_t block; /* the most rows to read or write at once */
    uint64_t *hashes;
    uint32_t *words;
    bool *damaged; /* of the rows last read */
} table;

/* After an error the table is already closed. */
ics_code table_open(table *self, const char *path, bool writable, ics_error *error);

/* Through MPI-IO, for raw writes alone. Collective, as table_close then is. */
ics_code table_open_shared(table *self, const char *path, MPI_Comm ranks, ics_error *error);

/* False if the file did not close cleanly. */
bool table_close(table *self);

/* NULL when absent. */
const table_column *table_find(const table *self, const char *name);

/* In the first of the rows last read; NaN when the column is absent. */
double table_value(const table *self, const char *name);

/* The number of rows in the block that starts at `first`. */
static inline int64_t table_block_at(const table *self, int64_t first)
{
    return self->cases - first < self->block ? self->cases - first : self->block;
}

/* Reads a block of rows. A row that is pending, or fails its checksum, reads as unsolved. */
ics_code table_read(table *self, int64_t first, int64_t count, ics_error *error);

/* Writes records in any order, each row's status last. The layout must have the file's columns, and may have
 * more. Not collective. */
ics_code table_write(table *self, const record_layout *layout, const double *records, size_t count,
                     ics_error *error);

/* Makes rows of the block last read pending again, with their results blank. */
ics_code table_clear(table *self, int64_t first, int64_t count, const bool *which, ics_error *error);

#endif
