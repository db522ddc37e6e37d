#include "sweep/cases/variants.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "input/case/material_reader.h"
#include "sweep/cases/derived.h"
#include "sweep/cases/override.h"
#include "sweep/search/goal.h"

#include <math.h>
#include <string.h>

enum { MOST_TEMPLATE_BYTES = 1 << 30 };

static void number_combinations(sweep *self, int a)
{
    int members[ICS_MAX_SWEPT] = {0};
    ics_keyset seen = {.arena = &self->pool.arena};
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind == SWEPT_CHOICE && self->swept[k].axis == a)
            members[seen.words++] = k;
    if (!seen.words)
        return;
    axis *on = &self->axes[a];
    on->variant_at = POOL_NEW(&self->pool, int, on->length);
    on->variant_count = 0;
    for (int place = 0; place < on->length; place++) {
        int64_t codes[ICS_MAX_SWEPT];
        for (size_t i = 0; i < seen.words; i++)
            codes[i] = self->swept[members[i]].codes[place];
        on->variant_at[place] = must_number(&seen, codes);
        if (on->variant_at[place] == on->variant_count)
            *POOL_APPEND(&self->pool, on->first_places, on->variant_count) = place;
    }
}

static int depth(const char *path)
{
    int dots = 0;
    for (; *path; path++)
        dots += *path == '.';
    return dots;
}

/* Whole objects go in before the keys that other axes set inside them. */
static ics_code place_choices(sweep *self, int number, cJSON *tree)
{
    for (int level = 0, deeper = 1; deeper; level++) {
        deeper = 0;
        for (int k = 0; k < self->swept_count; k++) {
            const swept *each = &self->swept[k];
            if (each->kind != SWEPT_CHOICE)
                continue;
            deeper += depth(each->path) > level;
            const axis *on = &self->axes[each->axis];
            const int place = on->first_places[number / on->variant_stride % on->variant_count];
            if (depth(each->path) == level)
                ICS_TRY(override_path(&self->in, tree, each,
                                      must(cJSON_Duplicate(each->choices[each->codes[place]], true))));
        }
    }
    return ICS_OK;
}

static ics_code place_numbers(sweep *self, cJSON *tree)
{
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind != SWEPT_CHOICE && self->swept[k].kind != SWEPT_DERIVED) {
            cJSON *placeholder = case_placeholder(k);
            placeholder->valueint = self->swept[k].source->valueint;
            ICS_TRY(override_path(&self->in, tree, &self->swept[k], placeholder));
        }
    return ICS_OK;
}

ics_code variants_tree(sweep *self, int number, cJSON **tree)
{
    *tree = must(cJSON_Duplicate(json_get(self->root, "case"), true));
    ICS_TRY(place_choices(self, number, *tree));
    ICS_TRY(material_include(&self->in, *tree, "case"));
    return place_numbers(self, *tree);
}

static ics_code read_variant(sweep *self, int number, cJSON *tree)
{
    case_reading *reading = &self->variants[number].reading;

    ICS_TRY(derived_collect(self, tree, &self->variants[number]));
    reading->slots = POOL_NEW(&self->pool, case_slot, self->swept_count);
    self->variants[number].known_slots = self->swept_count;
    ICS_TRY(case_read(&self->in, tree, reading));
    if (reading->template.size > self->case_bytes)
        self->case_bytes = reading->template.size;
    if (reading->template.size * (size_t)self->variant_count > MOST_TEMPLATE_BYTES)
        return json_fail(
            &self->in, tree, "case",
            "%d combinations of words and objects of so large a case are past the limit of 1 GiB",
            self->variant_count);
    for (int k = 0; k < self->swept_count; k++)
        if (!self->swept[k].row)
            self->swept[k].row = reading->slots[k].row;
    return ICS_OK;
}

/* It costs several solves, so it is found only where it is asked for. */
static ics_code ask_for_t_cs(sweep *self, variant *of)
{
    const size_t result = offsetof(ics_result, t_cs), temperature = offsetof(ics_case, temperature);
    of->searches_t_cs = case_formula_names(&of->objective, result, true);
    for (int i = 0; i < of->constraint_count; i++)
        of->searches_t_cs |= case_formula_names(&of->constraints[i].formula, result, true);
    ics_case *c = (ics_case *)of->reading.template.block;
    if (!(c->wants_t_cs = self->t_cs_output || of->searches_t_cs))
        return ICS_OK;
    const cJSON *node = json_get(self->root, self->t_cs_output ? "output" : "optimize");
    if (isnan(c->current) || isnan(c->temperature))
        return json_fail(&self->in, node, node->string,
                         "`t_cs` is the temperature at which Ic falls to `current`: give the case a "
                         "`current` and a `temperature`");
    for (int i = 0; i < of->derived_count; i++)
        if (case_formula_names(&of->derived[i].formula, temperature, false))
            return json_fail(&self->in, node, node->string,
                             "`t_cs` cannot follow `%s`, which is derived from `temperature`: use T in the "
                             "material's formula, with `let`",
                             self->swept[of->derived[i].swept].path);
    return ICS_OK;
}

/* Later variants may have added derived parameters, so this waits until all are read. */
static ics_code finish_variant(sweep *self, variant *of)
{
    case_slot *slots = POOL_NEW(&self->pool, case_slot, self->swept_count);
    of->reading.slots = memcpy(slots, of->reading.slots, (size_t)of->known_slots * sizeof *slots);
    of->plain = POOL_NEW(&self->pool, case_slot, self->swept_count);
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind == SWEPT_DERIVED)
            of->plain[k] = template_locate(&of->reading.template, self->swept[k].path);
    /* A parameter that is drawn for each strand has no one value for a formula to use. */
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind == SWEPT_PER_STRAND && slots[k].row)
            parameter_store(slots[k].row, of->reading.template.block + slots[k].offset, NAN);
    ICS_TRY(derived_compile(self, of));
    if (json_get(self->root, "where"))
        ICS_TRY(case_formula_read(&self->in, json_get(self->root, "where"), "where", &of->reading.template,
                                  false, &of->where));
    ICS_TRY(goal_compile(self, of));
    return ask_for_t_cs(self, of);
}

/* A placeholder stands for one number of the template, so it cannot be spelt out as a list. */
static ics_code refuse_items_of_numbers(sweep *self)
{
    for (int whole = 0; whole < self->swept_count; whole++)
        for (int k = 0; k < self->swept_count && self->swept[whole].kind != SWEPT_CHOICE; k++)
            if (k != whole && path_is_within(self->swept[k].path, self->swept[whole].path))
                return json_fail(&self->in, self->swept[k].source, self->swept[k].source_path,
                                 "`%s` also varies as one number: give it as a list, and vary its items",
                                 self->swept[whole].path);
    return ICS_OK;
}

ics_code variants_build(sweep *self)
{
    ICS_TRY(refuse_items_of_numbers(self));
    self->variant_count = 1;
    for (int a = self->axis_count - 1; a >= 0; a--) {
        number_combinations(self, a);
        self->axes[a].variant_stride = self->variant_count;
        if ((double)self->variant_count * self->axes[a].variant_count > ICS_MAX_VARIANTS)
            return json_fail(&self->in, json_get(self->root, "sweep"), "sweep",
                             "more than the limit of %d combinations of words and objects", ICS_MAX_VARIANTS);
        self->variant_count *= self->axes[a].variant_count;
    }
    self->variants = POOL_NEW(&self->pool, variant, self->variant_count);
    for (int number = 0; number < self->variant_count; number++) {
        cJSON *tree;
        ics_code code = variants_tree(self, number, &tree);
        if (!code)
            code = read_variant(self, number, tree);
        cJSON_Delete(tree);
        ICS_TRY(code);
    }
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind != SWEPT_CHOICE && !self->swept[k].row)
            return json_fail(&self->in, self->swept[k].source, self->swept[k].source_path, "%s",
                             self->pins ? "nothing in the case uses this number"
                                        : "no case of the sweep uses this number");
    for (int number = 0; number < self->variant_count; number++)
        ICS_TRY(finish_variant(self, &self->variants[number]));
    return ICS_OK;
}
