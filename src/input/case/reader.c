#include "input/case/reader.h"

#include "base/numeric.h"
#include "input/case/material_reader.h"
#include "input/coils/reader.h"
#include "input/magnetic/reader.h"
#include "input/mesh/reader.h"
#include "input/text/text.h"
#include "model/material/program.h"

#include <stdio.h>
#include <stdlib.h>

enum { PATH_SIZE = 256 };

typedef struct {
    reader *in;
    case_reading *out;
} builder;

cJSON *case_placeholder(int index)
{
    cJSON *node = must(cJSON_CreateRaw(""));
    node->valuedouble = index;
    return node;
}

static ics_code read_quantity(reader *in, const cJSON *node, const char *path, dimension expected,
                              double *value)
{
    *value = node->valuedouble;
    if (cJSON_IsNumber(node))
        return ICS_OK;
    if (!cJSON_IsString(node))
        return json_fail(
            in, node, path, "expected a number, found %s%s", json_kind(node),
            cJSON_IsArray(node) && !text_starts_with(path, "sweep") ? ": lists of values go in `sweep`" : "");
    return quantity_parse(node->valuestring, expected, value, in->error) ? json_blame(in, node, path)
                                                                         : ICS_OK;
}

ics_code case_read_difference(reader *in, const cJSON *node, const char *path, dimension expected,
                              double *value)
{
    ICS_TRY(read_quantity(in, node, path, expected, value));
    const char *text = cJSON_IsString(node) ? node->valuestring + strspn(node->valuestring, " ") : "";
    unit given;
    if (unit_parse(text + number_length(text), &given) && given.offset != 0)
        *value = strtod(text, NULL);
    return ICS_OK;
}

ics_code case_read_number(reader *in, const cJSON *node, const char *path, const parameter *row,
                          double *value)
{
    ICS_TRY(read_quantity(in, node, path, row->dimension, value));
    return parameter_accepts(row, *value, in->error) ? ICS_OK : json_blame(in, node, path);
}

/* Takes zeroed room from the block, and points a member of the block at it. */
static char *attach(builder *self, char *member, size_t size)
{
    case_template *template = &self->out->template;
    char *room = template->block + template->size;
    template->size += ics_round_up(size, sizeof(double));
    memcpy(member, &room, sizeof room);
    *POOL_APPEND(self->in->pool, template->pointers, template->pointer_count) =
        (size_t)(member - template->block);
    return room;
}

static ics_code read_number(builder *self, const cJSON *node, const char *path, const parameter *row,
                            char *member)
{
    const case_slot slot = {row, (size_t)(member - self->out->template.block)};
    if (cJSON_IsRaw(node)) {
        self->out->slots[(int)node->valuedouble] = slot;
        parameter_store(row, member, row->low);
        return ICS_OK;
    }
    double value;
    ICS_TRY(case_read_number(self->in, node, path, row, &value));
    parameter_store(row, member, value);
    return ICS_OK;
}

static ics_code read_section(builder *self, const cJSON *node, const char *path, const section *of,
                             char *object);

/* A list of objects, or of a per-strand row's numbers. */
static ics_code read_list(builder *self, const cJSON *node, const char *path, const parameter *row,
                          char *pointer, int *count)
{
    if (bh_is_curve(row) && cJSON_IsString(node))
        return bh_read(self->in, node, path, row, (const ics_bh_point **)pointer, count);
    if (!cJSON_IsArray(node))
        return json_fail(self->in, node, path, "expected a list [...]%s, found %s",
                         bh_is_curve(row) ? " or a file name" : "", json_kind(node));
    *count = cJSON_GetArraySize(node);
    const double least = row->section ? row->low : 1;
    if (*count < least)
        return json_fail(self->in, node, path, "the list needs at least %.0f item%s", least,
                         least > 1 ? "s" : "");
    if (row->section && *count > row->high)
        return json_fail(self->in, node, path, "%d items is past the limit of %.0f", *count, row->high);
    const size_t size = row->section ? row->section->size : sizeof(double);
    char *item = attach(self, pointer, (size_t)*count * size);
    int index = 0;
    for (const cJSON *child = node->child; child; child = child->next, item += size) {
        char item_path[PATH_SIZE];
        snprintf(item_path, sizeof item_path, "%s.%d", path, index++);
        ICS_TRY(row->section ? read_section(self, child, item_path, row->section, item)
                             : read_number(self, child, item_path, row, item));
    }
    return ICS_OK;
}

static bool from_axis(const cJSON *node)
{
    return node && (node->type & JSON_FROM_AXIS);
}

/* Sorted by name, so that the order they are written in means nothing. */
static ics_code read_named(builder *self, const cJSON *node, const char *path, const parameter *row,
                           char *pointer, int *count)
{
    *count = cJSON_GetArraySize(node);
    if (!cJSON_IsObject(node) || *count > row->high)
        return json_fail(self->in, node, path, "expected {name: number, ...}, up to the limit of %.0f",
                         row->high);
    ics_named *items = (ics_named *)attach(self, pointer, (size_t)*count * sizeof *items);
    for (const cJSON *child = node->child; child; child = child->next) {
        ics_named *item = items;
        for (const cJSON *other = node->child; other; other = other->next)
            item += strcmp(other->string, child->string) < 0;
        item->name = pool_format(self->in->pool, "%s", child->string);
        ICS_TRY(read_number(self, child, json_join(self->in, path, item->name), row->section->rows,
                            (char *)&item->value));
    }
    return ICS_OK;
}

/* A swept parameter that the formula never reads is a typing mistake, or is meant for another material. */
static void unbind_unused(builder *self, const cJSON *node, const ics_material *material)
{
    for (int i = 0; i < material->parameter_count; i++) {
        const cJSON *value = json_get(json_get(node, "parameters"), material->parameters[i].name);
        if (cJSON_IsRaw(value) && from_axis(value) &&
            !ics_program_uses(material->jc, ICS_VAR_PARAMETERS + i) &&
            !(material->valid && ics_program_uses(material->valid, ICS_VAR_PARAMETERS + i)))
            self->out->slots[(int)value->valuedouble].row = NULL;
    }
}

static ics_code read_member(builder *self, const cJSON *node, const char *path, const parameter *row,
                            char *object)
{
    char *member = object + row->offset;
    switch (row->kind) {
    case PARAM_PER_STRAND:
        if (cJSON_IsArray(node))
            return read_list(self, node, path, row, member + offsetof(ics_per_strand, each),
                             &((ics_per_strand *)member)->count);
        return read_number(self, node, path, row, member);
    case PARAM_NAMED: return read_named(self, node, path, row, member, (int *)(object + row->count_offset));
    case PARAM_FIXED:
        if (cJSON_IsRaw(node))
            return json_fail(self->in, node, path, "this can be swept only as a list");
        return case_read_number(self->in, node, path, row, (double *)member);
    case PARAM_NUMBER:
    case PARAM_WHOLE: return read_number(self, node, path, row, member);
    case PARAM_WORD: return json_read_word(self->in, node, path, row->words, (int *)member);
    case PARAM_FLAG:
        *(bool *)member = cJSON_IsTrue(node);
        return cJSON_IsBool(node) ? ICS_OK
                                  : json_fail(self->in, node, path, "expected true or false, without quotes");
    case PARAM_TEXT:
        if (!cJSON_IsString(node))
            return json_fail(self->in, node, path, "expected text in quotes, found %s", json_kind(node));
        *(const char **)member = pool_format(self->in->pool, "%s", node->valuestring);
        return ICS_OK;
    case PARAM_OBJECT: return read_section(self, node, path, row->section, member);
    case PARAM_POINTER:
        return read_section(self, node, path, row->section, attach(self, member, row->section->size));
    case PARAM_LIST: return read_list(self, node, path, row, member, (int *)(object + row->count_offset));
    default: return ICS_OK;
    }
}

static void set_defaults(const section *of, char *object)
{
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if (parameter_is_numeric(row) || row->kind == PARAM_WORD || row->kind == PARAM_FIXED)
            parameter_store(row, object + row->offset, row->fallback);
        else if (row->kind == PARAM_OBJECT)
            set_defaults(row->section, object + row->offset);
}

static ics_code check_key(builder *self, const cJSON *node, const cJSON *member, const char *path,
                          const section *of, int type)
{
    const char *keys[64];
    int count = 0;
    unsigned elsewhere = 0; /* the types that take it */
    for (const parameter *row = of->rows; row < of->rows + of->count; row++) {
        const bool same = !strcmp(row->key, member->string);
        if (same && parameter_applies(row, type))
            return ICS_OK;
        if (same)
            elsewhere |= row->types;
        else if (parameter_applies(row, type))
            keys[count++] = row->key;
    }
    if (!elsewhere)
        return json_fail(self->in, member, path, "unknown key `%.80s`%s", member->string,
                         text_suggest(self->in->pool, member->string, keys, count));
    /* Where an axis changes the type, a key may be meant for only some of its values. */
    if (from_axis(json_get(node, of->rows[0].key)) || (from_axis(node) && from_axis(member)))
        return ICS_OK;
    const char *types = "";
    /* A type that the reader chooses for itself has no word. */
    for (int other = 0; of->rows[0].words[other]; other++)
        if (elsewhere >> other & 1 && *of->rows[0].words[other])
            types = pool_format(self->in->pool, "%s%s\"%s\"", types, *types ? " or " : "",
                                of->rows[0].words[other]);
    return json_fail(self->in, member, path, "`%s` does not apply here: it goes with \"%s\": %s%s",
                     member->string, of->rows[0].key, types,
                     json_get(node, "cable") ? "; or perhaps inside `cable`" : "");
}

static ics_code read_row(builder *self, const cJSON *node, const char *path, const section *of, int index,
                         char *object)
{
    const parameter *row = &of->rows[index];
    const cJSON *member = of->tuple ? cJSON_GetArrayItem(node, index) : json_get(node, row->key);
    if (!member && row->required)
        return json_fail(self->in, node, path, "missing key `%s` (%s)%s", row->key, row->meaning,
                         row->words ? pool_format(self->in->pool, ", such as \"%s\"", row->words[0]) : "");
    char member_path[PATH_SIZE];
    if (of->tuple)
        snprintf(member_path, sizeof member_path, "%s.%d", path, index);
    else
        snprintf(member_path, sizeof member_path, "%s.%s", path, row->key);
    return member ? read_member(self, member, member_path, row, object) : ICS_OK;
}

static ics_code read_section(builder *self, const cJSON *node, const char *path, const section *of,
                             char *object)
{
    if (of->tuple &&
        (!cJSON_IsArray(node) || cJSON_GetArraySize(node) < 2 || cJSON_GetArraySize(node) > of->count))
        return json_fail(self->in, node, path, "expected a pair [%s, %s]%s", of->rows[0].key, of->rows[1].key,
                         of->count > 2 ? ", or three numbers" : "");
    if (!of->tuple && !cJSON_IsObject(node))
        return json_fail(self->in, node, path, "expected an object {...}, found %s", json_kind(node));
    set_defaults(of, object);
    if (of->typed)
        ICS_TRY(read_row(self, node, path, of, 0, object));
    const int type = section_type(of, object);
    for (const cJSON *member = node->child; member && !of->tuple; member = member->next)
        ICS_TRY(check_key(self, node, member, path, of, type));
    for (int index = of->typed; index < of->count; index++)
        if (parameter_applies(&of->rows[index], type))
            ICS_TRY(read_row(self, node, path, of, index, object));
    if (of == &material_section) {
        ICS_TRY(material_finish(self->in, node, path, (ics_material *)object));
        unbind_unused(self, node, (ics_material *)object);
    }
    return ICS_OK;
}

/* Each object or list may take a struct of the block, and each other node a number with its name. */
static size_t room_for(const cJSON *node, size_t largest_struct)
{
    size_t room = cJSON_IsObject(node) || cJSON_IsArray(node) ? largest_struct : sizeof(ics_named);
    for (const cJSON *child = node->child; child; child = child->next)
        room += room_for(child, largest_struct);
    return room;
}

/* Of those that lie apart from the case itself. */
static size_t largest_struct_under(const section *of)
{
    size_t largest = 0;
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if (row->section)
            largest = (size_t)ics_max((double)largest, ics_max((double)row->section->size,
                                                               (double)largest_struct_under(row->section)));
    return largest;
}

ics_code case_read(reader *in, cJSON *tree, case_reading *reading)
{
    /* The block cannot move while it is filled, so it starts with room to spare and is then copied. */
    case_template *template = &reading->template;
    char *roomy = must(calloc(sizeof(ics_case) + room_for(tree, largest_struct_under(&case_section)), 1));
    *template = (case_template){.block = roomy, .size = sizeof(ics_case)};
    builder self = {in, reading};
    ics_code code = read_section(&self, tree, "case", &case_section, roomy);
    if (!code && ((ics_case *)roomy)->geometry.type == ICS_MESH)
        code = mesh_finish(in, tree, (ics_case *)roomy);
    if (!code && ((ics_case *)roomy)->geometry.type == ICS_PATH)
        code = coils_finish(in, json_get(json_get(tree, "geometry"), "path"),
                            &((ics_case *)roomy)->geometry.path);
    template->block = (char *)template_copy(template, POOL_NEW(in->pool, char, template->size));
    free(roomy);
    return code;
}
