#include "sweep/case_formula.h"

#include "base/numeric.h"
#include "input/formula/formula.h"
#include "input/text/text.h"

#include <math.h>

enum { MOST_CANDIDATES = 200 };

typedef struct {
    pool *pool;
    const case_template *template;
    bool with_results;
    case_formula *formula;
    const char *candidates[MOST_CANDIDATES];
    int candidate_count;
} resolver;

/* The paths that a mistyped name might have meant, leaving out the items of lists. */
static void list_paths(resolver *self, const char *prefix, const section *of, const char *object)
{
    for (const parameter *row = of->rows;
         row < of->rows + of->count && self->candidate_count < MOST_CANDIDATES; row++) {
        const char *member = object + row->offset;
        if (!parameter_applies(row, section_type(of, object)))
            continue;
        if (parameter_is_numeric(row))
            self->candidates[self->candidate_count++] = pool_format(self->pool, "%s%s", prefix, row->key);
        else if (row->kind == PARAM_OBJECT || (row->kind == PARAM_POINTER && *(const char *const *)member))
            list_paths(self, pool_format(self->pool, "%s%s.", prefix, row->key), row->section,
                       row->kind == PARAM_OBJECT ? member : *(const char *const *)member);
    }
}

static int resolve(void *context, const char *name, ics_error *error)
{
    resolver *self = context;
    case_formula *formula = self->formula;
    case_slot slot = template_locate(self->template, name);
    const bool is_result = !slot.row && ics_find_result(name, &slot.offset);
    if (is_result && !self->with_results) {
        ics_error_set(error, "`%s` is a result, which only the formulas of `optimize` can use", name);
    } else if (!slot.row && !is_result) {
        list_paths(self, "", &case_section, self->template->block);
        ics_error_set(error, "unknown name `%s`%s", name,
                      text_suggest(self->pool, name, self->candidates, self->candidate_count));
    } else if (slot.row && isnan(parameter_load(slot.row, self->template->block + slot.offset))) {
        ics_error_set(error, "`%s` has no single value in this case", name);
    } else {
        int index = 0;
        while (index < formula->name_count &&
               (formula->names[index].row != slot.row || formula->names[index].offset != slot.offset))
            index++;
        if (index == formula->name_count && index < MOST_FORMULA_NAMES)
            *POOL_APPEND(self->pool, formula->names, formula->name_count) = slot;
        if (index < MOST_FORMULA_NAMES)
            return index;
        ics_error_set(error, "the formula uses more than the limit of %d names", MOST_FORMULA_NAMES);
    }
    return -1;
}

ics_code case_formula_read(reader *in, const cJSON *node, const char *path, const case_template *of,
                           bool with_results, case_formula *formula)
{
    *formula = (case_formula){0};
    return formula_read(in, node, path, resolve, &(resolver){in->pool, of, with_results, .formula = formula},
                        &formula->program);
}

double case_formula_value(const case_formula *formula, const ics_case *c, const ics_result *result)
{
    ics_operand values[MOST_FORMULA_NAMES];
    for (int i = 0; i < formula->name_count; i++) {
        const case_slot slot = formula->names[i];
        values[i] = (ics_operand){NULL, slot.row ? parameter_load(slot.row, (const char *)c + slot.offset)
                                                 : ics_result_value(result, slot.offset)};
    }
    return ics_program_value(&formula->program, values);
}

uint64_t case_formula_hash(const case_formula *formula)
{
    uint64_t hash = formula->program.length ? ics_program_hash(&formula->program) : 0;
    for (int i = 0; i < formula->name_count; i++)
        hash = ics_hash(hash, 2 * formula->names[i].offset + !formula->names[i].row);
    return hash;
}

bool case_formula_names(const case_formula *formula, size_t offset, bool of_result)
{
    for (int i = 0; i < formula->name_count; i++)
        if (!formula->names[i].row == of_result && formula->names[i].offset == offset)
            return true;
    return false;
}
