#include "input/case/material_reader.h"

#include "base/limits.h"
#include "input/case/formula_reader.h"
#include "input/case/tape_reader.h"

#include <string.h>

enum { MOST_INCLUDES = 8 };

static void add_missing(cJSON *object, const cJSON *from)
{
    const bool has_data = json_get(object, "file") || json_get(object, "data");
    for (const cJSON *member = from->child; member; member = member->next) {
        cJSON *own = json_get(object, member->string);
        const bool is_data = !strcmp(member->string, "file") || !strcmp(member->string, "data");
        if (cJSON_IsObject(own) && cJSON_IsObject(member) &&
            (!strcmp(member->string, "parameters") || !strcmp(member->string, "let")))
            add_missing(own, member);
        else if (!own && !(is_data && has_data))
            json_put(object, member->string, cJSON_Duplicate(member, true));
    }
}

static ics_code include_into(reader *in, cJSON *material, const char *path)
{
    const cJSON *name = json_get(material, "include");
    for (int depth = 0; name; depth++) {
        const input_file *file;
        const cJSON *included;
        if (depth == MOST_INCLUDES)
            return json_fail(in, name, path,
                             "more than the limit of %d includes in a row: does a file include itself?",
                             MOST_INCLUDES);
        ICS_TRY(json_open_file(in, name, path, ICS_MAX_DATA_BYTES, &file));
        ICS_TRY(json_parse(in, file, &included));
        if (!cJSON_IsObject(included) || json_get(included, "case"))
            return json_fail(in, name, path,
                             "%s is not a material file, which is one object such as {\"model\": ...}",
                             file->shown);
        const int own_keys = cJSON_GetArraySize(material);
        add_missing(material, included);
        if (json_get(included, "model") &&
            cJSON_GetArraySize(material) <=
                own_keys + !!json_get(included, "label") + !!json_get(included, "fit") &&
            !json_get(included, "parameters"))
            reader_note(in, "the keys beside `include` override nearly all of %s", file->shown);
        name = json_get(included, "include");
    }
    return ICS_OK;
}

ics_code material_include(reader *in, cJSON *node, const char *path)
{
    if (node->string && !strcmp(node->string, "material"))
        return include_into(in, node, json_join(in, path, "include"));
    int index = 0;
    for (cJSON *child = node->child; child; child = child->next, index++)
        if (child->child && (!cJSON_IsArray(node) || json_get(child, "material") || json_get(child, "cable")))
            ICS_TRY(material_include(in, child,
                                     cJSON_IsArray(node) ? pool_format(in->pool, "%s.%d", path, index)
                                                         : json_join(in, path, child->string)));
    return ICS_OK;
}

ics_code material_finish(reader *in, const cJSON *node, const char *path, ics_material *material)
{
    /* A fitted law, unlike a table, holds only at the thickness and temperature that its fit assumed. */
    const cJSON *notes = json_get(json_get(node, "fit"), "notes");
    for (const cJSON *note = notes && material->model == ICS_ELLIPTIC ? notes->child : NULL; note;
         note = note->next)
        if (cJSON_IsString(note))
            reader_note(in, "%s", note->valuestring);
    if (material->model == ICS_EXPRESSION)
        return material_read_formulas(in, node, path, material);
    return material->model == ICS_TABLE ? material_read_tables(in, node, path, material) : ICS_OK;
}
