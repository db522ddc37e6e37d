/* Reading and writing the rows of a table, with their checksums. */
#include "store/table.h"

#include "base/numeric.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* Over the row's number and then its covered values as doubles, with every NaN alike. */
static void hash_rows(table *self, int64_t first, size_t count)
{
    for (size_t row = 0; row < count; row++)
        self->hashes[row] = ics_hash(0, (uint64_t)first + row);
    for (const table_column *each = self->columns; each < self->columns + self->covered_count; each++)
        for (size_t i = 0; i < each->width; i++)
            for (size_t row = 0; row < count; row++) {
                const double value = each->values[row * each->width + i];
                self->hashes[row] =
                    isnan(value) ? ics_hash(self->hashes[row], 1) : ics_hash_double(self->hashes[row], value);
            }
}

static void blank_row(table *self, size_t row)
{
    for (const table_column *each = self->columns; each < self->columns + self->covered_count; each++)
        for (size_t i = 0; i < each->width; i++)
            each->values[row * each->width + i] = each->integer ? 0 : NAN;
}

ics_code table_read(table *self, int64_t first, int64_t count, ics_error *error)
{
    /* Status is written last and read first, so a row that a run is writing reads as pending. */
    bool read = true;
    for (int i = 0; i < self->column_count && read; i++)
        read = h5_read_rows(self->columns[i].dataset, H5T_NATIVE_DOUBLE, first, count,
                            self->columns[i].values) >= 0;
    if (!read || h5_read_rows(self->checksum, H5T_NATIVE_UINT32, first, count, self->words) < 0)
        return ics_system_failure(error, "cannot read the rows of %s", self->path);
    hash_rows(self, first, (size_t)count);
    for (size_t row = 0; row < (size_t)count; row++) {
        const bool pending = self->columns->values[row] == ROW_PENDING;
        self->damaged[row] = !pending && self->words[row] != (uint32_t)self->hashes[row];
        if (pending || self->damaged[row])
            blank_row(self, row);
    }
    return ICS_OK;
}

static bool write_column(table *self, const table_column *each, int64_t first, size_t from, size_t count)
{
    const double *values = each->values + from * each->width;
    if (!each->integer)
        return h5_write_rows(each->dataset, H5T_NATIVE_DOUBLE, first, (int64_t)count, values) >= 0;
    for (size_t row = 0; row < count; row++)
        self->words[row] = (uint32_t)(int32_t)values[row];
    return h5_write_rows(each->dataset, H5T_NATIVE_INT32, first, (int64_t)count, self->words) >= 0;
}

static ics_code write_failure(const table *self, ics_error *error)
{
    return ics_system_failure(error, "cannot write %s: %s", self->path, strerror(errno ? errno : EIO));
}

static bool write_block(table *self, int64_t first, size_t count)
{
    for (int i = 1; i < self->covered_count; i++)
        if (!write_column(self, &self->columns[i], first, 0, count))
            return false;
    hash_rows(self, first, count);
    for (size_t row = 0; row < count; row++)
        self->words[row] = (uint32_t)self->hashes[row];
    return h5_write_rows(self->checksum, H5T_NATIVE_UINT32, first, (int64_t)count, self->words) >= 0 &&
           write_column(self, self->columns, first, 0, count);
}

/* Open MPI's MPI-IO prints a line of its own on each rank whose write fails, where the run gives one message.
 * Returns what restore_errors needs. */
static int mute_errors(void)
{
    const int saved = dup(STDERR_FILENO), nowhere = open("/dev/null", O_WRONLY);
    if (saved >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    if (nowhere >= 0)
        close(nowhere);
    return saved;
}

static void restore_errors(int saved)
{
    if (saved >= 0) {
        dup2(saved, STDERR_FILENO);
        close(saved);
    }
}

static int compare_records(const void *a, const void *b)
{
    return ics_compare_doubles(*(const double *const *)a, *(const double *const *)b);
}

ics_code table_write(table *self, const record_layout *layout, const double *records, size_t count,
                     ics_error *error)
{
    const double **order = must(malloc((count + 1) * sizeof *order));
    for (table_column *each = self->columns; each < self->columns + self->covered_count; each++)
        each->place = record_find(layout, each->name)->place;
    bool sorted = true, written = true;
    for (size_t i = 0; i < count; i++) {
        order[i] = records + i * layout->length;
        sorted = sorted && (!i || order[i][RECORD_INDEX] > order[i - 1][RECORD_INDEX]);
    }
    if (!sorted)
        qsort(order, count, sizeof *order, compare_records);
    const int muted = self->shared ? mute_errors() : -1;
    errno = 0;
    for (size_t start = 0, rows; start < count && written; start += rows) {
        const double first = order[start][RECORD_INDEX];
        for (rows = 0; start + rows < count && rows < (size_t)self->block &&
                       order[start + rows][RECORD_INDEX] == first + (double)rows;
             rows++) {
            for (const table_column *each = self->columns; each < self->columns + self->covered_count; each++)
                for (size_t i = 0; i < each->width; i++)
                    each->values[rows * each->width + i] = order[start + rows][each->place + i];
        }
        written = write_block(self, (int64_t)first, rows);
    }
    const ics_code code = written ? ICS_OK : write_failure(self, error);
    restore_errors(muted);
    free(order);
    return code;
}

ics_code table_clear(table *self, int64_t first, int64_t count, const bool *which, ics_error *error)
{
    errno = 0;
    for (size_t start = 0, end; start < (size_t)count; start = end + 1) {
        for (end = start; end < (size_t)count && which[end]; end++)
            blank_row(self, end);
        for (int i = 0; i < self->covered_count && end > start; i++)
            if (!write_column(self, &self->columns[i], first + (int64_t)start, start, end - start))
                return write_failure(self, error);
    }
    return ICS_OK;
}
