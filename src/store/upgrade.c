#include "store/upgrade.h"

#include "store/create.h"
#include "store/findings.h"

static bool lacks_flags(const table *file, const column *made)
{
    const table_column *stored = table_find(file, made->name);
    return made->result && stored && stored->label_count < made->flag_count;
}

static void rename_flags(h5_draft *draft, pool *memory, const column *made)
{
    const hid_t dataset = h5_check(draft, H5Dopen2(draft->file, made->name, H5P_DEFAULT));
    const char *const names[] = {made->flags_are_bits ? "flag_masks" : "flag_values", "flag_meanings",
                                 "flag_labels"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (H5Aexists(dataset, names[i]) > 0)
            h5_check(draft, H5Adelete(dataset, names[i]));
    store_describe_flags(draft, memory, dataset, made);
    H5Dclose(dataset);
}

static ics_code upgrade(table *file, const record_layout *layout, ics_error *error)
{
    const column *end = layout->columns + layout->column_count;
    bool outdated = false;
    for (const column *each = layout->columns; each < end; each++)
        outdated |= lacks_flags(file, each);
    if (!outdated)
        return ICS_OK;
    bool doubtful;
    ICS_TRY(findings_doubt_energy(file, &doubtful, error));
    h5_draft draft;
    h5_draft_copy(&draft, file->path);
    for (const column *each = layout->columns; each < end; each++)
        if (lacks_flags(file, each))
            rename_flags(&draft, &file->pool, each);
    /* After this the rows no longer show which version solved them. */
    if (H5Aexists(draft.file, DOUBTFUL_ENERGY) == 0)
        h5_put_numbers(&draft, draft.file, DOUBTFUL_ENERGY, H5T_NATIVE_INT, &(int){doubtful}, 0);
    return h5_publish(&draft, error);
}

ics_code store_upgrade(const char *path, const record_layout *layout, ics_error *error)
{
    table file;
    ICS_TRY(table_open(&file, path, false, error));
    const ics_code code = upgrade(&file, layout, error);
    table_close(&file);
    return code;
}
