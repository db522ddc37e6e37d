#include "sweep/search/goal.h"

#include "sweep/search/descent.h"
#include "sweep/search/wholes.h"

#include <math.h>

_Static_assert(2 * MOST_CONSTRAINTS <= DESCENT_MOST_CONSTRAINTS, "an equality has two sides");

ics_code goal_collect(sweep *self)
{
    reader *in = &self->in;
    const cJSON *node = json_get(self->root, "optimize"), *over = json_get(node, "over"),
                *constraints = json_get(node, "subject_to");
    if (!node)
        return ICS_OK;
    ICS_TRY(json_pass_on(in, node, "optimize", descent_is_available(in->error)));
    ICS_TRY(json_expect_keys(in, node, "optimize",
                             (const char *[]){"maximize", "minimize", "over", "subject_to", "effort", NULL}));
    self->maximize = json_get(node, "maximize");
    if (self->maximize == !!json_get(node, "minimize") || !cJSON_IsObject(over) || !over->child)
        return json_fail(in, node, "optimize",
                         "expected either `maximize` or `minimize`, and \"over\": {path: [low, high], ...}");
    if ((self->searched_count = cJSON_GetArraySize(over)) > MOST_SEARCHED)
        return json_fail(in, over, "optimize.over", "more than the limit of %d parameters", MOST_SEARCHED);
    if (constraints && (!cJSON_IsArray(constraints) || cJSON_GetArraySize(constraints) > MOST_CONSTRAINTS))
        return json_fail(in, constraints, "optimize.subject_to",
                         "expected a list of formulas, up to the limit of %d", MOST_CONSTRAINTS);
    const cJSON *given = json_get(node, "effort");
    const double effort = !given ? 1 : cJSON_IsNumber(given) ? given->valuedouble : 0;
    if (!(effort >= 1 && effort <= MOST_EFFORT) || effort != floor(effort))
        return json_fail(in, given, "optimize.effort", "expected a whole number from 1 to %d", MOST_EFFORT);
    self->effort = (int)effort;
    self->first_searched = self->swept_count;
    for (const cJSON *each = over->child; each; each = each->next) {
        const char *path = json_join(in, "optimize.over", each->string);
        if (!cJSON_IsArray(each) || cJSON_GetArraySize(each) != 2)
            return json_fail(in, each, path, "expected [low, high]");
        ICS_TRY(sweep_add_swept(self, SWEPT_OPTIMISED, each->string, each, path));
    }
    return ICS_OK;
}

/* A comparison becomes the difference of its sides, which tells the search how far it is from holding. */
static ics_code read_constraint(sweep *self, const cJSON *node, const variant *of, constraint *read)
{
    ICS_TRY(case_formula_read(&self->in, node, "optimize.subject_to", &of->reading.template, true,
                              &read->formula));
    ics_step *last = (ics_step *)&read->formula.program.steps[read->formula.program.length - 1];
    if (last->operation < ICS_OP_LESS)
        return json_fail(&self->in, node, "optimize.subject_to",
                         "expected a comparison, such as \"ic >= 500\"");
    read->sense = last->operation <= ICS_OP_AT_MOST    ? AT_MOST_ZERO
                  : last->operation <= ICS_OP_AT_LEAST ? AT_LEAST_ZERO
                  : last->operation == ICS_OP_EQUAL    ? ZERO
                                                       : NOT_ZERO;
    last->operation = read->sense == NOT_ZERO ? last->operation : ICS_OP_SUBTRACT;
    return ICS_OK;
}

ics_code goal_compile(sweep *self, variant *of)
{
    const cJSON *node = json_get(self->root, "optimize"), *each;
    if (!node)
        return ICS_OK;
    const char *goal = self->maximize ? "maximize" : "minimize";
    ICS_TRY(case_formula_read(&self->in, json_get(node, goal), json_join(&self->in, "optimize", goal),
                              &of->reading.template, true, &of->objective));
    cJSON_ArrayForEach (each, json_get(node, "subject_to"))
        ICS_TRY(
            read_constraint(self, each, of, POOL_APPEND(&self->pool, of->constraints, of->constraint_count)));
    return ICS_OK;
}

ics_code goal_measure(sweep *self)
{
    double combinations = 1;
    for (int i = 0; i < self->searched_count; i++) {
        swept *each = &self->swept[self->first_searched + i];
        ICS_TRY(
            case_read_number(&self->in, each->source->child, each->source_path, each->row, &each->pair[0]));
        ICS_TRY(case_read_number(&self->in, each->source->child->next, each->source_path, each->row,
                                 &each->pair[1]));
        if (each->pair[0] >= each->pair[1])
            return json_fail(&self->in, each->source, each->source_path,
                             "expected [low, high], with the lower first");
        combinations *=
            each->row->kind == PARAM_WHOLE ? fmin(each->pair[1] - each->pair[0] + 1, WHOLES_USUAL_TRIES) : 1;
        if (combinations > MOST_WHOLE_COMBINATIONS)
            return json_fail(
                &self->in, each->source, each->source_path,
                "these whole numbers would need more than the limit of %d combinations to be tried",
                MOST_WHOLE_COMBINATIONS);
    }
    return ICS_OK;
}
