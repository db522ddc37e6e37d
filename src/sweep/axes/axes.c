#include "sweep/axes/axes.h"

#include "base/limits.h"
#include "input/text/text.h"
#include "sweep/axes/choices.h"
#include "sweep/axes/range.h"
#include "sweep/axes/samples.h"

#include <string.h>

static bool lists_numbers(const char *path, const cJSON *list)
{
    const char *dot = strrchr(path, '.');
    if (strstr(path, "material.let."))
        return false;
    if (!strstr(path, "material.parameters.") && parameter_key_is_structural(dot ? dot + 1 : path))
        return false;
    for (const cJSON *item = list->child; item; item = item->next)
        if (!cJSON_IsNumber(item) && !(cJSON_IsString(item) && item->valuestring[0] != '='))
            return false;
    return true;
}

/* A list or a range, under the path that it sets. */
static ics_code collect_values(sweep *self, const cJSON *node, const char *parent)
{
    const char *where = json_join(&self->in, parent, node->string);
    if (!cJSON_IsArray(node) && !cJSON_IsObject(node))
        return json_fail(&self->in, node, where,
                         "expected a list [...] or a range {\"from\", \"to\", \"count\"}, found %s",
                         json_kind(node));
    if (cJSON_IsArray(node) && !node->child)
        return json_fail(&self->in, node, where, "the list is empty");
    if (cJSON_IsObject(node))
        ICS_TRY(range_check_keys(&self->in, node, where));
    const bool numbers = cJSON_IsObject(node) || lists_numbers(node->string, node);
    ICS_TRY(sweep_add_swept(self, numbers ? SWEPT_NUMBER : SWEPT_CHOICE, node->string, node, where));
    swept *added = &self->swept[self->swept_count - 1];
    added->axis = self->axis_count - 1;
    added->length = cJSON_GetArraySize(node);
    return numbers ? ICS_OK : choices_collect(self, added);
}

static ics_code collect_axis(sweep *self, const cJSON *node)
{
    const char *where = json_join(&self->in, "sweep", node->string);
    if (self->axis_count == ICS_MAX_AXES)
        return json_fail(&self->in, node, where, "more than the limit of %d axes", ICS_MAX_AXES);
    *POOL_APPEND(&self->pool, self->axes, self->axis_count) =
        (axis){.name = node->string, .variant_count = 1};
    if (json_get(node, "samples") || json_get(node, "vary"))
        return samples_collect(self, node, where);
    const cJSON *zip = json_get(node, "zip");
    if (!zip)
        return collect_values(self, node, "sweep");
    ICS_TRY(json_expect_keys(&self->in, node, where, (const char *[]){"zip", NULL}));
    where = json_join(&self->in, where, "zip");
    if (!cJSON_IsObject(zip) || !zip->child)
        return json_fail(&self->in, zip, where, "expected {path: list or range, ...}");
    for (const cJSON *member = zip->child; member; member = member->next)
        ICS_TRY(collect_values(self, member, where));
    return ICS_OK;
}

/* Gives the axis its length, or checks that it has this one. */
static ics_code join_axis(sweep *self, const swept *each)
{
    axis *on = &self->axes[each->axis];
    if (on->length && on->length != each->length)
        return json_fail(&self->in, each->source, each->source_path,
                         "%lld values, where others in the zip have %lld: give each the same number",
                         (long long)each->length, (long long)on->length);
    on->length = each->length;
    return ICS_OK;
}

ics_code axes_collect(sweep *self)
{
    const cJSON *axes = json_get(self->root, "sweep");
    if (axes && !cJSON_IsObject(axes))
        return json_fail(&self->in, axes, "sweep", "expected an object {path: values, ...}, found %s",
                         json_kind(axes));
    for (const cJSON *node = axes ? axes->child : NULL; node; node = node->next)
        ICS_TRY(collect_axis(self, node));
    if (self->pins)
        *POOL_APPEND(&self->pool, self->axes, self->axis_count) = (axis){.name = "", .variant_count = 1};
    for (const cJSON *node = self->pins ? self->pins->child : NULL; node; node = node->next) {
        ICS_TRY(collect_values(self, node, ""));
        self->swept[self->swept_count - 1].pinned = true;
    }
    for (int k = 0; k < self->swept_count; k++)
        if (self->swept[k].kind == SWEPT_CHOICE)
            ICS_TRY(join_axis(self, &self->swept[k]));
    return ICS_OK;
}

static ics_code read_numbers(sweep *self, swept *each)
{
    if (cJSON_IsObject(each->source))
        return range_read(&self->in, each);
    double *value = POOL_NEW(&self->pool, double, each->length);
    each->values = value;
    for (const cJSON *item = each->source->child; item; item = item->next)
        ICS_TRY(case_read_number(&self->in, item, each->source_path, each->row, value++));
    return ICS_OK;
}

ics_code axes_measure(sweep *self)
{
    for (swept *each = self->swept; each && each < self->swept + self->swept_count; each++)
        if (each->kind == SWEPT_NUMBER) {
            ICS_TRY(read_numbers(self, each));
            ICS_TRY(join_axis(self, each));
        } else if (each->kind == SWEPT_SAMPLED || each->kind == SWEPT_PER_STRAND) {
            ICS_TRY(samples_read(&self->in, each));
        }
    double cases = 1;
    for (int a = 0; a < self->axis_count; a++)
        cases *= (double)self->axes[a].length;
    if (cases > ICS_MAX_CASES)
        return json_fail(&self->in, json_get(self->root, "sweep"), "sweep",
                         "%.4g cases is past the limit of %d: shorten an axis, or split the sweep", cases,
                         ICS_MAX_CASES);
    self->cases = 1;
    for (int a = self->axis_count - 1; a >= 0; a--) {
        self->axes[a].stride = self->cases;
        self->cases *= self->axes[a].length;
    }
    return ICS_OK;
}
