/* The few HDF5 idioms that the project's files are made of. All of them are serial, and none is collective.
 */
#ifndef ICS_STORE_H5_H
#define ICS_STORE_H5_H

#include "input/text/pool.h"

#include <hdf5.h>
#include <stdint.h>

enum { STORE_FORMAT_VERSION = 1 };

/* Call before anything else of HDF5's. */
void h5_start(void);

/* Access with no file lock, which some cluster file systems refuse, and no cache, so that writes reach the
 * file in order. */
hid_t h5_serial_access(void);

/* Why the last call to HDF5 failed, in its own words. */
ics_error h5_last_cause(void);

/* Writes go through one of these, which remembers the first failure so that one check can follow many. */
typedef struct {
    hid_t file;
    const char *path;
    char *partial;
    bool failed;
    int cause; /* an errno, or 0 */
} h5_draft;

/* The file takes its name only in h5_publish, so a killed or failed creation leaves nothing in the way. */
void h5_draft_start(h5_draft *draft, const char *path, const char *kind);
/* Starts from a copy of the file that is there, with its permissions. */
void h5_draft_copy(h5_draft *draft, const char *path);
ics_code h5_publish(h5_draft *draft, ics_error *error);

/* Notes a negative result, and returns it. */
hid_t h5_check(h5_draft *draft, hid_t result);

void h5_put_text(h5_draft *draft, hid_t object, const char *name, const char *text);
void h5_put_texts(h5_draft *draft, hid_t object, const char *name, const char *const *texts, int count);
/* A count of 0 makes a scalar. */
void h5_put_numbers(h5_draft *draft, hid_t object, const char *name, hid_t type, const void *values,
                    int count);

/* A contiguous dataset, allocated now and filled with NaN or 0, with a scale on each of its one or two axes.
 */
hid_t h5_add_dataset(h5_draft *draft, hid_t group, const char *name, hid_t type, hid_t rows, hid_t columns,
                     const char *long_name, const char *units);

/* A dimension scale. Without values it counts from 0. */
hid_t h5_add_scale(h5_draft *draft, hid_t group, const char *name, int64_t length, const double *values,
                   const char *long_name, const char *units);

hid_t h5_add_group(h5_draft *draft, const char *name);

/* Whole rows of a dataset. */
herr_t h5_write_rows(hid_t dataset, hid_t type, int64_t first, int64_t count, const void *values);
herr_t h5_read_rows(hid_t dataset, hid_t type, int64_t first, int64_t count, void *values);

/* The length along an axis, where a missing axis has length 1. */
int64_t h5_extent(hid_t dataset, int axis);

/* The count of texts, which is 0 when the attribute is absent. */
int h5_get_texts(pool *memory, hid_t object, const char *name, const char ***texts);
const char *h5_get_text(pool *memory, hid_t object, const char *name);
/* NaN when absent. */
double h5_get_number(hid_t object, const char *name);
/* Fills the caller's array. False unless the attribute has exactly that many numbers. */
bool h5_get_wholes(hid_t object, const char *name, int64_t *values, int count);

/* Has the system put a file's pages on its disk; an errno, or 0. */
int sync_path(const char *path);

#endif
