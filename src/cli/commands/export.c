/* icsweep export */
#include "cli/command.h"
#include "input/text/text.h"
#include "store/detail_export.h"
#include "store/findings.h"
#include "store/table.h"
#include "store/text_file.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

/* A spreadsheet would run a cell that starts like a formula, so such a label gets a leading apostrophe. */
static void put_text(FILE *stream, const char *text)
{
    const char lead = text[strspn(text, " ")];
    const bool formula = lead && strchr("=+-@\t\r", lead), quoted = formula || strpbrk(text, ",;\"\n\r\t");
    fputs(formula ? "\"'" : quoted ? "\"" : "", stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

static void put_cells(FILE *stream, const table_column *of, size_t row)
{
    for (size_t i = 0; i < of->width; i++) {
        const double value = of->values[row * of->width + i];
        char number[TEXT_NUMBER_SIZE];
        fputc(',', stream);
        if (!of->bits && value >= 0 && value < of->label_count)
            put_text(stream, of->labels[(int)value]);
        else
            fputs(text_of_number(value, number), stream);
    }
}

/* Parameters come first, then results, then the probes, then anything per strand or coil. */
static int order_columns(const table *file, bool strands, const table_column **order)
{
    int count = 0;
    for (int group = 0; group < (strands ? 4 : 3); group++)
        for (const table_column *each = file->columns; each < file->columns + file->column_count; each++)
            if ((each->is_array ? 3 - text_starts_with(each->name, "probe_") : !each->parameter) == group)
                order[count++] = each;
    return count;
}

static ics_code write_csv(table *file, bool strands, FILE *stream, ics_error *error)
{
    const table_column **order = POOL_NEW(&file->pool, const table_column *, file->column_count);
    const int columns = order_columns(file, strands, order);
    fputs("case", stream);
    for (int i = 0; i < columns; i++)
        for (size_t s = 0; s < order[i]->width; s++)
            if (order[i]->is_array)
                fprintf(stream, ",%s_%zu", order[i]->name, s);
            else
                fprintf(stream, ",%s", order[i]->name);
    fputc('\n', stream);
    for (int64_t first = 0; first < file->cases && !ferror(stream); first += file->block) {
        const int64_t count = table_block_at(file, first);
        ICS_TRY(table_read(file, first, count, error));
        for (int64_t row = 0; row < count; row++) {
            fprintf(stream, "%lld", (long long)first + row);
            for (int i = 0; i < columns; i++)
                put_cells(stream, order[i], (size_t)row);
            fputc('\n', stream);
        }
    }
    return ICS_OK;
}

static ics_code write_csv_file(table *file, bool strands, const char *path, ics_error *error)
{
    FILE *stream;
    ICS_TRY(text_file_open(path, &stream, error));
    const ics_code read = write_csv(file, strands, stream, error);
    ICS_TRY(text_file_close(path, stream, error));
    return read;
}

static ics_code export_csv(const arguments *given, ics_error *error)
{
    const char *path = argument(given, "output");
    table file;
    if (path)
        ICS_TRY(check_replaceable(given, path, error));
    ICS_TRY(table_open(&file, given->operand, false, error));
    const bool strands = argument(given, "strands");
    ics_code code =
        path ? write_csv_file(&file, strands, path, error) : write_csv(&file, strands, stdout, error);
    if (ferror(stdout))
        code = ics_system_failure(error, "cannot write the output: %s", strerror(errno));
    if (!code)
        code = findings_warn_of_version(&file, stderr, error);
    table_close(&file);
    return code;
}

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && !strcasecmp(dot, suffix);
}

static ics_code export_file(const arguments *given, ics_error *error)
{
    const char *path = argument(given, "output");
    const bool strands = has_suffix(path, ".vtu"), for_paraview = strands || has_suffix(path, ".vtr");
    if (is_detail_file(given->operand)) {
        if (!for_paraview)
            return ics_bad_input(
                error, "%s is a detail: give -o NAME.vtu for its strands, or -o NAME.vtr for its map of B",
                given->operand);
        ICS_TRY(check_replaceable(given, path, error));
        findings_warn_of_detail(given->operand, stderr);
        return (strands ? export_strands : export_map)(given->operand, path, error);
    }
    if (!for_paraview)
        return export_csv(given, error);
    table file;
    ICS_TRY(table_open(&file, given->operand, false, error));
    table_close(&file);
    return ics_bad_input(error,
                         "a file for ParaView shows one case: run `icsweep detail` on %s, and export that",
                         given->operand);
}

const command export_command = {
    "export",
    "OUT.h5",
    "Write CSV, one row a case; or write a detail for ParaView.",
    {{"output", "OUT.csv", "the file (default: standard output); for a detail, .vtu or .vtr"},
     {"strands", NULL, "add the per-strand values, as p_0, p_1, ..."},
     {"force", NULL, "replace the file"}},
    export_file};
