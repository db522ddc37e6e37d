#include "store/inputs.h"

#include "base/limits.h"
#include "input/text/text.h"
#include "sweep/reader.h"

#include <hdf5_hl.h>
#include <stdlib.h>

void inputs_write(h5_draft *draft, sweep *of)
{
    const hid_t group = h5_add_group(draft, "inputs");
    char *text;
    if (!text_decode(&of->pool, of->files.files[0], &text, NULL))
        h5_put_text(draft, group, "sweep", text);
    for (int i = 0; i < of->files.count; i++) {
        const input_file *file = of->files.files[i];
        /* netCDF wants a scale on every axis. This one is never written, so it takes no room. */
        const hid_t space = H5Screate_simple(1, &(hsize_t){file->size}, NULL);
        const hid_t scale =
            h5_check(draft, H5Dcreate2(group, pool_format(&of->pool, "byte_%d", i), H5T_IEEE_F32BE, space,
                                       H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        h5_check(draft, H5DSset_scale(scale, "This is a netCDF dimension but not a netCDF variable."));
        const hid_t bytes = h5_add_dataset(draft, group, pool_format(&of->pool, "file_%d", i), H5T_STD_U8LE,
                                           scale, -1, file->name, "1");
        h5_check(draft, H5Dwrite(bytes, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, file->bytes));
        H5Dclose(bytes);
        H5Dclose(scale);
        H5Sclose(space);
    }
    H5Gclose(group);
}

static bool read_file(hid_t dataset, sweep *into)
{
    const int64_t size = h5_extent(dataset, 0);
    char *bytes =
        size <= ICS_MAX_DATA_BYTES && h5_extent(dataset, 1) == 1 ? must(malloc((size_t)size + 1)) : NULL;
    const bool read = bytes && h5_read_rows(dataset, H5T_NATIVE_UINT8, 0, size, bytes) >= 0;
    if (read)
        files_add(&into->files, h5_get_text(&into->pool, dataset, "long_name"), bytes, (size_t)size);
    free(bytes);
    H5Dclose(dataset);
    return read;
}

ics_code inputs_read(hid_t file, const char *path, sweep **stored, ics_error *error)
{
    sweep *into = *stored = sweep_new();
    for (hid_t dataset;
         (dataset = H5Dopen2(file, pool_format(&into->pool, "inputs/file_%d", into->files.count),
                             H5P_DEFAULT)) >= 0;)
        if (!read_file(dataset, into))
            break;
    if (!into->files.count)
        return ics_bad_input(error, "%s does not hold the sweep that made it", path);
    const ics_code code = sweep_read(into, error);
    if (code)
        ics_error_prefix(error, "in the sweep that %s holds: ", path);
    return code;
}
