#include "sweep/cases/override.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Of a geometry, or of a magnet's coil. */
static int cable_strands(const cJSON *geometry)
{
    const cJSON *cable = json_get(geometry, "cable") ? json_get(geometry, "cable") : geometry;
    const cJSON *strands = json_get(cable, "strands"), *tapes = json_get(cable, "tapes");
    if (strands)
        return cJSON_IsNumber(strands) && strands->valuedouble >= 1 && strands->valuedouble < 1e6
                   ? (int)strands->valuedouble
                   : 0;
    return cJSON_GetArraySize(tapes ? tapes : json_get(cable, "conductors"));
}

/* `material.scale.2` may name an item of a list that the case gives as one number, or not at all. */
static cJSON *spell_out(const cJSON *geometry, const char *key, const cJSON *single, int origin)
{
    const int strands = cable_strands(geometry);
    if ((strcmp(key, "scale") != 0 && strcmp(key, "resistance") != 0) || !strands ||
        (single && single->child))
        return NULL;
    cJSON *list = must(cJSON_CreateArray());
    list->valueint = origin;
    for (int s = 0; s < strands; s++) {
        cJSON *item =
            must(single ? cJSON_Duplicate(single, false) : cJSON_CreateNumber(!strcmp(key, "scale")));
        item->valueint = single ? single->valueint : origin;
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

static cJSON *item_at(const cJSON *list, const char *index)
{
    const bool digits = strlen(index) < 9 && !index[strspn(index, "0123456789")];
    return digits ? cJSON_GetArrayItem(list, (int)strtol(index, NULL, 10)) : NULL;
}

/* The child that a path goes on through. */
static cJSON *descend(const cJSON *geometry, cJSON *object, const char *key, bool to_list, int origin)
{
    cJSON *child = json_get(object, key);
    if (child && (!to_list || cJSON_IsArray(child)))
        return child;
    child = to_list ? spell_out(geometry, key, child, origin) : must(cJSON_CreateObject());
    if (child) {
        child->valueint = origin;
        json_put(object, key, child);
    }
    return child;
}

static ics_code remove_key(reader *in, cJSON *object, const char *key, const swept *each, cJSON *null)
{
    if (!json_get(object, key) && !parameter_key_is_known(key))
        return json_fail(in, each->source, each->source_path, "there is no such key to remove");
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    cJSON_Delete(null);
    return ICS_OK;
}

static ics_code walk(reader *in, cJSON *tree, const swept *each, cJSON *value)
{
    char path[128], *key = path;
    strncpy(path, each->path, sizeof path - 1)[sizeof path - 1] = '\0';
    const cJSON *geometry = json_get(tree, "geometry");
    for (cJSON *node = tree;;) {
        geometry = json_get(node, "cable") ? node : geometry;
        char *next = strchr(key, '.');
        if (next)
            *next++ = '\0';
        cJSON *item = cJSON_IsArray(node) ? item_at(node, key) : NULL;
        if (cJSON_IsArray(node) && !item)
            return json_fail(in, each->source, each->source_path,
                             "the list has no item `%s`: its %d items are numbered from 0", key,
                             cJSON_GetArraySize(node));
        if (!item && !cJSON_IsObject(node))
            return json_fail(in, each->source, each->source_path,
                             "`%s` is looked for inside %s, which has no keys", key, json_kind(node));
        if (!next) {
            if (!item && each->pinned && cJSON_IsNull(value))
                return remove_key(in, node, key, each, value);
            if (item)
                cJSON_ReplaceItemViaPointer(node, item, value);
            else
                json_put(node, key, value);
            return ICS_OK;
        }
        node =
            item ? item : descend(geometry, node, key, isdigit((unsigned char)*next), each->source->valueint);
        if (!node)
            return json_fail(in, each->source, each->source_path,
                             "`case` has no list `%s` to take an item of: write the list there", key);
        key = next;
    }
}

ics_code override_path(reader *in, cJSON *tree, const swept *each, cJSON *value)
{
    /* An axis may bring keys that are meant for its other values, and a pin has no others. */
    value->type |= each->pinned && !cJSON_IsRaw(value) ? 0 : JSON_FROM_AXIS;
    const ics_code code = walk(in, tree, each, value);
    if (code)
        cJSON_Delete(value);
    return code;
}
