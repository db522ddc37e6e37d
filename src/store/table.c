#include "store/table.h"

#include "base/limits.h"
#include "base/numeric.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

enum { BLOCK_VALUES = 1 << 17 };

const table_column *table_find(const table *self, const char *name)
{
    for (int i = 0; i < self->column_count; i++)
        if (!strcmp(self->columns[i].name, name))
            return &self->columns[i];
    return NULL;
}

double table_value(const table *self, const char *name)
{
    const table_column *found = table_find(self, name);
    return found ? found->values[0] : NAN;
}

static bool add_column(table *self, const char *name)
{
    const hid_t dataset = H5Dopen2(self->file, name, H5P_DEFAULT);
    if (dataset < 0)
        return false;
    const hid_t type = H5Dget_type(dataset), space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_ndims(space);
    table_column *added = POOL_APPEND(&self->pool, self->columns, self->column_count);
    *added = (table_column){.name = name,
                            .units = h5_get_text(&self->pool, dataset, "units"),
                            .dataset = dataset,
                            .width = (size_t)h5_extent(dataset, 1),
                            .integer = H5Tget_class(type) == H5T_INTEGER,
                            .is_array = rank == 2,
                            .parameter = H5Aexists(dataset, "path") > 0,
                            .bits = H5Aexists(dataset, "flag_masks") > 0};
    added->label_count = h5_get_texts(&self->pool, dataset, "flag_labels", &added->labels);
    H5Tclose(type);
    H5Sclose(space);
    return (rank == 1 || rank == 2) && h5_extent(dataset, 0) == self->cases &&
           added->width <= ICS_MAX_STRANDS;
}

static herr_t add_if_preset(hid_t group, const char *name, const H5L_info_t *link, void *data)
{
    (void)link;
    table *self = data;
    if (table_find(self, name) || H5Aexists_by_name(group, name, "sweep_axis", H5P_DEFAULT) <= 0)
        return 0;
    return add_column(self, pool_format(&self->pool, "%s", name)) ? 0 : -1;
}

static bool find_columns(table *self)
{
    const char **covered;
    self->checksum = H5Dopen2(self->file, "checksum", H5P_DEFAULT);
    self->cases = h5_extent(self->checksum, 0);
    self->covered_count = h5_get_texts(&self->pool, self->checksum, "covers", &covered);
    for (int i = 0; i < self->covered_count; i++)
        if (!add_column(self, covered[i]))
            return false;
    if (!self->covered_count || strcmp(covered[0], "status") != 0 || !table_find(self, "ic") ||
        !table_find(self, "warnings"))
        return false;
    /* A copy made by another tool may have lost the creation order. */
    return H5Literate(self->file, H5_INDEX_CRT_ORDER, H5_ITER_INC, NULL, add_if_preset, self) >= 0 ||
           H5Literate(self->file, H5_INDEX_NAME, H5_ITER_INC, NULL, add_if_preset, self) >= 0;
}

static ics_code describe(table *self, ics_error *error)
{
    const double version = h5_get_number(self->file, "format_version");
    if (version > STORE_FORMAT_VERSION)
        return ics_bad_input(error, "%s has format %g, from a newer icsweep: this one reads up to format %d",
                             self->path, version, STORE_FORMAT_VERSION);
    if (!(version >= 1) || strcmp(h5_get_text(&self->pool, self->file, "kind"), "sweep") != 0)
        return ics_bad_input(error, "%s is not a result file of `icsweep run`", self->path);
    if (!find_columns(self))
        return ics_bad_input(error, "%s is damaged: a dataset is missing or has the wrong shape", self->path);
    size_t row = 1;
    for (int i = 0; i < self->column_count; i++)
        row += self->columns[i].width;
    self->block = (int64_t)ics_min_size(1 + BLOCK_VALUES / row, (size_t)self->cases);
    for (int i = 0; i < self->column_count; i++)
        self->columns[i].values = POOL_NEW(&self->pool, double, (size_t)self->block * self->columns[i].width);
    self->hashes = POOL_NEW(&self->pool, uint64_t, self->block);
    self->words = POOL_NEW(&self->pool, uint32_t, self->block);
    self->damaged = POOL_NEW(&self->pool, bool, self->block);
    return ICS_OK;
}

/* Only a file that is known to be bad is called so, since the user's next step is to replace it. */
static ics_code explain_refusal(const char *path, ics_error *error)
{
    const ics_error cause = h5_last_cause();
    if (strstr(cause.message, "signature not found") || strstr(cause.message, "truncated file"))
        return ics_bad_input(error, "%s is not an HDF5 file, or is cut short", path);
    return ics_bad_input(error, "HDF5 cannot open %s: %.500s", path, cause.message);
}

static ics_code open_with(table *self, const char *path, unsigned mode, hid_t access, ics_error *error)
{
    *self = (table){.path = path, .file = H5Fopen(path, mode, access), .checksum = -1};
    const ics_code opened = self->file < 0 ? explain_refusal(path, error) : ICS_OK;
    H5Pclose(access);
    ICS_TRY(opened);
    const ics_code code = describe(self, error);
    if (code)
        table_close(self);
    return code;
}

ics_code table_open(table *self, const char *path, bool writable, ics_error *error)
{
    if (access(path, R_OK))
        return ics_bad_input(error, "cannot read %s: %s", path, strerror(errno));
    if (writable && access(path, W_OK))
        return ics_system_failure(error, "cannot write %s: %s", path, strerror(errno));
    return open_with(self, path, writable ? H5F_ACC_RDWR : H5F_ACC_RDONLY, h5_serial_access(), error);
}

ics_code table_open_shared(table *self, const char *path, MPI_Comm ranks, ics_error *error)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_mpio(access, ranks, MPI_INFO_NULL);
    if (open_with(self, path, H5F_ACC_RDWR, access, error))
        return ics_system_failure(error, "cannot open %s through MPI-IO: use --writer root", path);
    self->shared = true;
    return ICS_OK;
}

bool table_close(table *self)
{
    for (int i = 0; i < self->column_count; i++)
        H5Dclose(self->columns[i].dataset);
    H5Dclose(self->checksum);
    const bool closed = H5Fclose(self->file) >= 0;
    pool_free(&self->pool);
    return closed;
}
