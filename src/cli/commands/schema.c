/* icsweep schema: a JSON Schema of sweep files, for editors. Any key may come from an axis or an include, so
 * none of a case's is required; `icsweep check` has the last word. */
#include "cli/command.h"
#include "input/case/parameters.h"
#include "input/json/json.h"
#include "input/magnetic/reader.h"

#include <string.h>

/* With ' for ", to be readable. */
static const char frame[] =
    "{'$schema': 'http://json-schema.org/draft-07/schema#', 'title': 'icsweep sweep file', 'type': 'object',"
    " 'allowComments': true, 'allowTrailingCommas': true, 'required': ['case'], 'additionalProperties': "
    "false,"
    " 'properties': {"
    "  '$schema': {'type': 'string'}, 'title': {'type': 'string'},"
    "  'sweep': {'type': 'object', 'additionalProperties': {'anyOf': [{'$ref': '#/definitions/values'},"
    "   {'$ref': '#/definitions/zip'}, {'$ref': '#/definitions/samples'}]}},"
    "  'where': {'type': 'string', 'description': 'cases where this formula is false are skipped'},"
    "  'output': {'type': 'object', 'additionalProperties': false, 'properties': {'strands': {'type': "
    "'boolean'}, 't_cs': {'type': 'boolean'}}},"
    "  'optimize': {'type': 'object', 'additionalProperties': false, 'required': ['over'], 'properties': {"
    "   'maximize': {'type': 'string'}, 'minimize': {'type': 'string'},"
    "   'effort': {'type': 'integer', 'minimum': 1, 'maximum': 1000},"
    "   'over': {'type': 'object', 'additionalProperties': {'$ref': '#/definitions/pair'}},"
    "   'subject_to': {'type': 'array', 'items': {'type': 'string'}}}}},"
    " 'definitions': {"
    "  'text': {'type': 'string', 'pattern': '^(=| *[-+.0-9])'},"
    "  'quantity': {'anyOf': [{'type': 'number'}, {'$ref': '#/definitions/text'}]},"
    "  'pair': {'type': 'array', 'minItems': 2, 'maxItems': 2, 'items': {'$ref': '#/definitions/quantity'}},"
    "  'values': {'anyOf': [{'type': 'array', 'minItems': 1}, {'type': 'object', 'additionalProperties': "
    "false,"
    "   'required': ['from', 'to'], 'properties': {'from': {'$ref': '#/definitions/quantity'},"
    "   'to': {'$ref': '#/definitions/quantity'}, 'step': {'$ref': '#/definitions/quantity'},"
    "   'count': {'type': 'integer', 'minimum': 1}, 'scale': {'enum': ['linear', 'log']}}}]},"
    "  'zip': {'type': 'object', 'additionalProperties': false, 'required': ['zip'], 'properties': {"
    "   'zip': {'type': 'object', 'additionalProperties': {'$ref': '#/definitions/values'}}}},"
    "  'samples': {'type': 'object', 'additionalProperties': false, 'required': ['samples', 'vary'], "
    "'properties': {"
    "   'samples': {'type': 'integer', 'minimum': 1}, 'method': {'enum': ['random', 'lhs', 'sobol']},"
    "   'seed': {'type': 'integer', 'minimum': 0}, 'vary': {'type': 'object', 'additionalProperties': {"
    "    'type': 'object', 'additionalProperties': false, 'properties': {'uniform': {'$ref': "
    "'#/definitions/pair'},"
    "    'normal': {'$ref': '#/definitions/pair'}, 'lognormal': {'$ref': '#/definitions/pair'},"
    "    'per_strand': {'type': 'boolean'}, 'per_turn': {'type': 'boolean'}, 'per_pancake': {'type': "
    "'boolean'}}}}}}}}";

static cJSON *parse(pool *memory, const char *text)
{
    char *json = pool_format(memory, "%s", text);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    return must(cJSON_Parse(json));
}

static cJSON *describe_section(pool *memory, const section *of);

static cJSON *describe_form(pool *memory, const parameter *row)
{
    const char *number =
        pool_format(memory, "{'type': '%s', '%s': %.15g, 'maximum': %.15g}, {'$ref': '#/definitions/text'}",
                    row->kind == PARAM_WHOLE ? "integer" : "number",
                    row->above_low ? "exclusiveMinimum" : "minimum", row->low, row->high);
    cJSON *form;
    switch (row->kind) {
    case PARAM_PER_STRAND:
        return parse(memory,
                     pool_format(memory, "{'anyOf': [%s, {'type': 'array', 'items': {'anyOf': [%s]}}]}",
                                 number, number));
    case PARAM_FLAG: return parse(memory, "{'type': 'boolean'}");
    case PARAM_TEXT: return parse(memory, "{'type': 'string'}");
    case PARAM_NAMED:
        return parse(memory,
                     "{'type': 'object', 'additionalProperties': {'$ref': '#/definitions/quantity'}}");
    case PARAM_SPECIAL:
        return parse(memory, row->json_type ? pool_format(memory, "{'type': '%s'}", row->json_type) : "{}");
    case PARAM_OBJECT:
    case PARAM_POINTER:
        return row->section == &material_section ? parse(memory, "{'$ref': '#/definitions/material'}")
                                                 : describe_section(memory, row->section);
    case PARAM_LIST:
        form = parse(memory, bh_is_curve(row) ? "{'type': ['array', 'string']}" : "{'type': 'array'}");
        json_put(form, "items", describe_section(memory, row->section));
        return form;
    case PARAM_WORD:
        form = parse(memory, "{'enum': []}");
        for (const char *const *word = row->words; *word; word++)
            if (**word)
                cJSON_AddItemToArray(json_get(form, "enum"), cJSON_CreateString(*word));
        return form;
    default: return parse(memory, pool_format(memory, "{'anyOf': [%s]}", number));
    }
}

static cJSON *describe_section(pool *memory, const section *of)
{
    if (of->tuple)
        return parse(memory, pool_format(memory,
                                         "{'type': 'array', 'minItems': 2, 'maxItems': %d, 'items': {'$ref': "
                                         "'#/definitions/quantity'}}",
                                         of->count));
    cJSON *object = parse(memory, "{'type': 'object', 'additionalProperties': false, 'properties': {}}"),
          *properties = json_get(object, "properties");
    for (const parameter *row = of->rows; row < of->rows + of->count; row++) {
        cJSON *form = describe_form(memory, row),
              *earlier = cJSON_DetachItemFromObjectCaseSensitive(properties, row->key);
        if (earlier) { /* the key has another form for another type */
            cJSON *either = parse(memory, "{'anyOf': []}");
            cJSON_AddItemToArray(json_get(either, "anyOf"), earlier);
            cJSON_AddItemToArray(json_get(either, "anyOf"), form);
            form = either;
        }
        const char *meaning = row->dimension == DIM_NONE ? row->meaning
                                                         : pool_format(memory, "%s (%s)", row->meaning,
                                                                       dimension_unit(row->dimension));
        json_put(form, "description", cJSON_CreateString(meaning));
        json_put(properties, row->key, form);
    }
    return object;
}

static ics_code schema(const arguments *given, ics_error *error)
{
    (void)error;
    cJSON *root = pool_own(given->pool, parse(given->pool, frame), json_release);
    json_put(json_get(root, "definitions"), "material", describe_section(given->pool, &material_section));
    json_put(json_get(root, "properties"), "case", describe_section(given->pool, &case_section));
    puts(pool_own(given->pool, cJSON_Print(root), cJSON_free));
    return ICS_OK;
}

const command schema_command = {"schema", "", "Print a JSON Schema of sweep files, for editors.",
                                .run = schema};
