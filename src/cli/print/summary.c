#include "cli/print/summary.h"

#include "cli/command.h"
#include "cli/print/format.h"
#include "cli/print/magnet.h"
#include "cli/print/spread.h"
#include "run/progress.h"
#include "store/findings.h"
#include "store/inputs.h"
#include "sweep/cases/instance.h"
#include "sweep/outside.h"

#include <math.h>
#include <string.h>

enum { MOST_TABLE_ROWS = 32 };

/* A column's value in the one row that was last read. */
static const char *cell(table *file, const table_column *of)
{
    const double value = of->values[0];
    if (of->label_count && value >= 0 && value < of->label_count)
        return of->labels[(int)value];
    if (!strcmp(of->name, "ic") || !strcmp(of->name, "best_ic"))
        return format_current(&file->pool, value);
    if ((!strcmp(of->name, "ic_error") || !strcmp(of->name, "best_ic_error")) && !isnan(value))
        return pool_format(&file->pool, "%.2g A", value);
    if (!strcmp(of->name, "loss_error"))
        return format_quantity(&file->pool, value, 3,
                               isnan(table_value(file, "loss_per_length")) ? "J" : "J/m");
    return format_quantity(&file->pool, value, of->parameter || !strcmp(of->name, "objective") ? 6 : 4,
                           of->units);
}

static ics_code print_table(table *file, bool operating, ics_error *error)
{
    const char *const results[] = {
        "objective",  "ic",          "ic_error", "best_ic", "best_ic_error",   operating ? "e_avg" : "",
        "b_max",      "b_centre",    "load",     "t_cs",    "loss_per_length", "loss",
        "loss_error", "b_screening", "status",   NULL};
    const table_column **shown = POOL_NEW(&file->pool, const table_column *, file->column_count);
    int count = 0;
    /* The axes' columns are the table's last, and are shown first. */
    for (int i = 0; i < file->column_count; i++) {
        const table_column *each = &file->columns[(i + file->covered_count) % file->column_count];
        if (each->parameter && !each->is_array)
            shown[count++] = each;
    }
    for (const char *const *name = results; *name; name++) {
        const table_column *each = table_find(file, *name);
        bool filled = false;
        for (int64_t row = 0; each && row < file->cases && !filled; row++) {
            ICS_TRY(table_read(file, row, 1, error));
            /* The best Ic is news only where there is no Ic. */
            filled = !isnan(each->values[0]) &&
                     (strncmp(*name, "best_", 5) != 0 || isnan(table_value(file, "ic")));
        }
        if (filled)
            shown[count++] = each;
    }
    const char **cells = POOL_NEW(&file->pool, const char *, (file->cases + 1) * (count + 1)), **next = cells;
    for (int64_t row = -1; row < file->cases; row++) {
        if (row >= 0)
            ICS_TRY(table_read(file, row, 1, error));
        *next++ = row < 0 ? "case" : pool_format(&file->pool, "%d", (int)row);
        for (int i = 0; i < count; i++)
            *next++ = row < 0 ? shown[i]->name : cell(file, shown[i]);
    }
    print_grid(cells, (int)file->cases + 1, count + 1);
    return ICS_OK;
}

static ics_code print_case(FILE *stream, table *file, int64_t index, ics_error *error)
{
    ICS_TRY(table_read(file, index, 1, error));
    fprintf(stream, "case %lld", (long long)index);
    const char *lead = " (";
    for (const table_column *each = file->columns; each < file->columns + file->column_count; each++)
        if (each->parameter && !each->is_array) {
            fprintf(stream, "%s%s = %s", lead, each->name, cell(file, each));
            lead = ", ";
        }
    fputs(*lead == ',' ? ")" : "", stream);
    return ICS_OK;
}

static outside_row excursion_of(const table *file)
{
    return (outside_row){table_value(file, "outside_field"),
                         table_value(file, "outside_effect"),
                         table_value(file, "ic"),
                         table_value(file, "e_avg"),
                         file->columns->values[0] != ROW_OK,
                         table_find(file, "outside_field")};
}

static void describe_best(table *file, ics_error *why)
{
    const double best = table_value(file, "best_ic"), error = table_value(file, "best_ic_error");
    if (!isnan(best) && isnan(table_value(file, "ic")))
        ics_error_set(why, "the best Ic is %s, %s", format_current(&file->pool, best),
                      isnan(error) ? "of unknown error"
                                   : pool_format(&file->pool, "to within about %.2g A", error));
}

/* With the stored sweep, a case that failed before it was solved gets its exact reason. */
static ics_code print_group(FILE *stream, table *file, const tally_group *group, ics_flag flag,
                            const sweep *stored, ics_error *error)
{
    fprintf(stream, "%lld %s: %s\n", (long long)group->count, flag.name, flag.meaning);
    for (int i = 0; i < group->count && i < TALLY_EXAMPLES; i++) {
        fputs("  ", stream);
        ICS_TRY(print_case(stream, file, group->examples[i], error));
        ics_error why = {""};
        if (stored && stored->cases == file->cases) {
            instance *trial = instance_new(stored);
            ics_arena arena = {0};
            if (!instance_examine(trial, group->examples[i], &arena, &why) &&
                (file->columns->values[0] == ICS_OUTSIDE_DATA || file->columns->values[0] == ROW_OK))
                outside_explain(excursion_of(file), trial->c, &arena, &why);
            ics_arena_free(&arena);
            instance_free(trial);
        }
        if (!*why.message)
            describe_best(file, &why);
        fprintf(stream, "%s%s\n", *why.message ? ": " : "", why.message);
    }
    if (group->count > TALLY_EXAMPLES)
        fprintf(stream, "  and %lld more\n", (long long)group->count - TALLY_EXAMPLES);
    return ICS_OK;
}

static ics_code print_trouble(FILE *stream, table *file, const tally *counted, const sweep *stored,
                              ics_error *error)
{
    for (int status = ROW_SKIPPED + 1; status <= ROW_STATUS_COUNT; status++)
        if (counted->statuses[status].count) {
            fputs("Failed: ", stream);
            ICS_TRY(print_group(stream, file, &counted->statuses[status], row_status_flag(status), stored,
                                error));
        }
    for (int bit = 0; bit < ICS_WARNING_COUNT; bit++)
        if (counted->warnings[bit].count) {
            fputs("Warning: ", stream);
            ICS_TRY(print_group(stream, file, &counted->warnings[bit], ics_warning_flag(bit),
                                1 << bit == ICS_WARN_EXTRAPOLATED ? stored : NULL, error));
        }
    if (counted->damaged)
        fprintf(stream,
                "Warning: %lld rows fail their checksum and count as pending: --resume solves them again\n",
                (long long)counted->damaged);
    return ICS_OK;
}

static void print_counts(table *file, const tally *counted)
{
    const int64_t pending = counted->statuses[ROW_PENDING].count,
                  skipped = counted->statuses[ROW_SKIPPED].count;
    printf("%s: %lld of %lld cases ok", file->path, (long long)counted->statuses[ROW_OK].count,
           (long long)file->cases);
    if (skipped)
        printf(", %lld skipped", (long long)skipped);
    if (counted->failed)
        printf(", %lld failed", (long long)counted->failed);
    if (pending)
        printf(", %lld pending (%.1f %% done)", (long long)pending,
               floor(1000 * (1 - (double)pending / (double)file->cases)) / 10);
    const double seconds = h5_get_number(file->file, "run_seconds");
    char text[DURATION_SIZE];
    if (seconds > 0)
        printf(", in %s", duration_text(seconds, text));
    putchar('\n');
}

/* Their range, for a sweep that is too long for a table. */
static ics_code print_losses(table *file, ics_error *error)
{
    const table_column *loss = table_find(file, "loss_per_length");
    loss = loss ? loss : table_find(file, "loss");
    double lowest = NAN, highest = NAN;
    for (int64_t row = 0; loss && row < file->cases; row++) {
        ICS_TRY(table_read(file, row, 1, error));
        if (file->columns->values[0] == ROW_OK) {
            lowest = fmin(lowest, loss->values[0]);
            highest = fmax(highest, loss->values[0]);
        }
    }
    if (loss && !isnan(lowest))
        printf("Loss: %s to %s\n", format_quantity(&file->pool, lowest, 4, loss->units),
               format_quantity(&file->pool, highest, 4, loss->units));
    return ICS_OK;
}

static ics_code print_results(table *file, const tally *counted, sweep *stored, ics_error *error)
{
    const bool operating =
        stored && !isnan(((const ics_case *)stored->variants->reading.template.block)->current);
    if (file->cases <= MOST_TABLE_ROWS)
        ICS_TRY(print_table(file, operating, error));
    print_counts(file, counted);
    if (counted->best >= 0 && counted->lowest < counted->highest) {
        printf("Ic: %s to %s; best is ", format_current(&file->pool, counted->lowest),
               format_current(&file->pool, counted->highest));
        ICS_TRY(print_case(stdout, file, counted->best, error));
        putchar('\n');
    }
    if (file->cases > MOST_TABLE_ROWS)
        ICS_TRY(print_losses(file, error));
    if (counted->best >= 0)
        ICS_TRY(print_magnet(file, counted->best, stored, error));
    return stored ? print_spread(file, counted, stored, error) : ICS_OK;
}

static ics_code print_idle_axes(table *file, ics_error *error)
{
    const char **notes;
    int count;
    ICS_TRY(findings_idle_axes(file, &notes, &count, error));
    print_notes(notes, count);
    return ICS_OK;
}

ics_code summarise(const char *path, summary_kind kind, ics_error *error)
{
    table file;
    tally counted;
    ics_code code = table_open(&file, path, false, error);
    if (code)
        return code;
    sweep *stored;
    const bool readable = !inputs_read(file.file, path, &stored, error);
    const char *title = h5_get_text(&file.pool, file.file, "title");
    if (kind == SUMMARY_FULL && *title)
        puts(title);
    const char **notes;
    const int note_count = h5_get_texts(&file.pool, file.file, "notes", &notes);
    print_notes(notes, kind == SUMMARY_FULL ? note_count : 0);
    code = tally_file(&file, readable && stored->searched_count && !stored->maximize, &counted, error);
    if (!code && kind != SUMMARY_QUIET)
        code = print_results(&file, &counted, readable ? stored : NULL, error);
    if (!code && kind != SUMMARY_QUIET && !counted.statuses[ROW_PENDING].count)
        code = print_idle_axes(&file, error);
    FILE *trouble = kind == SUMMARY_QUIET ? stderr : stdout;
    if (!code)
        code = print_trouble(trouble, &file, &counted, readable ? stored : NULL, error);
    if (!code)
        code = findings_warn_of_version(&file, trouble, error);
    if (!code && kind == SUMMARY_FULL && counted.statuses[ROW_PENDING].count)
        puts("If its run has ended, the same command with --resume continues it.");
    sweep_free(stored);
    table_close(&file);
    if (code)
        return code;
    return counted.statuses[ROW_PENDING].count ? ICS_INTERRUPTED : counted.failed ? ICS_CASES_FAILED : ICS_OK;
}
