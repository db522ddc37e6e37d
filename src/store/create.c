#include "store/create.h"

#include "store/inputs.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <time.h>

double store_size(const sweep *of, const record_layout *layout)
{
    double row = 2 * sizeof(int32_t); /* the case's number and its checksum */
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++)
        row += (each->integer ? 4.0 : 8.0) * (double)each->width;
    return row * (double)of->cases + (double)(of->files.total_bytes + of->files.files[0]->size) + 30000;
}

static void describe_run(h5_draft *draft, sweep *of)
{
    const char *names[ICS_MAX_AXES];
    int64_t lengths[ICS_MAX_AXES];
    for (int a = 0; a < of->axis_count; a++) {
        names[a] = of->axes[a].name;
        lengths[a] = of->axes[a].length;
    }
    h5_put_text(draft, draft->file, "title", of->title);
    if (of->axis_count) {
        h5_put_texts(draft, draft->file, "axis_names", names, of->axis_count);
        h5_put_numbers(draft, draft->file, "axis_lengths", H5T_NATIVE_INT64, lengths, of->axis_count);
    }
    if (of->in.note_count)
        h5_put_texts(draft, draft->file, "notes", of->in.notes, of->in.note_count);
    char created[32];
    struct tm now;
    strftime(created, sizeof created, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &now));
    h5_put_text(draft, draft->file, "created", created);
    h5_put_numbers(draft, draft->file, "run_seconds", H5T_NATIVE_DOUBLE, &(double){0}, 0);
    h5_put_numbers(draft, draft->file, "ranks", H5T_NATIVE_INT, &(int){0}, 0);
    h5_put_numbers(draft, draft->file, "threads", H5T_NATIVE_INT, &(int){0}, 0);
}

/* flag_meanings is split at blanks, so flag_labels has the texts as they were written. */
void store_describe_flags(h5_draft *draft, pool *memory, hid_t dataset, const column *of)
{
    int32_t *values = POOL_NEW(memory, int32_t, of->flag_count);
    size_t size = 0;
    for (int i = 0; i < of->flag_count; i++)
        size += strlen(of->flags[i]) + 1;
    char *meanings = POOL_NEW(memory, char, size), *end = meanings;
    for (int i = 0; i < of->flag_count; i++) {
        values[i] = of->flags_are_bits ? 1 << i : i;
        if (i)
            *end++ = ' ';
        for (const char *at = of->flags[i]; *at; at++)
            *end++ = isspace((unsigned char)*at) ? '_' : *at;
    }
    h5_put_numbers(draft, dataset, of->flags_are_bits ? "flag_masks" : "flag_values", H5T_NATIVE_INT32,
                   values, of->flag_count);
    h5_put_text(draft, dataset, "flag_meanings", meanings);
    h5_put_texts(draft, dataset, "flag_labels", of->flags, of->flag_count);
}

static void write_preset(h5_draft *draft, const sweep *of, hid_t dataset, const swept *each)
{
    enum { BLOCK = 16384 };
    const axis *on = &of->axes[each->axis];
    double values[BLOCK], value = 0;
    int64_t place = 0, repeats = 0;
    for (int64_t first = 0; first < of->cases && !draft->failed; first += BLOCK) {
        const int64_t count = of->cases - first < BLOCK ? of->cases - first : BLOCK;
        for (int64_t i = 0; i < count; i++, repeats--) {
            if (!repeats) {
                value = swept_value(of, each, place);
                place = place + 1 < on->length ? place + 1 : 0;
                repeats = on->stride;
            }
            values[i] = value;
        }
        h5_check(draft, h5_write_rows(dataset, H5T_NATIVE_DOUBLE, first, count, values));
    }
}

static void add_column(h5_draft *draft, sweep *of, const column *each, hid_t cases, hid_t across)
{
    const hid_t dataset =
        h5_add_dataset(draft, draft->file, each->name, each->integer ? H5T_STD_I32LE : H5T_IEEE_F64LE, cases,
                       across, each->long_name, each->units);
    if (each->result)
        h5_put_text(draft, dataset, "accuracy", ics_accuracy_name(each->result->accuracy));
    if (each->flag_count)
        store_describe_flags(draft, &of->pool, dataset, each);
    static const char *const roles[] = {
        [SWEPT_NUMBER] = "swept",       [SWEPT_CHOICE] = "swept",    [SWEPT_SAMPLED] = "sampled",
        [SWEPT_PER_STRAND] = "sampled", [SWEPT_DERIVED] = "derived", [SWEPT_OPTIMISED] = "optimised"};
    if (each->parameter) {
        h5_put_text(draft, dataset, "path", each->parameter->path);
        h5_put_text(draft, dataset, "role", roles[each->parameter->kind]);
    }
    if (each->parameter && each->parameter->axis >= 0)
        h5_put_text(draft, dataset, "sweep_axis", of->axes[each->parameter->axis].name);
    if (each->parameter && each->preset)
        write_preset(draft, of, dataset, each->parameter);
    H5Dclose(dataset);
}

ics_code store_create(const char *path, sweep *of, const record_layout *layout, ics_error *error)
{
    h5_draft draft;
    h5_draft_start(&draft, path, "sweep");
    describe_run(&draft, of);
    const hid_t cases = h5_add_scale(&draft, draft.file, "case", of->cases, NULL, "case number", "1");
    static const char *const names[ICS_RESULT_KINDS] = {
        [ICS_RESULT_STRANDS] = "strand", [ICS_RESULT_PROBES] = "probe", [ICS_RESULT_COILS] = "coil"};
    hid_t scales[ICS_RESULT_KINDS];
    for (ics_result_kind kind = 0; kind < ICS_RESULT_KINDS; kind++) {
        bool used = kind == ICS_RESULT_STRANDS;
        for (int i = 0; i < layout->column_count; i++)
            used |= names[kind] && layout->columns[i].shape == kind;
        scales[kind] = used ? h5_add_scale(&draft, draft.file, names[kind], layout->extents.most[kind], NULL,
                                           pool_format(&of->pool, "%s number", names[kind]), "1")
                            : -1;
    }
    const char **covered = POOL_NEW(&of->pool, const char *, layout->column_count);
    int covered_count = 0;
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++) {
        add_column(&draft, of, each, cases, scales[each->shape]);
        if (!each->preset)
            covered[covered_count++] = each->name;
    }
    const hid_t checksum =
        h5_add_dataset(&draft, draft.file, "checksum", H5T_STD_U32LE, cases, -1, "checksum of the row", "1");
    h5_put_texts(&draft, checksum, "covers", covered, covered_count);
    inputs_write(&draft, of);
    return h5_publish(&draft, error);
}

static bool overwrite(hid_t file, const char *name, double value)
{
    const hid_t attribute = H5Aopen(file, name, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    return H5Aclose(attribute) >= 0 && written;
}

ics_code store_note_run(const char *path, double seconds, int ranks, int threads, ics_error *error)
{
    /* The attributes keep their size and place, so this is one small write. */
    const hid_t access = h5_serial_access(), file = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    const bool written = file >= 0 &&
                         overwrite(file, "run_seconds", h5_get_number(file, "run_seconds") + seconds) &&
                         overwrite(file, "ranks", ranks) && overwrite(file, "threads", threads);
    const int cause = H5Fclose(file) < 0 || !written ? EIO : sync_path(path);
    return cause ? ics_system_failure(error, "cannot write %s: %s", path, strerror(cause)) : ICS_OK;
}
