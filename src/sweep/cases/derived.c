#include "sweep/cases/derived.h"

#include <string.h>

static ics_code take_formula(sweep *self, cJSON *parent, cJSON *node, const char *path, variant *of)
{
    const cJSON *source = pool_own(&self->pool, cJSON_Duplicate(node, false), json_release);
    int k = 0;
    while (k < self->swept_count &&
           (self->swept[k].kind != SWEPT_DERIVED || strcmp(self->swept[k].path, path) != 0))
        k++;
    if (k == self->swept_count)
        ICS_TRY(sweep_add_swept(self, SWEPT_DERIVED, path, source, json_join(&self->in, "case", path)));
    *POOL_APPEND(&self->pool, of->derived, of->derived_count) = (derivation){.swept = k, .source = source};
    cJSON *placeholder = case_placeholder(k);
    placeholder->valueint = node->valueint;
    placeholder->type |= node->type & JSON_FROM_AXIS;
    placeholder->string = node->string;
    node->string = NULL;
    cJSON_ReplaceItemViaPointer(parent, node, placeholder);
    return ICS_OK;
}

/* Labels, file names and the like may start with "=" too. */
static bool holds_text(const char *parent, const cJSON *node)
{
    static const char *const keys[] = {"fit", "data", "columns", "n_columns", "let"};
    if (!node->string || strstr(parent, "material.parameters"))
        return false;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (!strcmp(node->string, keys[i]))
            return true;
    return cJSON_IsString(node) && parameter_key_is_structural(node->string);
}

static ics_code search_under(sweep *self, cJSON *parent, const char *path, variant *of)
{
    int index = 0;
    for (cJSON *node = parent->child, *next; node; node = next, index++) {
        next = node->next;
        const bool formula = cJSON_IsString(node) && node->valuestring[0] == '=';
        if ((!formula && !node->child) || holds_text(path, node))
            continue;
        const char *own = json_join(&self->in, path,
                                    cJSON_IsArray(parent) ? pool_format(&self->pool, "%d", index)
                                                          : pool_format(&self->pool, "%s", node->string));
        ICS_TRY(formula ? take_formula(self, parent, node, own, of) : search_under(self, node, own, of));
    }
    return ICS_OK;
}

ics_code derived_collect(sweep *self, cJSON *tree, variant *of)
{
    return search_under(self, tree, "", of);
}

/* The first of the derivations from `first` on whose number this one uses, or -1. */
static int waits_for(const variant *of, const derivation *user, int first)
{
    for (int i = first; i < of->derived_count; i++)
        for (int name = 0; name < user->formula.name_count; name++) {
            const case_slot slot = of->reading.slots[of->derived[i].swept];
            if (slot.row && slot.offset == user->formula.names[name].offset)
                return i;
        }
    return -1;
}

ics_code derived_compile(sweep *self, variant *of)
{
    for (int i = 0; i < of->derived_count; i++) {
        derivation *each = &of->derived[i];
        ICS_TRY(case_formula_read(&self->in, each->source, self->swept[each->swept].source_path,
                                  &of->reading.template, false, &each->formula));
    }
    for (int done = 0; done < of->derived_count; done++) {
        /* Following what a formula waits for ends at one that is ready, or else goes round a cycle. */
        int at = done, next;
        for (int steps = 0; (next = waits_for(of, &of->derived[at], done)) >= 0; at = next)
            if (steps++ == of->derived_count)
                return json_fail(&self->in, of->derived[at].source,
                                 self->swept[of->derived[at].swept].source_path,
                                 "the formulas form a cycle: this one needs `%s`, which leads back to it",
                                 self->swept[of->derived[next].swept].path);
        const derivation ready = of->derived[at];
        of->derived[at] = of->derived[done];
        of->derived[done] = ready;
    }
    return ICS_OK;
}
