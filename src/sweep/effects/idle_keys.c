#include "sweep/effects/idle_keys.h"

#include "input/text/text.h"
#include "sweep/cases/variants.h"
#include "sweep/effects/rules.h"

#include <stdio.h>
#include <string.h>

/* Of notes on the same key in the items of a list. The last of them counts the rest. */
enum { MOST_ALIKE = 8 };

enum { PATH_SIZE = 256, NO_PARENT = -1 };

/* What the variants have made of one path. */
typedef struct {
    int parent;
    bool may_matter; /* in some variant; otherwise the rest is set */
    const char *path, *pattern, *reason;
} finding;

typedef struct {
    sweep *sweep;
    pool scratch;
    case_bounds bounds;
    const variant *variant;
    ics_keyset paths; /* numbers the findings */
    finding *findings;
    int finding_count;
} survey;

/* Where the walk through a variant's JSON has got to. */
typedef struct {
    char path[PATH_SIZE], pattern[PATH_SIZE];
    int finding;
    verdict verdict;
    const ics_geometry *geometry;
} place;

static void append(char *text, const char *part)
{
    const size_t length = strlen(text);
    snprintf(text + length, PATH_SIZE - length, "%s%s", length ? "." : "", part);
}

/* What is inside a key that has no effect has none either. `pattern` is NULL for the item of a list. */
static place step_into(survey *self, const place *outer, const char *part, const char *pattern)
{
    place inner = *outer;
    append(inner.path, part);
    if (pattern)
        append(inner.pattern, pattern);
    if (outer->verdict.instead)
        inner.verdict.instead = pool_format(&self->scratch, "%s.%s", outer->verdict.instead, part);
    const int64_t key[] = {outer->finding, (int64_t)text_hash(0, part)};
    inner.finding = must_number(&self->paths, key);
    if (inner.finding == self->finding_count)
        *POOL_APPEND(&self->scratch, self->findings, self->finding_count) =
            (finding){.parent = outer->finding};
    return inner;
}

static place step_into_item(survey *self, const place *outer, int index, const char *pattern)
{
    char number[TEXT_NUMBER_SIZE];
    snprintf(number, sizeof number, "%d", index);
    return step_into(self, outer, number, pattern);
}

/* A material file serves many sweeps, so a key of its own that one of them does not need is no mistake. */
static bool is_users_own(const survey *self, const cJSON *node)
{
    const input_file *file = self->sweep->in.origins[node->valueint].file;
    const bool is_change = !*file->shown;
    return is_change || !strcmp(file->name, self->sweep->files.files[0]->name);
}

static void record(survey *self, const place *at, const cJSON *node, bool in_formula)
{
    finding *found = &self->findings[at->finding];
    found->may_matter |= in_formula || !at->verdict.reason;
    if (found->may_matter || !is_users_own(self, node))
        return;
    const char *reason = at->verdict.reason;
    if (at->verdict.instead)
        reason = pool_format(&self->scratch, "%s; use `%s` instead", reason, at->verdict.instead);
    if (!found->reason) {
        found->path = pool_format(&self->scratch, "%s", at->path);
        found->pattern = pool_format(&self->scratch, "%s", at->pattern);
        found->reason = reason;
    } else if (!strstr(found->reason, at->verdict.reason)) {
        found->reason = pool_format(&self->scratch, "%s; in other cases, %s", found->reason, reason);
    }
}

static void judge(survey *self, place *at, const char *name, const cJSON *holder, const void *object)
{
    if (!at->verdict.reason)
        at->verdict = rules_judge(
            &(given_key){&self->scratch, &self->bounds, at->pattern, name, holder, object, at->geometry});
}

/* A number that the solver ignores still matters if it derives another, or steers `where` or a search. */
static bool formulas_use(const survey *self, const void *number)
{
    const variant *of = self->variant;
    const size_t offset = (size_t)((const char *)number - (const char *)self->bounds.most);
    bool used =
        case_formula_names(&of->where, offset, false) || case_formula_names(&of->objective, offset, false);
    for (int i = 0; i < of->derived_count; i++)
        used |= case_formula_names(&of->derived[i].formula, offset, false);
    for (int i = 0; i < of->constraint_count; i++)
        used |= case_formula_names(&of->constraints[i].formula, offset, false);
    return used;
}

/* Each of the walks returns whether a formula uses a number inside what it walked. */
static bool walk_section(survey *self, const place *at, const cJSON *node, const section *of,
                         const char *object);

static bool walk_items(survey *self, const place *at, const cJSON *list, const section *of, const char *items)
{
    bool used = false;
    int index = 0;
    for (const cJSON *item = list->child; item; item = item->next, index++) {
        const place inner = step_into_item(self, at, index, NULL);
        const bool item_used = of ? walk_section(self, &inner, item, of, items + (size_t)index * of->size)
                                  : formulas_use(self, (const double *)items + index);
        record(self, &inner, item, item_used);
        used |= item_used;
    }
    return used;
}

/* A material's `parameters` or `let`. */
static bool walk_names(survey *self, const place *at, const cJSON *holder, const cJSON *names,
                       const ics_material *material)
{
    bool used = false;
    for (const cJSON *each = names->child; each; each = each->next) {
        place inner = step_into(self, at, each->string, "*");
        judge(self, &inner, each->string, holder, material);
        bool name_used = false;
        for (int i = 0; i < material->parameter_count; i++)
            if (!strcmp(material->parameters[i].name, each->string))
                name_used = formulas_use(self, &material->parameters[i].value);
        record(self, &inner, each, name_used);
        used |= name_used;
    }
    return used;
}

static bool walk_value(survey *self, const place *at, const cJSON *holder, const cJSON *value,
                       const parameter *row, const char *object)
{
    const char *member = object + row->offset;
    if (row->kind == PARAM_NAMED || !strcmp(row->key, "let"))
        return walk_names(self, at, holder, value, (const ics_material *)object);
    if (row->kind == PARAM_PER_STRAND && cJSON_IsArray(value))
        return walk_items(self, at, value, NULL, (const char *)((const ics_per_strand *)member)->each);
    if (row->kind == PARAM_LIST && cJSON_IsArray(value))
        return walk_items(self, at, value, row->section, *(const char *const *)member);
    if (row->kind == PARAM_POINTER)
        return walk_section(self, at, value, row->section, *(const char *const *)member);
    if (row->kind == PARAM_OBJECT)
        return walk_section(self, at, value, row->section, member);
    return parameter_is_numeric(row) && formulas_use(self, member);
}

/* NULL for a key that is there for another value of an axis that changes the type. */
static const parameter *row_of(const section *of, const char *key, const char *object)
{
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if (!strcmp(row->key, key) && parameter_applies(row, section_type(of, object)))
            return row;
    return NULL;
}

static bool walk_section(survey *self, const place *at, const cJSON *node, const section *of,
                         const char *object)
{
    bool used = false;
    int index = 0;
    for (const cJSON *value = node->child; value; value = value->next, index++) {
        const parameter *row = of->tuple ? &of->rows[index] : row_of(of, value->string, object);
        place inner = of->tuple ? step_into_item(self, at, index, row->key)
                                : step_into(self, at, value->string, value->string);
        if (section_is_geometry(of))
            inner.geometry = (const ics_geometry *)object;
        bool value_used = false;
        if (row) {
            judge(self, &inner, row->key, node, object);
            value_used = walk_value(self, &inner, node, value, row, object);
        } else {
            inner.verdict = (verdict){
                pool_format(&self->scratch, "it goes with a `%s` that no case gives it", of->rows[0].key),
                NULL};
        }
        record(self, &inner, value, value_used);
        used |= value_used;
    }
    return used;
}

static ics_code survey_variant(survey *self, int number)
{
    self->variant = &self->sweep->variants[number];
    bounds_set(&self->bounds, self->variant);
    cJSON *tree;
    const ics_code code = variants_tree(self->sweep, number, &tree);
    if (!code)
        walk_section(self, &(place){.pattern = ".case", .finding = NO_PARENT}, tree, &case_section,
                     (const char *)self->bounds.most);
    cJSON_Delete(tree);
    return code;
}

static bool is_idle(const finding *found)
{
    return !found->may_matter && found->reason;
}

static bool is_swept(const sweep *of, const char *path)
{
    for (int k = 0; k < of->swept_count; k++)
        if (!strcmp(of->swept[k].path, path))
            return true;
    return false;
}

/* The note on an object stands for the keys inside it. */
static bool is_outermost(const survey *self, const finding *found)
{
    return is_idle(found) && (found->parent == NO_PARENT || !is_idle(&self->findings[found->parent]));
}

static void note_findings(survey *self)
{
    ics_keyset patterns = {.arena = &self->scratch.arena, .words = 1};
    int *kinds = POOL_NEW(&self->scratch, int, self->finding_count);
    int *totals = POOL_NEW(&self->scratch, int, self->finding_count);
    int *noted = POOL_NEW(&self->scratch, int, self->finding_count);
    for (int i = 0; i < self->finding_count; i++) {
        const finding *found = &self->findings[i];
        if (!is_outermost(self, found) || is_swept(self->sweep, found->path))
            continue;
        kinds[i] = must_number(&patterns, &(int64_t){(int64_t)text_hash(0, found->pattern)});
        totals[kinds[i]]++;
    }
    reader *in = &self->sweep->in;
    for (int i = 0; i < self->finding_count; i++) {
        const finding *found = &self->findings[i];
        if (is_idle(found) && is_swept(self->sweep, found->path)) {
            reader_note(in, "%s" NO_EFFECT "%s", found->path, found->reason);
        } else if (is_outermost(self, found)) {
            const int rank = ++noted[kinds[i]], others = totals[kinds[i]] - rank;
            if (rank == MOST_ALIKE && others)
                reader_note(in, "%s" NO_EFFECT "%s (nor have %d more like it)", found->path, found->reason,
                            others);
            else if (rank <= MOST_ALIKE)
                reader_note(in, "%s" NO_EFFECT "%s", found->path, found->reason);
        }
    }
}

ics_code sweep_note_idle_keys(sweep *self)
{
    survey all = {.sweep = self};
    all.bounds = bounds_new(self, &all.scratch);
    all.paths = (ics_keyset){.arena = &all.scratch.arena, .words = 2};
    ics_code code = ICS_OK;
    for (int number = 0; number < self->variant_count && !code; number++)
        code = survey_variant(&all, number);
    if (!code)
        note_findings(&all);
    pool_free(&all.scratch);
    return code;
}
