#include "store/h5.h"

#include "base/numeric.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5_hl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ORDERED = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED };

void h5_start(void)
{
    /* This overrides h5_serial_access. A run has a lock of its own, and HDF5's would shut readers and the run
     * out of each other's way. */
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
    /* HDF5's exit handler crashes on a file that a full disk kept from closing. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

hid_t h5_serial_access(void)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    H5Pset_file_locking(access, false, true);
#endif
    H5Pset_sieve_buf_size(access, 0);
    H5Pset_fclose_degree(access, H5F_CLOSE_STRONG);
    return access;
}

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *entry, void *cause)
{
    if (!depth)
        ics_error_set(cause, "%s", entry->desc);
    return 0;
}

ics_error h5_last_cause(void)
{
    ics_error cause = {"HDF5 gives no reason"};
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
    return cause;
}

int sync_path(const char *path)
{
    const int file = open(path, O_RDONLY);
    const int cause = file < 0 || (fsync(file) && errno != EINVAL) ? errno : 0;
    if (file >= 0)
        close(file);
    return cause;
}

hid_t h5_check(h5_draft *draft, hid_t result)
{
    if (result < 0 && !draft->failed) {
        draft->failed = true;
        draft->cause = errno;
    }
    return result;
}

static void name_draft(h5_draft *draft, const char *path)
{
    *draft = (h5_draft){.file = -1, .path = path, .partial = must(malloc(strlen(path) + sizeof ".partial"))};
    sprintf(draft->partial, "%s.partial", path);
    unlink(draft->partial);
}

static bool copy_bytes(int from, int to)
{
    char block[1 << 16];
    ssize_t count;
    while ((count = read(from, block, sizeof block)) > 0)
        for (ssize_t done = 0, written; done < count; done += written)
            if ((written = write(to, block + done, (size_t)(count - done))) < 0)
                return false;
    return count == 0;
}

/* An errno, or 0. */
static int copy_file(const char *path, const char *copy)
{
    const int from = open(path, O_RDONLY | O_CLOEXEC);
    if (from < 0)
        return errno;
    struct stat status;
    const int to = open(copy, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    int cause = to < 0 || fstat(from, &status) || !copy_bytes(from, to) ? errno : 0;
    if (to >= 0 && !cause)
        fchmod(to, status.st_mode & 0777); /* some file systems have no permissions to set */
    if (to >= 0 && close(to) && !cause)
        cause = errno;
    close(from);
    return cause;
}

void h5_draft_copy(h5_draft *draft, const char *path)
{
    name_draft(draft, path);
    draft->cause = copy_file(path, draft->partial);
    draft->failed = draft->cause;
    if (draft->failed)
        return;
    const hid_t access = h5_serial_access();
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    errno = 0;
    draft->file = h5_check(draft, H5Fopen(draft->partial, H5F_ACC_RDWR, access));
    H5Pclose(access);
}

void h5_draft_start(h5_draft *draft, const char *path, const char *kind)
{
    name_draft(draft, path);
    /* netCDF needs creation order. A superblock after 1.8's would be marked as in use by a killed writer. */
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE), access = h5_serial_access();
    H5Pset_link_creation_order(creation, ORDERED);
    H5Pset_attr_creation_order(creation, ORDERED);
    H5Pset_attr_phase_change(creation, 64, 32);
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    errno = 0;
    draft->file = h5_check(draft, H5Fcreate(draft->partial, H5F_ACC_EXCL, creation, access));
    H5Pclose(creation);
    H5Pclose(access);
    h5_put_numbers(draft, draft->file, "format_version", H5T_NATIVE_INT, &(int){STORE_FORMAT_VERSION}, 0);
    h5_put_text(draft, draft->file, "icsweep_version", ICSWEEP_VERSION);
    h5_put_text(draft, draft->file, "kind", kind);
}

ics_code h5_publish(h5_draft *draft, ics_error *error)
{
    h5_check(draft, H5Fclose(draft->file));
    if (!draft->failed)
        h5_check(draft, (errno = sync_path(draft->partial)) ? -1 : rename(draft->partial, draft->path));
    if (draft->failed)
        unlink(draft->partial);
    free(draft->partial);
    if (!draft->failed)
        return ICS_OK;
    return ics_system_failure(error, "cannot write %s: %s", draft->path,
                              draft->cause ? strerror(draft->cause) : "HDF5 failed");
}

void h5_put_numbers(h5_draft *draft, hid_t object, const char *name, hid_t type, const void *values,
                    int count)
{
    const hid_t space = count ? H5Screate_simple(1, &(hsize_t){(hsize_t)count}, NULL) : H5Screate(H5S_SCALAR);
    const hid_t attribute = h5_check(draft, H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    h5_check(draft, H5Awrite(attribute, type, values));
    H5Aclose(attribute);
    H5Sclose(space);
}

static hid_t text_type(void)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

void h5_put_texts(h5_draft *draft, hid_t object, const char *name, const char *const *texts, int count)
{
    const hid_t type = text_type();
    h5_put_numbers(draft, object, name, type, texts, count);
    H5Tclose(type);
}

void h5_put_text(h5_draft *draft, hid_t object, const char *name, const char *text)
{
    h5_put_texts(draft, object, name, &text, 0);
}

static hid_t add_array(h5_draft *draft, hid_t group, const char *name, hid_t type, int rank,
                       const hsize_t *shape, const char *long_name, const char *units)
{
    const hid_t space = H5Screate_simple(rank, shape, NULL), creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_attr_creation_order(creation, ORDERED);
    H5Pset_obj_track_times(creation, false);
    H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(creation, H5D_FILL_TIME_ALLOC);
    H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &(double){H5Tget_class(type) == H5T_FLOAT ? NAN : 0});
    const hid_t dataset =
        draft->failed
            ? -1
            : h5_check(draft, H5Dcreate2(group, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
    H5Pclose(creation);
    H5Sclose(space);
    h5_put_text(draft, dataset, "long_name", long_name);
    h5_put_text(draft, dataset, "units", units);
    return dataset;
}

hid_t h5_add_dataset(h5_draft *draft, hid_t group, const char *name, hid_t type, hid_t rows, hid_t columns,
                     const char *long_name, const char *units)
{
    const hsize_t shape[] = {(hsize_t)h5_extent(rows, 0), columns < 0 ? 1 : (hsize_t)h5_extent(columns, 0)};
    const hid_t dataset = add_array(draft, group, name, type, columns < 0 ? 1 : 2, shape, long_name, units);
    h5_check(draft, H5DSattach_scale(dataset, rows, 0));
    if (columns >= 0)
        h5_check(draft, H5DSattach_scale(dataset, columns, 1));
    return dataset;
}

hid_t h5_add_scale(h5_draft *draft, hid_t group, const char *name, int64_t length, const double *values,
                   const char *long_name, const char *units)
{
    enum { BLOCK = 8192 };
    const hid_t scale = add_array(draft, group, name, values ? H5T_IEEE_F64LE : H5T_STD_I32LE, 1,
                                  &(hsize_t){(hsize_t)length}, long_name, units);
    if (values)
        h5_check(draft, h5_write_rows(scale, H5T_NATIVE_DOUBLE, 0, length, values));
    for (int64_t first = 0; !values && first < length && !draft->failed; first += BLOCK) {
        int32_t numbers[BLOCK];
        for (int i = 0; i < BLOCK; i++)
            numbers[i] = (int32_t)(first + i);
        h5_check(draft, h5_write_rows(scale, H5T_NATIVE_INT32, first,
                                      length - first < BLOCK ? length - first : BLOCK, numbers));
    }
    h5_check(draft, H5DSset_scale(scale, name));
    return scale;
}

hid_t h5_add_group(h5_draft *draft, const char *name)
{
    const hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_link_creation_order(creation, ORDERED);
    H5Pset_attr_creation_order(creation, ORDERED);
    const hid_t group = h5_check(draft, H5Gcreate2(draft->file, name, H5P_DEFAULT, creation, H5P_DEFAULT));
    H5Pclose(creation);
    return group;
}

int64_t h5_extent(hid_t dataset, int axis)
{
    hsize_t shape[H5S_MAX_RANK];
    const hid_t space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_dims(space, shape, NULL);
    H5Sclose(space);
    return axis < rank ? (int64_t)shape[axis] : 1;
}

static herr_t transfer_rows(hid_t dataset, hid_t type, int64_t first, int64_t count, const void *from,
                            void *to)
{
    const hid_t in_file = H5Dget_space(dataset);
    hsize_t start[H5S_MAX_RANK] = {(hsize_t)first}, shape[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(in_file, shape, NULL);
    shape[0] = (hsize_t)count;
    const hid_t in_memory = H5Screate_simple(rank, shape, NULL);
    herr_t result = H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, shape, NULL);
    if (result >= 0)
        result = from ? H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, from)
                      : H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, to);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return result;
}

herr_t h5_write_rows(hid_t dataset, hid_t type, int64_t first, int64_t count, const void *values)
{
    return transfer_rows(dataset, type, first, count, values, NULL);
}

herr_t h5_read_rows(hid_t dataset, hid_t type, int64_t first, int64_t count, void *values)
{
    return transfer_rows(dataset, type, first, count, NULL, values);
}

static hid_t open_attribute(hid_t object, const char *name, int *count)
{
    const hid_t attribute = H5Aexists(object, name) > 0 ? H5Aopen(object, name, H5P_DEFAULT) : -1;
    const hid_t space = attribute < 0 ? -1 : H5Aget_space(attribute);
    *count = space < 0 ? 0 : (int)H5Sget_simple_extent_npoints(space);
    if (space >= 0)
        H5Sclose(space);
    return attribute;
}

int h5_get_texts(pool *memory, hid_t object, const char *name, const char ***texts)
{
    int count;
    const hid_t attribute = open_attribute(object, name, &count), type = text_type();
    char **raw = POOL_NEW(memory, char *, count);
    *texts = POOL_NEW(memory, const char *, count);
    if (count && H5Aread(attribute, type, raw) < 0)
        count = 0;
    for (int i = 0; i < count; i++) {
        (*texts)[i] = pool_format(memory, "%s", raw[i] ? raw[i] : "");
        H5free_memory(raw[i]);
    }
    H5Tclose(type);
    if (attribute >= 0)
        H5Aclose(attribute);
    return count;
}

const char *h5_get_text(pool *memory, hid_t object, const char *name)
{
    const char **texts;
    return h5_get_texts(memory, object, name, &texts) ? texts[0] : "";
}

double h5_get_number(hid_t object, const char *name)
{
    int count;
    double value = NAN;
    const hid_t attribute = open_attribute(object, name, &count);
    if (count == 1 && H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) < 0)
        value = NAN;
    if (attribute >= 0)
        H5Aclose(attribute);
    return value;
}

bool h5_get_wholes(hid_t object, const char *name, int64_t *values, int count)
{
    int found;
    const hid_t attribute = open_attribute(object, name, &found);
    const bool read = found == count && H5Aread(attribute, H5T_NATIVE_INT64, values) >= 0;
    if (attribute >= 0)
        H5Aclose(attribute);
    return read;
}
