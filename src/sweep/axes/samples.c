#include "sweep/axes/samples.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/text/text.h"
#include "sweep/axes/draws.h"

#include <math.h>

enum { RANDOM, LHS, SOBOL };
enum { UNIFORM, NORMAL, LOGNORMAL };

/* The distributions come first, in the order of their enumerators. */
static const char *const distribution_keys[] = {"uniform",  "normal",      "lognormal", "per_strand",
                                                "per_turn", "per_pancake", NULL};
enum { FIRST_FLAG = LOGNORMAL + 1 };

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

static ics_code collect_variable(sweep *self, const cJSON *node, const char *parent)
{
    const char *path = json_join(&self->in, parent, node->string);
    ICS_TRY(json_expect_keys(&self->in, node, path, distribution_keys));
    int flags = 0;
    for (const char *const *key = distribution_keys + FIRST_FLAG; *key; key++) {
        const cJSON *flag = json_get(node, *key);
        if (flag && !cJSON_IsBool(flag))
            return json_fail(&self->in, flag, path, "`%s` is true or false, without quotes", *key);
        flags += flag != NULL;
    }
    int form = UNIFORM;
    while (form < LOGNORMAL && !json_get(node, distribution_keys[form]))
        form++;
    const cJSON *pair = json_get(node, distribution_keys[form]);
    if (cJSON_GetArraySize(node) != 1 + flags || !cJSON_IsArray(pair) || cJSON_GetArraySize(pair) != 2)
        return json_fail(&self->in, node, path,
                         "expected one of {\"uniform\": [low, high]}, {\"normal\": [mean, sd]} and "
                         "{\"lognormal\": [median, sigma]}");
    const bool per_strand = cJSON_IsTrue(json_get(node, "per_strand")),
               per_turn = cJSON_IsTrue(json_get(node, "per_turn")),
               per_pancake = cJSON_IsTrue(json_get(node, "per_pancake")),
               is_scale = ends_with(node->string, "material.scale");
    if (per_strand && !is_scale && !ends_with(node->string, "sharing.resistance"))
        return json_fail(&self->in, node, path,
                         "only material.scale and sharing.resistance can be drawn for each strand");
    if ((per_turn || per_pancake) && !is_scale)
        return json_fail(&self->in, node, path, "only material.scale can be drawn for each turn or pancake");
    ICS_TRY(sweep_add_swept(self, per_strand || per_turn || per_pancake ? SWEPT_PER_STRAND : SWEPT_SAMPLED,
                            node->string, pair, path));
    swept *added = &self->swept[self->swept_count - 1];
    added->per_strand = per_strand;
    added->per_turn = per_turn;
    added->per_pancake = per_pancake;
    added->axis = self->axis_count - 1;
    added->distribution = form;
    return ICS_OK;
}

/* Single numbers take Sobol's first, and best, dimensions. The strands' follow, strand by strand. */
static void assign_dimensions(sweep *self, axis *on, int first)
{
    int count = 0;
    for (int per_strand = 0; per_strand < 2; per_strand++)
        for (int k = first; k < self->swept_count; k++)
            if ((self->swept[k].kind == SWEPT_PER_STRAND) == per_strand) {
                self->swept[k].dimension = count++;
                on->dimensions_per_strand += per_strand;
            }
    if (on->method != SOBOL)
        return;
    count = on->dimensions_per_strand ? SOBOL_DIMENSIONS : count;
    sobol_dimension *dimensions = POOL_NEW(&self->pool, sobol_dimension, count);
    sobol_prepare(dimensions, count);
    on->sobol = dimensions;
}

ics_code samples_collect(sweep *self, const cJSON *node, const char *path)
{
    reader *in = &self->in;
    axis *on = &self->axes[self->axis_count - 1];
    ICS_TRY(json_expect_keys(in, node, path, (const char *[]){"samples", "method", "seed", "vary", NULL}));
    const cJSON *method = json_get(node, "method"), *seed = json_get(node, "seed"),
                *vary = json_get(node, "vary");
    if (!json_get(node, "samples") || !cJSON_IsObject(vary) || !vary->child)
        return json_fail(in, node, path, "expected {\"samples\": N, \"vary\": {path: distribution, ...}}");
    double count, seed_value = 1;
    ICS_TRY(json_read_whole(in, json_get(node, "samples"), json_join(in, path, "samples"), 1, ICS_MAX_CASES,
                            &count));
    if (seed)
        ICS_TRY(json_read_whole(in, seed, json_join(in, path, "seed"), 0, 0x1p53, &seed_value));
    if (method)
        ICS_TRY(json_read_word(in, method, json_join(in, path, "method"),
                               (const char *[]){"random", "lhs", "sobol", NULL}, &on->method));
    on->sampled = true;
    on->length = (int64_t)count;
    on->seed = (uint64_t)seed_value;
    const int first = self->swept_count;
    for (const cJSON *each = vary->child; each; each = each->next)
        ICS_TRY(collect_variable(self, each, json_join(in, path, "vary")));
    assign_dimensions(self, on, first);
    return ICS_OK;
}

ics_code samples_read(reader *in, swept *each)
{
    const cJSON *second = each->source->child->next;
    const char *path = each->source_path;
    double *pair = each->pair;
    ICS_TRY(case_read_number(in, each->source->child, path, each->row, &pair[0]));
    if (each->distribution == UNIFORM) {
        ICS_TRY(case_read_number(in, second, path, each->row, &pair[1]));
        return pair[0] <= pair[1] ? ICS_OK
                                  : json_fail(in, second, path, "expected [low, high], with the lower first");
    }
    ICS_TRY(case_read_difference(in, second, path,
                                 each->distribution == NORMAL ? each->row->dimension : DIM_NONE, &pair[1]));
    if (pair[1] < 0 || (each->distribution == LOGNORMAL && pair[0] <= 0))
        return json_fail(in, second, path,
                         "the spread cannot be negative, and a lognormal's median must be above zero");
    return ICS_OK;
}

double samples_draw(const axis *on, const swept *each, int64_t place, int strand)
{
    const uint64_t key = ics_hash(text_hash(ics_hash(on->seed, 0), each->path), (uint64_t)strand);
    const int64_t coordinate = each->dimension + (int64_t)strand * on->dimensions_per_strand;
    const double share = on->method == RANDOM ? draw_random(key, place)
                         : on->method == SOBOL && coordinate < SOBOL_DIMENSIONS
                             ? draw_sobol(&on->sobol[coordinate], key, place)
                             : draw_stratified(key, place, on->length);
    const double a = each->pair[0], b = each->pair[1];
    const bool whole = each->row->kind == PARAM_WHOLE;
    if (each->distribution == UNIFORM)
        return whole ? floor(a + share * (b - a + 1)) : a + share * (b - a);
    const double value =
        each->distribution == NORMAL ? a + b * normal_quantile(share) : a * exp(b * normal_quantile(share));
    return whole ? round(value) : value;
}
