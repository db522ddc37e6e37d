#include "input/case/tape_reader.h"

#include "base/limits.h"
#include "input/table/measured_tape.h"
#include "input/text/text.h"

#include <math.h>
#include <string.h>

static ics_code read_choice(reader *in, const cJSON *node, const char *path, role of, column_choice *choice)
{
    *choice = (column_choice){.given = true, .ignored = cJSON_IsNull(node)};
    const cJSON *column = node, *unit_name = json_get(node, "unit");
    if (cJSON_IsObject(node)) {
        ICS_TRY(json_expect_keys(in, node, path, (const char *[]){"column", "unit", NULL}));
        column = json_get(node, "column");
    }
    heading trial = {.role = of};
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

ics_code material_read_columns(reader *in, const cJSON *node, const char *path, table_request *request)
{
    ICS_TRY(json_expect_keys(in, node, path, role_keys));
    for (role each = 0; each < ROLE_COUNT; each++)
        if (json_get(node, role_keys[each]))
            ICS_TRY(read_choice(in, json_get(node, role_keys[each]), json_join(in, path, role_keys[each]),
                                each, &request->columns[each]));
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

static ics_code read_tape(reader *in, const cJSON *source, const cJSON *columns, const char *path,
                          const ics_material *options, const measured_tape **tape)
{
    /* Many variants of a sweep use one tape, which is read, and later extracted, once. */
    const bool in_place = !strcmp(source->string, "data");
    char *chosen = columns ? pool_own(in->pool, cJSON_PrintUnformatted(columns), cJSON_free) : "";
    char *content = in_place ? must(cJSON_PrintUnformatted(source)) : NULL;
    const input_file *file = NULL;
    path = json_join(in, path, source->string);
    if (!in_place)
        ICS_TRY(json_open_file(in, source, path, ICS_MAX_DATA_BYTES, &file));
    void **cached = reader_cached(
        in, pool_format(in->pool, "%s %s %llx %s %a %a %d", source->string, file ? file->name : "",
                        (unsigned long long)text_hash(0, content), chosen, options->sample_width,
                        options->sample_thickness, (int)options->self_field));
    cJSON_free(content);
    if ((*tape = *cached))
        return ICS_OK;
    table_request request = {.has_width = !isnan(options->sample_width),
                             .n_alone = !strcmp(source->string, "n_file")};
    if (columns)
        ICS_TRY(material_read_columns(in, columns, "case.material.columns", &request));
    if (in_place) {
        input_file *lines = POOL_NEW(in->pool, input_file, 1);
        ICS_TRY(file_of_lines(in, source, path, lines));
        file = lines;
    }
    measured_tape *read = POOL_NEW(in->pool, measured_tape, 1);
    ICS_TRY(tape_read(in, file, &request, options, read));
    read->next = in->tapes;
    *tape = *cached = in->tapes = read;
    return ICS_OK;
}

ics_code material_read_tables(reader *in, const cJSON *node, const char *path, ics_material *material)
{
    const cJSON *file = json_get(node, "file"), *data = json_get(node, "data"),
                *n_file = json_get(node, "n_file");
    if (!file == !data)
        return json_fail(in, node, path,
                         "a table takes either `file` (of measured data) or `data` (its lines)");
    const measured_tape *tape, *n_tape;
    ICS_TRY(read_tape(in, file ? file : data, json_get(node, "columns"), path, material, &tape));
    n_tape = tape;
    if (n_file)
        ICS_TRY(read_tape(in, n_file, NULL, path, material, &n_tape));
    material->table = &tape->table;
    material->n_table = n_tape->read.n.count ? &n_tape->n_table : NULL;
    material->self_field = tape->sample.self_field ? ICS_SELF_FIELD_REMOVE : ICS_SELF_FIELD_KEEP;
    if (tape->sample.self_field && data && json_get(node, "fit"))
        reader_note(in, "%s is the output of `fit`, and its self-field is being removed once more",
                    tape->file->shown);
    if (!json_get(node, "n") && !material->n_table)
        return json_fail(in, node, path, "missing key `n` (the power-law exponent), which %s does not give",
                         tape->file->shown);
    return ICS_OK;
}
