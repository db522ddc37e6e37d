#include "input/case/tape_reader.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/table/headings/heading.h"
#include "input/table/measured_tape.h"
#include "input/text/text.h"

#include <math.h>
#include <string.h>

enum { MOST_FILES = 256 };

static ics_code read_fixed(reader *in, const cJSON *node, const char *path, role of, column_choice *choice)
{
    const cJSON *value = json_get(node, "value");
    if (of >= COORDINATES || cJSON_GetArraySize(node) > 1 ||
        !(cJSON_IsString(value) || cJSON_IsNumber(value)))
        return json_fail(
            in, node, path,
            "`value` stands alone, and gives a field, angle or temperature that is in no column");
    choice->fixed = true;
    choice->value = value->valuedouble;
    return cJSON_IsString(value) &&
                   quantity_parse(value->valuestring, role_dimension(of), &choice->value, in->error)
               ? json_blame(in, value, path)
               : ICS_OK;
}

static ics_code read_choice(reader *in, const cJSON *node, const char *path, role of, column_choice *choice)
{
    *choice = (column_choice){.given = true, .ignored = cJSON_IsNull(node)};
    const cJSON *column = node, *unit_name = json_get(node, "unit");
    if (cJSON_IsObject(node)) {
        ICS_TRY(json_expect_keys(in, node, path, (const char *[]){"column", "unit", "value", NULL}));
        if (json_get(node, "value"))
            return read_fixed(in, node, path, of, choice);
        column = json_get(node, "column");
    }
    heading trial = heading_read_as("", of);
    heading_set_unit(&trial, cJSON_IsString(unit_name) ? unit_name->valuestring : "");
    if (unit_name && trial.unit_state != UNIT_GIVEN)
        return json_fail(in, unit_name, path, "expected the unit of %s", dimension_name(role_dimension(of)));
    choice->unit = cJSON_GetStringValue(unit_name);
    choice->heading = cJSON_GetStringValue(column);
    double number = 0;
    if (column && !choice->heading && !choice->ignored)
        ICS_TRY(json_read_whole(in, column, path, 1, CSV_MOST_CELLS, &number));
    choice->number = (int)number;
    return ICS_OK;
}

ics_code material_read_columns(reader *in, const cJSON *node, const char *path, column_choice *choices)
{
    ICS_TRY(json_expect_keys(in, node, path, role_keys));
    for (role each = 0; each < ROLE_COUNT; each++)
        if (json_get(node, role_keys[each]))
            ICS_TRY(read_choice(in, json_get(node, role_keys[each]), json_join(in, path, role_keys[each]),
                                each, &choices[each]));
    return ICS_OK;
}

ics_code material_read_reference(const char *text, table_request *request, ics_error *error)
{
    const char *number = text + strspn(text, " ");
    unit given;
    if (!number_length(number) || !unit_parse(number + number_length(number), &given) ||
        (request->reference_role = role_of_current(given.dimension)) == ROLE_COUNT ||
        !isnormal(request->reference = unit_apply(given, number)) || request->reference < 0)
        return ics_bad_input(
            error,
            "expected an Ic, an Ic per width or a Jc above zero, with its unit, such as A, A/cm or MA/cm^2");
    return ICS_OK;
}

/* `data` is the lines of a file, written in place. */
static ics_code file_of_lines(reader *in, const cJSON *node, const char *path, input_file *file)
{
    size_t size = 0;
    for (const cJSON *line = node->child; line; line = line->next)
        size += cJSON_IsString(line) ? strlen(line->valuestring) + 1 : 0;
    char *bytes = POOL_NEW(in->pool, char, size + 1), *end = bytes;
    for (const cJSON *line = node->child; line; line = line->next) {
        if (!cJSON_IsString(line))
            return json_fail(in, line, path, "expected a line of the table in quotes, found %s",
                             json_kind(line));
        end = stpcpy(stpcpy(end, line->valuestring), "\n");
    }
    *file = (input_file){"", pool_format(in->pool, "%s (data)", in->origins[node->valueint].file->shown),
                         bytes, size};
    return ICS_OK;
}

static ics_code read_sheet_choice(reader *in, const cJSON *node, const char *path, sheet_choice *choice)
{
    double number = 0;
    if (node && !cJSON_IsString(node))
        ICS_TRY(json_read_whole(in, node, json_join(in, path, "sheet"), 1, 1e6, &number));
    if (node)
        *choice = (sheet_choice){cJSON_GetStringValue(node), (int)number};
    return ICS_OK;
}

/* A name; or an object with one, and with a sheet or columns of its own over those that `file` comes with. */
static ics_code read_entry(reader *in, const cJSON *entry, const char *path, table_file *file)
{
    if (!cJSON_IsObject(entry))
        return json_open_file(in, entry, path, ICS_MAX_DATA_BYTES, &file->file);
    ICS_TRY(json_expect_keys(in, entry, path, (const char *[]){"file", "sheet", "columns", NULL}));
    if (!json_get(entry, "file"))
        return json_fail(in, entry, path, "missing key `file`");
    ICS_TRY(read_sheet_choice(in, json_get(entry, "sheet"), path, &file->sheet));
    if (json_get(entry, "columns"))
        ICS_TRY(material_read_columns(in, json_get(entry, "columns"), json_join(in, path, "columns"),
                                      file->columns));
    return json_open_file(in, json_get(entry, "file"), path, ICS_MAX_DATA_BYTES, &file->file);
}

static ics_code list_files(reader *in, const cJSON *source, const char *path, const table_file *common,
                           table_file *files, int *count)
{
    const bool is_list = cJSON_IsArray(source);
    if (is_list && (!source->child || cJSON_GetArraySize(source) > MOST_FILES))
        return json_fail(in, source, path, "expected from 1 to %d files", MOST_FILES);
    for (const cJSON *entry = is_list ? source->child : source; entry; entry = is_list ? entry->next : NULL) {
        files[*count] = *common;
        ICS_TRY(read_entry(in, entry, path, &files[(*count)++]));
    }
    return ICS_OK;
}

/* Of all that changes what is read, but for the files' names. */
static uint64_t hash_request(const cJSON *source, const table_request *request, const table_file *common)
{
    char *content = must(cJSON_PrintUnformatted(source));
    uint64_t hash = text_hash(text_hash(0, source->string), content);
    cJSON_free(content);
    const ics_material *options = request->options;
    const double numbers[] = {options->sample_width,   options->sample_thickness, options->self_field,
                              options->angle_from,     options->angle_offset,     request->reference,
                              request->reference_role, request->from_fit,         common->sheet.number,
                              options->between_angles, request->ic_from_plane};
    for (int i = 0; i < ICS_COUNT(numbers); i++)
        hash = ics_hash_double(hash, numbers[i]);
    for (const column_choice *choice = common->columns; choice < common->columns + ROLE_COUNT; choice++) {
        hash = ics_hash(hash, 8 * (uint64_t)choice->number + 4 * (uint64_t)choice->fixed +
                                  2 * (uint64_t)choice->ignored + choice->given);
        hash = text_hash(ics_hash_double(text_hash(hash, choice->heading), choice->value), choice->unit);
    }
    return text_hash(hash, common->sheet.title);
}

/* Many variants of a sweep use one tape, which is read, and later extracted, once. */
static ics_code read_tape(reader *in, const cJSON *source, const char *path, table_request request,
                          const table_file *common, const measured_tape **tape)
{
    const bool in_place = !strcmp(source->string, "data");
    table_file files[MOST_FILES];
    path = json_join(in, path, source->string);
    if (!in_place)
        ICS_TRY(list_files(in, source, path, common, files, &request.file_count));
    uint64_t key = hash_request(source, &request, common);
    for (int i = 0; i < request.file_count; i++)
        key = text_hash(ics_hash(key, (uint64_t)i), files[i].file->name);
    void **cached = reader_cached(in, pool_format(in->pool, "tape %llx", (unsigned long long)key));
    if ((*tape = *cached))
        return ICS_OK;
    if (in_place) {
        input_file *lines = POOL_NEW(in->pool, input_file, 1);
        ICS_TRY(file_of_lines(in, source, path, lines));
        files[request.file_count] = *common;
        files[request.file_count++].file = lines;
    }
    request.files = files;
    measured_tape *read = POOL_NEW(in->pool, measured_tape, 1);
    ICS_TRY(tape_read(in, &request, read));
    read->next = in->tapes;
    *tape = *cached = in->tapes = read;
    return ICS_OK;
}

void material_share_columns(table_file *values, table_file *n)
{
    if (values->columns[ROLE_N].ignored)
        return;
    n->columns[ROLE_N] = values->columns[ROLE_N];
    values->columns[ROLE_N] = (column_choice){0};
}

static ics_code read_choices(reader *in, const cJSON *node, const char *path, table_file *values,
                             table_file *n)
{
    const cJSON *columns = json_get(node, "columns"), *n_columns = json_get(node, "n_columns");
    if (n_columns && !json_get(node, "n_file"))
        return json_fail(in, n_columns, path, "`n_columns` is for an `n_file`, and there is none");
    ICS_TRY(read_sheet_choice(in, json_get(node, "sheet"), path, &values->sheet));
    if (columns)
        ICS_TRY(material_read_columns(in, columns, json_join(in, path, "columns"), values->columns));
    if (n_columns)
        return material_read_columns(in, n_columns, json_join(in, path, "n_columns"), n->columns);
    if (json_get(node, "n_file"))
        material_share_columns(values, n);
    return ICS_OK;
}

ics_code material_read_tables(reader *in, const cJSON *node, const char *path, ics_material *material)
{
    const cJSON *file = json_get(node, "file"), *data = json_get(node, "data"),
                *n_file = json_get(node, "n_file");
    if (!file == !data)
        return json_fail(in, node, path,
                         "a table takes either `file` (of measured data) or `data` (its lines)");
    table_request request = {.options = material, .from_fit = data && json_get(node, "fit")};
    /* Its values give back the measurements only with the shape that they were fitted with. */
    const bool fitted_with_cubic = request.from_fit && !json_get(node, "between_angles");
    if (fitted_with_cubic)
        material->between_angles = ICS_GAPS_CUBIC;
    const cJSON *reference = json_get(node, "reference");
    if (reference &&
        material_read_reference(cJSON_IsString(reference) ? reference->valuestring : "", &request, in->error))
        return json_blame(in, reference, json_join(in, path, "reference"));
    table_file of_values = {0}, of_n = {0};
    ICS_TRY(read_choices(in, node, path, &of_values, &of_n));
    const measured_tape *tape, *n_tape;
    ICS_TRY(read_tape(in, file ? file : data, path, request, &of_values, &tape));
    n_tape = tape;
    if (n_file)
        ICS_TRY(read_tape(
            in, n_file, path,
            (table_request){.options = material, .n_alone = true, .ic_from_plane = tape->read.from_plane},
            &of_n, &n_tape));
    material->table = &tape->table;
    material->n_table = n_tape->read.n.count ? &n_tape->n_table : NULL;
    material->self_field = tape->sample.self_field ? ICS_SELF_FIELD_REMOVE : ICS_SELF_FIELD_KEEP;
    if (tape->sample.self_field && data && json_get(node, "fit"))
        reader_note(in, "%s is the output of `fit`, and its self-field is being removed once more",
                    tape->file->shown);
    if (fitted_with_cubic && tape->table.open)
        reader_note(
            in,
            "%s was fitted with a cubic between angles that are far apart, which overrates most tapes there: "
            "run `icsweep fit` on the measurements again",
            tape->file->shown);
    if (!json_get(node, "n") && !material->n_table)
        return json_fail(in, node, path, "missing key `n` (the power-law exponent), which %s does not give",
                         tape->file->shown);
    return ICS_OK;
}
