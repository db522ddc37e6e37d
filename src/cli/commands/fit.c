/* icsweep fit */
#include "base/limits.h"
#include "base/numeric.h"
#include "cli/command.h"
#include "cli/print/format.h"
#include "cli/print/material_file.h"
#include "fit/elliptic.h"
#include "fit/extract.h"
#include "input/case/parameters.h"
#include "input/case/tape_reader.h"
#include "input/table/self_field.h"
#include "run/progress.h"

#include <math.h>
#include <stdlib.h>

/* An option that stands for a key of a case, and has its unit and range. NaN when it is not given. */
static ics_code read_quantity(const arguments *given, const char *name, const section *of, const char *key,
                              double *value, ics_error *error)
{
    const parameter *row = of->rows;
    while (strcmp(row->key, key) != 0)
        row++;
    *value = NAN;
    if (!argument(given, name) || (!quantity_parse(argument(given, name), row->dimension, value, error) &&
                                   parameter_accepts(row, *value, error)))
        return ICS_OK;
    ics_error_prefix(error, "--%s: ", name);
    return ICS_INPUT_ERROR;
}

static ics_code read_options(const arguments *given, ics_material *options, ics_error *error)
{
    int self_field = ICS_SELF_FIELD_DEFAULT, angle_from = ICS_ANGLE_FROM_HEADING;
    ICS_TRY(read_quantity(given, "sample-width", &material_section, "sample_width", &options->sample_width,
                          error));
    ICS_TRY(read_quantity(given, "sample-thickness", &material_section, "sample_thickness",
                          &options->sample_thickness, error));
    ICS_TRY(read_quantity(given, "angle-offset", &material_section, "angle_offset", &options->angle_offset,
                          error));
    ICS_TRY(argument_word(given, "self-field", (const char *[]){"remove", "keep", NULL}, &self_field, error));
    ICS_TRY(
        argument_word(given, "angle-from", (const char *[]){"normal", "plane", NULL}, &angle_from, error));
    options->angle_offset = isnan(options->angle_offset) ? 0 : options->angle_offset;
    options->self_field = (ics_self_field)self_field;
    options->angle_from = (ics_angle_origin)angle_from;
    return ICS_OK;
}

/* The JSON that an option has, or NULL when it is not given. */
static ics_code parse_option(const arguments *given, const char *flag, reader *in, const cJSON **parsed)
{
    const char *value = argument(given, flag + 2);
    *parsed = NULL;
    if (!value)
        return ICS_OK;
    input_file *text = POOL_NEW(in->pool, input_file, 1);
    *text = (input_file){flag, flag, value, strlen(value)};
    return json_parse(in, text, parsed);
}

/* Each path is from the working folder, so each file has a set of its own. */
static ics_code open_file(reader *in, const char *path, table_file *file)
{
    file_set set = {.pool = in->pool};
    ICS_TRY(files_start(&set, path, ICS_MAX_DATA_BYTES, in->error));
    file->file = set.files[0];
    return ICS_OK;
}

/* The operand, and then those of --with: one name, or a JSON list of them. */
static ics_code open_files(const arguments *given, reader *in, table_file common, table_request *request)
{
    const char *more = argument(given, "with");
    const cJSON *list = NULL;
    if (more && *more == '[')
        ICS_TRY(parse_option(given, "--with", in, &list));
    request->file_count = 1 + (list ? cJSON_GetArraySize(list) : !!more);
    table_file *files = POOL_NEW(in->pool, table_file, request->file_count);
    request->files = files;
    for (int i = 0; i < request->file_count; i++) {
        const char *path = !i     ? given->operand
                           : list ? cJSON_GetStringValue(cJSON_GetArrayItem(list, i - 1))
                                  : more;
        if (!path)
            return ics_bad_input(in->error, "--with: expected a list of file names in quotes");
        files[i] = common;
        ICS_TRY(open_file(in, path, &files[i]));
    }
    return ICS_OK;
}

static ics_code read_n_file(const arguments *given, reader *in, const ics_material *options, table_file *file,
                            measured_tape *tape)
{
    measured_tape of_n;
    ICS_TRY(open_file(in, argument(given, "n-file"), file));
    ICS_TRY(tape_read(in,
                      &(table_request){.files = file,
                                       .file_count = 1,
                                       .options = options,
                                       .n_alone = true,
                                       .ic_from_plane = tape->read.from_plane},
                      &of_n));
    tape->read.n = of_n.read.n;
    tape->n_table = of_n.n_table;
    return ICS_OK;
}

static ics_code read_data(const arguments *given, reader *in, measured_tape *tape)
{
    ics_material options = {0};
    ICS_TRY(read_options(given, &options, in->error));
    table_request request = {.options = &options};
    const char *reference = argument(given, "reference"), *title = argument(given, "sheet");
    if (reference && material_read_reference(reference, &request, in->error)) {
        ics_error_prefix(in->error, "--reference: ");
        return ICS_INPUT_ERROR;
    }
    table_file common = {.sheet.title = title}, of_n = {0};
    if (title && *title >= '1' && strlen(title) < 4 && !title[strspn(title, "0123456789")])
        common.sheet = (sheet_choice){.number = (int)strtol(title, NULL, 10)};
    const cJSON *columns;
    ICS_TRY(parse_option(given, "--columns", in, &columns));
    if (columns)
        ICS_TRY(material_read_columns(in, columns, "", common.columns));
    const bool has_n_file = argument(given, "n-file");
    if (has_n_file)
        material_share_columns(&common, &of_n);
    ICS_TRY(open_files(given, in, common, &request));
    ICS_TRY(tape_read(in, &request, tape));
    return has_n_file ? read_n_file(given, in, &options, &of_n, tape) : ICS_OK;
}

/* The points measured at a temperature; or, between two, those of the colder with interpolated values. */
static ics_code select_temperature(reader *in, const measured_tape *tape, double temperature,
                                   data_set *selected)
{
    const ics_table *table = &tape->table;
    const ics_table_range range = ics_table_range_at(table, temperature);
    if (range.outside)
        return ics_bad_input(in->error, "%g K is outside the data, which runs from %g K to %g K", temperature,
                             table->temperature[0], table->temperature[table->temperatures - 1]);
    ics_surface *between = range.below != range.above
                               ? pool_own(in->pool, ics_table_slice(table, temperature, false), free)
                               : NULL;
    *selected = (data_set){.per_width = table->per_width};
    for (size_t i = 0; i < tape->read.values.count; i++) {
        data_point point = tape->read.values.points[i];
        if (fabs(point.temperature - table->temperature[range.below]) > 0 ||
            point.field < table->field[range.first] || point.field > table->field[range.last])
            continue;
        if (between)
            point.log_value = log(point_value_on(between, &point));
        point.temperature = between || isnan(point.temperature) ? temperature : point.temperature;
        *POOL_APPEND(in->pool, selected->points, selected->count) = point;
    }
    return ICS_OK;
}

static void print_outcome(const reader *in, const fit_outcome *fit, const char *path)
{
    const data_point *worst = &fit->measured.points[fit->left.worst_point];
    print_notes(in->notes, in->note_count);
    printf("%zu points, with the self-field %s\n", fit->measured.count,
           fit->tape->sample.self_field ? "removed" : "kept");
    if (!fit->local.count)
        printf("jc0 = %.5g A/m^2, bc = %s, k = %.4g, b = %.4g\n", fit->elliptic.jc0,
               format_quantity(in->pool, fit->elliptic.bc, 4, "T"), fit->elliptic.k, fit->elliptic.b);
    printf("Residuals: RMS %.3g %%, worst %+.3g %% (line %d, at %s)\n", 100 * fit->left.rms,
           100 * fit->left.worst, worst->line, format_quantity(in->pool, worst->field, 4, "T"));
    printf("Wrote %s. Use it as \"material\": {\"include\": \"%s\"%s}\n", path, path,
           isnan(fit->n) && !fit->tape->read.n.count ? ", \"n\": ..." : "");
}

static ics_code fit_and_write(const arguments *given, reader *in, ics_work *work)
{
    measured_tape tape;
    fit_outcome fit = {.tape = &tape};
    double temperature;
    int elliptic = 0;
    ICS_TRY(argument_word(given, "model", (const char *[]){"table", "elliptic", NULL}, &elliptic, in->error));
    ICS_TRY(read_quantity(given, "temperature", &case_section, "temperature", &temperature, in->error));
    ICS_TRY(read_quantity(given, "n", &material_section, "n", &fit.n, in->error));
    ICS_TRY(read_data(given, in, &tape));
    fit.measured = tape.read.values;
    if (!isnan(temperature))
        ICS_TRY(select_temperature(in, &tape, temperature, &fit.measured));
    else if (elliptic && tape.table.temperatures > 1)
        return ics_bad_input(in->error,
                             "an elliptic law is for one temperature, and %s has %zu: give --temperature",
                             given->operand, tape.table.temperatures);
    fit.misfit = POOL_NEW(in->pool, double, fit.measured.count);
    fit.local.points = POOL_NEW(in->pool, data_point, fit.measured.count);
    extraction_progress shown;
    show_extraction(&shown, given->operand, elliptic ? 0 : extraction_solves(&fit.measured, &tape.sample),
                    work);
    ICS_TRY(elliptic ? fit_elliptic(&fit.measured, &tape.sample, work, &fit.elliptic, fit.misfit, in->error)
                     : extract_local(&fit.measured, &tape.sample, work, &fit.local, fit.misfit, in->error));
    fit.left = residuals_of(fit.misfit, fit.measured.count);
    if (fit.left.unsolved)
        return ics_bad_input(
            in->error,
            "a tape could not be solved at %zu of the points: check the units and the sample's width",
            fit.left.unsolved);
    if (elliptic && fit.measured.per_width)
        reader_note(in, "jc0 is for a superconductor %s thick: give the geometry the same thickness",
                    format_quantity(in->pool, tape.sample.thickness, 4, "m"));
    ICS_TRY(material_file_write(in, &fit, argument(given, "output")));
    print_outcome(in, &fit, argument(given, "output"));
    return ICS_OK;
}

static ics_code fit(const arguments *given, ics_error *error)
{
    if (!argument(given, "output"))
        return ics_bad_input(error, "`fit` needs -o TAPE.json");
    ics_work work = {.threads = 1};
    ics_code code = check_replaceable(given, argument(given, "output"), error);
    if (!code)
        code = chosen_kernels(&work.kernels, error);
    if (!code)
        code = fit_and_write(
            given, &(reader){.pool = given->pool, .files = &(file_set){.pool = given->pool}, .error = error},
            &work);
    ics_work_free(&work);
    return code;
}

const command fit_command = {
    "fit",
    "DATA",
    "Turn measured tape data into a material, with the self-field taken out.",
    {{"output", "TAPE.json", "the material file to write"},
     {"model", "table|elliptic", "the form of the result (default: table)"},
     {"sample-width", "W", "as 4mm; needed where the file gives Ic in A"},
     {"sample-thickness", "D", "of the superconductor (default: 1um)"},
     {"temperature", "T", "keep only this one; needed for an elliptic fit to several"},
     {"self-field", "remove|keep", "(default: remove for Ic data, keep for Jc data)"},
     {"columns", "JSON", "as a material's `columns`"},
     {"with", "FILE", "another file of the same tape, or a JSON list of them"},
     {"sheet", "NAME|NUMBER", "of a workbook (default: all that have a table)"},
     {"reference", "IC", "as 200A; the Ic, Ic per width or Jc that ratios multiply"},
     {"angle-from", "normal|plane", "(default: as the heading says, or else normal)"},
     {"angle-offset", "A", "added to the angle from the normal"},
     {"n-file", "FILE", "a file of measured n, to which the `n` of --columns applies"},
     {"n", "N", "the power-law exponent (default: the file's)"},
     {"force", NULL, "replace the file"}},
    fit};
