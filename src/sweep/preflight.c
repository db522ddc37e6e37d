#include "sweep/preflight.h"

#include "base/numeric.h"
#include "field/fem/loader.h"
#include "sweep/cases/instance.h"
#include "sweep/search/scan.h"

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

int64_t preflight_pick(const sweep *of, int64_t step)
{
    int64_t stride = (int64_t)(0.6180339887 * (double)of->cases);
    while (common_divisor(stride, of->cases) != 1)
        stride++;
    return step * stride % of->cases;
}

/* The module is slow to load, so that is tried only when every case needs it. */
static ics_code require_fem(const sweep *of, ics_error *error)
{
    for (int v = 0; v < of->variant_count; v++)
        if (ics_case_method((const ics_case *)of->variants[v].reading.template.block) != ICS_FEM)
            return ICS_OK;
    if (ics_fem_is_available(error))
        return ICS_OK;
    ics_error_prefix(error, "%s needs the `fem` method, which is not available: ", of->files.files[0]->shown);
    return ICS_SYSTEM_ERROR;
}

ics_code preflight_viability(const sweep *of, ics_error *error)
{
    /* A sweep too large to search in this much work is given the benefit of the doubt. */
    double effort = 3e6;
    instance *trial = instance_new(of);
    ics_arena arena = {0};
    ics_error reason = {""}, why;
    int64_t step = 0, failures = 0;
    for (; step < of->cases && effort > 0; step++) {
        const ics_code code = instance_examine(trial, preflight_pick(of, step), &arena, &why);
        if (code == ICS_OK || code == ICS_OUT_OF_MEMORY)
            break;
        if (code != ICS_SKIPPED && !failures++)
            reason = why;
        effort -= 10 + (code == ICS_BAD_GEOMETRY ? ics_total_strands(trial->c) : 0);
        if (code == ICS_BAD_GEOMETRY && trial->c->geometry.type == ICS_PATH) /* each curve is tabulated */
            effort -= 3000.0 * ics_path_coils(&trial->c->geometry);
    }
    ics_arena_free(&arena);
    instance_free(trial);
    if (step < of->cases || !failures)
        return require_fem(of, error);
    return ics_bad_input(error, "%s: case: %s%s", of->files.files[0]->shown, reason.message,
                         of->cases > 1 ? " (and no other case of the sweep can be solved either)" : "");
}

static bool sets_a_count(const swept *each)
{
    return each->kind == SWEPT_CHOICE
               ? strncmp(each->path, "geometry", 8) == 0
               : each->row->kind == PARAM_WHOLE && strncmp(each->path, "solver", 6) != 0;
}

static void widen(record_extents *extents, const ics_case *c)
{
    const double strands = ics_total_strands(c), coils = ics_winding_count(c);
    const double counts[ICS_RESULT_KINDS] = {[ICS_RESULT_STRANDS] = strands <= ICS_MAX_STRANDS ? strands : 0,
                                             [ICS_RESULT_COILS] = coils <= ICS_MAX_COILS ? coils : 0};
    for (int kind = 0; kind < ICS_RESULT_KINDS; kind++)
        extents->most[kind] = (int)ics_max(ics_max(extents->most[kind], counts[kind]), 1);
}

/* Walks the axes that matter, from the a-th on, with the others at their first place. */
static void walk(instance *trial, const bool *matters, int a, int64_t index, record_extents *extents)
{
    const sweep *of = trial->sweep;
    if (a < of->axis_count) {
        for (int64_t place = 0; place < (matters[a] ? of->axes[a].length : 1); place++)
            walk(trial, matters, a + 1, index + place * of->axes[a].stride, extents);
        return;
    }
    /* Its code is no guide, since it may be due to an axis that is not being walked. */
    instance_make(trial, index, NULL);
    widen(extents, trial->c);
    for (int step = 0; of->searched_count && step < scan_length(of->searched_count); step++) {
        instance_visit(trial, step, NULL);
        widen(extents, trial->c);
    }
}

record_extents preflight_extents(const sweep *of)
{
    bool matters[ICS_MAX_AXES] = {false};
    for (int k = 0; k < of->swept_count; k++)
        for (int a = 0; a < of->axis_count && sets_a_count(&of->swept[k]); a++)
            matters[a] |= of->swept[k].axis == a || of->swept[k].kind == SWEPT_DERIVED;
    record_extents extents = {{0}};
    for (int v = 0; v < of->variant_count; v++)
        extents.most[ICS_RESULT_PROBES] =
            (int)ics_max(extents.most[ICS_RESULT_PROBES],
                         ((const ics_case *)of->variants[v].reading.template.block)->probe_count);
    instance *trial = instance_new(of);
    walk(trial, matters, 0, 0, &extents);
    instance_free(trial);
    return extents;
}
