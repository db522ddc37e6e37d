#include "input/json/json.h"

#include "base/limits.h"
#include "input/json/json_text.h"
#include "input/text/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct loaded {
    const char *key;
    void **place;
};

void **reader_cached(reader *self, const char *key)
{
    for (int i = 0; i < self->loaded_count; i++)
        if (!strcmp(self->loaded[i].key, key))
            return self->loaded[i].place;
    void **place = POOL_NEW(self->pool, void *, 1);
    *POOL_APPEND(self->pool, self->loaded, self->loaded_count) = (struct loaded){key, place};
    return place;
}

void reader_inherit(reader *self, const reader *from)
{
    for (int i = 0; i < from->origin_count; i++)
        *POOL_APPEND(self->pool, self->origins, self->origin_count) = from->origins[i];
    for (int i = 0; i < from->loaded_count; i++)
        *POOL_APPEND(self->pool, self->loaded, self->loaded_count) = from->loaded[i];
    for (int i = 0; i < from->note_count; i++)
        *POOL_APPEND(self->pool, self->notes, self->note_count) = from->notes[i];
}

void reader_note(reader *self, const char *format, ...)
{
    ics_error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    for (int i = 0; i < self->note_count; i++)
        if (!strcmp(self->notes[i], note.message))
            return;
    *POOL_APPEND(self->pool, self->notes, self->note_count) = pool_format(self->pool, "%s", note.message);
}

void json_complain(reader *self, const cJSON *node, const char *path, const char *format, ...)
{
    ics_error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    const json_origin origin = self->origins[node->valueint];
    ics_error_set(self->error, "%.200s%s%s", path, *path ? ": " : "", cause.message);
    if (*origin.file->shown)
        ics_error_prefix(self->error, "%s:%d: ", origin.file->shown, origin.line);
}

/* Walks the tree in step with the text, to give each node its line. */
static ics_code annotate(reader *self, const input_file *file, json_cursor *cursor, cJSON *node)
{
    const int line = json_next_value_line(cursor);
    const json_origin *last = self->origin_count ? &self->origins[self->origin_count - 1] : NULL;
    if (!last || last->file != file || last->line != line)
        *POOL_APPEND(self->pool, self->origins, self->origin_count) = (json_origin){file, line};
    node->valueint = self->origin_count - 1;
    if (cJSON_IsNumber(node) && !isfinite(node->valuedouble))
        return json_fail(self, node, node->string ? node->string : "", "the number is too large");
    if (cJSON_IsObject(node) && cJSON_GetArraySize(node) > ICS_MAX_KEYS)
        return json_fail(self, node, "", "an object has more than the limit of %d keys", ICS_MAX_KEYS);
    for (cJSON *child = node->child; child; child = child->next) {
        ICS_TRY(annotate(self, file, cursor, child));
        const cJSON *first = cJSON_IsObject(node) ? json_get(node, child->string) : child;
        if (first != child)
            return json_fail(self, child, "", "duplicate key `%s`, first given on line %d: remove one",
                             child->string, self->origins[first->valueint].line);
    }
    return ICS_OK;
}

void json_release(void *tree)
{
    cJSON_Delete(tree);
}

ics_code json_parse(reader *self, const input_file *file, const cJSON **root)
{
    void **cached = reader_cached(self, pool_format(self->pool, "json %s", file->name));
    if (!*cached) {
        char *text;
        ICS_TRY(text_decode(self->pool, file, &text, self->error));
        ICS_TRY(json_strip(text, file->shown, self->error));
        const char *end = text;
        cJSON *tree = cJSON_ParseWithOpts(text, &end, true);
        if (!tree)
            return json_explain_syntax(text, end, file->shown, self->error);
        pool_own(self->pool, tree, json_release);
        json_cursor cursor = {text, 1};
        ICS_TRY(annotate(self, file, &cursor, tree));
        *cached = tree;
    }
    *root = *cached;
    return ICS_OK;
}

ics_code json_open_file(reader *self, const cJSON *node, const char *path, size_t limit,
                        const input_file **file)
{
    if (!cJSON_IsString(node))
        return json_fail(self, node, path, "expected a file name in quotes, found %s", json_kind(node));
    if (files_open(self->files, self->origins[node->valueint].file, node->valuestring, limit, file,
                   self->error))
        return json_blame(self, node, path);
    return ICS_OK;
}

/* The index of a word, or the count of words when it is not among them. */
static int position(const char *word, const char *const *words)
{
    int i = 0;
    while (words[i] && (!*word || strcmp(words[i], word) != 0))
        i++;
    return i;
}

ics_code json_expect_keys(reader *self, const cJSON *object, const char *path, const char *const *keys)
{
    if (!cJSON_IsObject(object))
        return json_fail(self, object, path, "expected an object {...}, found %s", json_kind(object));
    for (const cJSON *member = object->child; member; member = member->next) {
        const int at = position(member->string, keys);
        if (!keys[at])
            return json_fail(self, member, path, "unknown key `%.80s`%s", member->string,
                             text_suggest(self->pool, member->string, keys, at));
    }
    return ICS_OK;
}

ics_code json_read_word(reader *self, const cJSON *node, const char *path, const char *const *words,
                        int *index)
{
    const char *choices[64] = {""};
    int count = 0;
    for (const char *const *word = words; *word && count < 64; word++)
        if (**word)
            choices[count++] = *word;
    if (!cJSON_IsString(node))
        return json_fail(self, node, path, "expected a word such as \"%s\", found %s", choices[0],
                         json_kind(node));
    *index = position(node->valuestring, words);
    if (!words[*index])
        return json_fail(self, node, path, "unknown value `%.80s`%s", node->valuestring,
                         text_suggest(self->pool, node->valuestring, choices, count));
    return ICS_OK;
}

ics_code json_read_whole(reader *self, const cJSON *node, const char *path, double low, double high,
                         double *value)
{
    *value = node->valuedouble;
    if (!cJSON_IsNumber(node) || *value != floor(*value) || *value < low || *value > high)
        return json_fail(self, node, path, "expected a whole number from %.0f to the limit of %.0f", low,
                         high);
    return ICS_OK;
}

cJSON *json_get(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

void json_put(cJSON *object, const char *key, cJSON *value)
{
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    if (!cJSON_AddItemToObject(object, key, must(value)))
        must(NULL);
}

const char *json_kind(const cJSON *node)
{
    if (cJSON_IsNumber(node) || cJSON_IsRaw(node))
        return "a number";
    if (cJSON_IsString(node))
        return "text";
    if (cJSON_IsArray(node))
        return "a list";
    if (cJSON_IsObject(node))
        return "an object";
    return cJSON_IsBool(node) ? "true or false" : "null";
}

const char *json_join(reader *self, const char *path, const char *key)
{
    return *path ? pool_format(self->pool, "%s.%s", path, key) : key;
}
