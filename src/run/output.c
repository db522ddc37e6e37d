#include "run/output.h"

#include "store/create.h"
#include "store/inputs.h"
#include "store/table.h"
#include "store/upgrade.h"
#include "sweep/compare.h"

#include <stdio.h>
#include <string.h>

/* A file of an earlier release lacks the later results, and goes on without them. */
static bool has_layout(const table *file, const record_layout *layout)
{
    for (const table_column *each = file->columns; each < file->columns + file->covered_count; each++) {
        const column *made = record_find(layout, each->name);
        if (!made || each->width != made->width)
            return false;
    }
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++)
        if (!each->result && !table_find(file, each->name))
            return false;
    return true;
}

static ics_code check_same_sweep(const table *file, sweep *of, const record_layout *layout, ics_error *error)
{
    sweep *stored;
    ics_code code = inputs_read(file->file, file->path, &stored, error);
    ics_error difference = {"its datasets are not those that this sweep makes"};
    if (!code &&
        !(sweeps_agree(stored, of, &difference) && file->cases == of->cases && has_layout(file, layout)))
        code = ics_bad_input(error,
                             "cannot resume %s, because the sweep has changed: %s. Undo the change, choose "
                             "another file with -o, or start again with --force",
                             file->path, difference.message);
    sweep_free(stored);
    return code;
}

static ics_code find_finished(table *file, const run_options *options, scheduler *schedule, ics_error *error)
{
    bool *again = POOL_NEW(&file->pool, bool, file->block);
    int64_t damaged = 0;
    for (int64_t first = 0; first < file->cases; first += file->block) {
        const int64_t count = table_block_at(file, first);
        ICS_TRY(table_read(file, first, count, error));
        for (int64_t row = 0; row < count; row++) {
            const double status = file->columns->values[row];
            again[row] = file->damaged[row] || (options->retry_failed && row_has_failed(status));
            damaged += file->damaged[row];
            if (status != ROW_PENDING && !again[row])
                scheduler_exclude(schedule, first + row);
        }
        ICS_TRY(table_clear(file, first, count, again, error));
    }
    if (damaged)
        fprintf(stderr, "%lld damaged row%s will be solved again\n", (long long)damaged,
                damaged > 1 ? "s" : "");
    return ICS_OK;
}

ics_code output_prepare(const run_options *options, const claim *output, sweep *of,
                        const record_layout *layout, scheduler *schedule, ics_error *error)
{
    if (!output->exists || options->force) {
        ICS_TRY(claim_room(output, store_size(of, layout), error));
        return store_create(output->path, of, layout, error);
    }
    if (!options->resume)
        return ics_bad_input(error, "%s exists: add --resume to continue it, or --force to replace it",
                             options->output);
    table file;
    ICS_TRY(table_open(&file, output->path, true, error));
    ics_code code = check_same_sweep(&file, of, layout, error);
    if (!code)
        code = find_finished(&file, options, schedule, error);
    if (!table_close(&file) && !code)
        code = ics_system_failure(error, "cannot write %s", output->path);
    /* The rows need no more room, so a disk that has none for a copy must not stop the run. */
    ics_error why;
    if (!code && schedule->to_do && store_upgrade(output->path, layout, &why))
        fprintf(
            stderr,
            "Note: the file's attributes do not name this version's new warnings, though `show` does (%s)\n",
            why.message);
    return code;
}
