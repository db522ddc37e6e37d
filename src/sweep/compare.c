#include "sweep/compare.h"

#include "base/numeric.h"
#include "input/table/measured_tape.h"
#include "input/text/text.h"
#include "model/geometry/mesh.h"
#include "model/material/program.h"
#include "sweep/cases/instance.h"

/* A sweep's meaning is a list of facts, in an order that does not depend on how its file is written. */
typedef struct {
    const char *what, *value;
} fact;

typedef struct {
    pool *pool;
    fact *facts;
    size_t count;
} fact_list;

static void state(fact_list *list, const char *what, const char *value)
{
    *POOL_APPEND(list->pool, list->facts, list->count) = (fact){what, value};
}

static void state_number(fact_list *list, const char *what, double value)
{
    char text[TEXT_NUMBER_SIZE];
    state(list, what,
          value != value ? "not set" : pool_format(list->pool, "%s", text_of_number(value, text)));
}

static void state_hash(fact_list *list, const char *what, uint64_t hash)
{
    state(list, what, pool_format(list->pool, "one with the fingerprint %016llx", (unsigned long long)hash));
}

static void state_material(fact_list *list, const char *path, const ics_material *material)
{
    if (material->jc)
        state_hash(list, pool_format(list->pool, "the formula %s.jc", path), ics_program_hash(material->jc));
    if (material->valid)
        state_hash(list, pool_format(list->pool, "the formula %s.valid", path),
                   ics_program_hash(material->valid));
    if (material->table)
        state_hash(list, pool_format(list->pool, "the data of %s.file", path),
                   tape_of(material->table)->fingerprint);
    if (material->n_table)
        state_hash(list, pool_format(list->pool, "the measured n of %s", path),
                   material->n_table->fingerprint);
}

static void state_section(fact_list *list, const char *path, const section *of, const char *object);

static void state_member(fact_list *list, const char *path, const parameter *row, const char *object)
{
    const char *member = object + row->offset;
    const ics_per_strand *values = (const ics_per_strand *)member;
    if (row->kind == PARAM_PER_STRAND && values->count) {
        for (int s = 0; s < values->count; s++)
            state_number(list, pool_format(list->pool, "%s.%d", path, s), values->each[s]);
    } else if (row->kind == PARAM_NAMED) {
        for (int i = 0; i < *(const int *)(object + row->count_offset); i++) {
            const ics_named *item = *(const ics_named *const *)member + i;
            state_number(list, pool_format(list->pool, "%s.%s", path, item->name), item->value);
        }
    } else if (parameter_is_numeric(row) || row->kind == PARAM_FIXED) {
        state_number(list, path, parameter_load(row, member));
    } else if (row->kind == PARAM_WORD) {
        const char *word = row->words[*(const int *)member];
        state(list, path, word ? word : "the default");
    } else if (row->kind == PARAM_FLAG) {
        state(list, path, *(const bool *)member ? "true" : "false");
    } else if (row->kind == PARAM_OBJECT || row->kind == PARAM_POINTER) {
        const char *inner = row->kind == PARAM_OBJECT ? member : *(const char *const *)member;
        if (inner)
            state_section(list, path, row->section, inner);
        else
            state(list, path, "not set");
    } else if (row->kind == PARAM_LIST) {
        const int count = *(const int *)(object + row->count_offset);
        state_number(list, pool_format(list->pool, "the length of %s", path), count);
        for (int i = 0; i < count; i++)
            state_section(list, pool_format(list->pool, "%s.%d", path, i), row->section,
                          *(const char *const *)member + (size_t)i * row->section->size);
    }
}

static void state_section(fact_list *list, const char *path, const section *of, const char *object)
{
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if (parameter_applies(row, section_type(of, object)))
            state_member(list, pool_format(list->pool, "%s.%s", path, row->key), row, object);
    if (of == &material_section)
        state_material(list, path, (const ics_material *)object);
}

static void state_case(fact_list *list, const ics_case *c)
{
    state_section(list, "case", &case_section, (const char *)c);
    if (c->geometry.mesh)
        state_hash(list, "the mesh case.geometry.file", c->geometry.mesh->fingerprint);
    if (c->geometry.path.coils)
        state_hash(list, "the coils of case.geometry.path.file", c->geometry.path.fingerprint);
}

static void state_variant(fact_list *list, const sweep *of, const variant *own)
{
    state_case(list, (const ics_case *)own->reading.template.block);
    for (int i = 0; i < own->derived_count; i++)
        state_hash(list, pool_format(list->pool, "the formula of %s", of->swept[own->derived[i].swept].path),
                   case_formula_hash(&own->derived[i].formula));
    state_hash(list, "the formula `where`", case_formula_hash(&own->where));
    uint64_t goal = ics_hash(case_formula_hash(&own->objective), of->maximize);
    for (int i = 0; i < own->constraint_count; i++)
        goal = ics_hash(goal + own->constraints[i].sense, case_formula_hash(&own->constraints[i].formula));
    state_hash(list, "the goal of `optimize`", goal);
}

static void state_swept(fact_list *list, const sweep *of, const swept *each)
{
    if (each->kind != SWEPT_NUMBER && each->kind != SWEPT_CHOICE)
        state(list, pool_format(list->pool, "the distribution or bounds of %s", each->path),
              pool_format(list->pool, "form %d.%d.%d with %.17g and %.17g", (int)each->kind,
                          each->distribution, each->per_strand + 2 * each->per_turn + 4 * each->per_pancake,
                          each->pair[0], each->pair[1]));
    if (each->axis < 0)
        return;
    /* Listed values are all stated. Computed ones are pinned by a spread of them. */
    const int64_t length = of->axes[each->axis].length;
    const int64_t stated = each->values || each->codes || length < 1000 ? length : 1000;
    for (int64_t i = 0; i < stated; i++) {
        const int64_t place = stated > 1 ? i * (length - 1) / (stated - 1) : 0;
        state_number(list, pool_format(list->pool, "value %lld of %s", (long long)place, each->path),
                     swept_value(of, each, place));
    }
}

static fact_list facts_of(sweep *of, pool *memory)
{
    fact_list list = {.pool = memory};
    state_number(&list, "the number of axes", of->axis_count);
    for (int a = 0; a < of->axis_count; a++) {
        state(&list, pool_format(memory, "axis %d", a + 1), of->axes[a].name);
        state_number(&list, pool_format(memory, "the length of axis %s", of->axes[a].name),
                     (double)of->axes[a].length);
    }
    state_number(&list, "the number of parameters that vary", of->swept_count);
    for (int k = 0; k < of->swept_count; k++)
        state_swept(&list, of, &of->swept[k]);
    state_number(&list, "optimize.effort", of->effort);
    state(&list, "output.t_cs", of->t_cs_output ? "true" : "false");
    state(&list, "output.strands", of->strand_output ? "true" : "false");
    for (int v = 0; v < of->variant_count; v++)
        state_variant(&list, of, &of->variants[v]);
    return list;
}

bool sweeps_agree(sweep *before, sweep *now, ics_error *difference)
{
    pool memory = {0};
    const fact_list old = facts_of(before, &memory), new = facts_of(now, &memory);
    bool same = true;
    for (size_t i = 0; same && (i < old.count || i < new.count); i++) {
        const fact none = {"nothing", "there"}, a = i < old.count ? old.facts[i] : none,
                   b = i < new.count ? new.facts[i] : none;
        same = !strcmp(a.what, b.what) && !strcmp(a.value, b.value);
        if (strcmp(a.what, b.what) != 0)
            ics_error_set(difference, "%s was %s, and now %s is %s", a.what, a.value, b.what, b.value);
        else if (!same)
            ics_error_set(difference, "%s was %s and is now %s", a.what, a.value, b.value);
    }
    pool_free(&memory);
    return same;
}
