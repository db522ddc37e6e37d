#include "sweep/axes/choices.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "input/text/text.h"

static uint64_t hash_tree(uint64_t hash, const cJSON *node)
{
    hash = ics_hash_double(text_hash(ics_hash(hash, (uint64_t)node->type), node->valuestring),
                           node->valuedouble);
    for (const cJSON *child = node->child; child; child = child->next)
        hash = hash_tree(text_hash(hash, child->string), child);
    return ics_hash(hash, 0);
}

static const char *natural_label(pool *memory, const cJSON *item)
{
    static const char *const naming_keys[] = {"label", "include", "file", "model", "type", "method", "shape"};
    char number[TEXT_NUMBER_SIZE];
    if (cJSON_IsString(item) && *item->valuestring)
        return item->valuestring;
    if (cJSON_IsBool(item))
        return cJSON_IsTrue(item) ? "true" : "false";
    if (cJSON_IsNumber(item))
        return pool_format(memory, "%s", text_of_number(item->valuedouble, number));
    for (int i = 0; i < ICS_COUNT(naming_keys); i++) {
        const char *name = cJSON_GetStringValue(json_get(item, naming_keys[i]));
        if (name && *name)
            return i == 1 || i == 2 ? files_stem(memory, name) : name;
    }
    return "item";
}

/* Labels that several choices share get the choice's code. */
static void label_choices(pool *memory, swept *each)
{
    ics_keyset names = {.arena = &memory->arena, .words = 1};
    int *name_of = POOL_NEW(memory, int, each->choice_count),
        *uses = POOL_NEW(memory, int, each->choice_count);
    each->labels = POOL_NEW(memory, const char *, each->choice_count);
    for (int code = 0; code < each->choice_count; code++) {
        each->labels[code] = natural_label(memory, each->choices[code]);
        name_of[code] = must_number(&names, &(int64_t){(int64_t)text_hash(0, each->labels[code])});
        uses[name_of[code]]++;
    }
    for (int code = 0; code < each->choice_count; code++)
        if (uses[name_of[code]] > 1)
            each->labels[code] = pool_format(memory, "%s_%d", each->labels[code], code);
}

ics_code choices_collect(sweep *self, swept *each)
{
    ics_keyset seen = {.arena = &self->pool.arena, .words = 2};
    int *code = each->codes = POOL_NEW(&self->pool, int, each->length);
    for (const cJSON *item = each->source->child; item; item = item->next, code++) {
        *code = must_number(&seen, (int64_t[]){(int64_t)hash_tree(1, item), (int64_t)hash_tree(2, item)});
        if (*code >= ICS_MAX_VARIANTS)
            return json_fail(&self->in, item, each->source_path,
                             "more than the limit of %d different words or objects", ICS_MAX_VARIANTS);
        if (*code == each->choice_count)
            *POOL_APPEND(&self->pool, each->choices, each->choice_count) = item;
    }
    label_choices(&self->pool, each);
    return ICS_OK;
}
