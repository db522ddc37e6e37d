#include "solve/results/settle.h"

#include "base/numeric.h"
#include "solve/iteration/refine.h"
#include "solve/results/fields/homogeneity.h"
#include "solve/results/fields/peak.h"
#include "solve/results/fields/probes.h"
#include "solve/results/fields/spatial.h"
#include "solve/results/forces.h"
#include "solve/results/limit.h"

#include <math.h>

/* Beyond the level that settled Ic. A level of CORC or of finite elements costs far more than one of sheets.
 */
enum { MOST_LEVELS = 4, MOST_COSTLY_LEVELS = 2 };

/* A field next to nothing is held to this share of `b_max`, in place of itself. The manual promises five
 * times less, since such a field is a small difference, and two levels may agree on it by chance. */
static const double LEAST_FIELD = 2e-4;

/* Beside a corner of iron, where the field is infinite, it changes by more than this on every level. */
static const double SINGULAR_CHANGE = 0.01;

/* Some results that are found together, and settle together. */
typedef struct {
    int warning;
    ics_code (*find)(const ics_state *state, ics_result *result);
    /* From one level's results to the next's, relative to what the accuracy is a share of. */
    double (*change)(const ics_result *coarse, const ics_result *fine, double least_field);
    size_t members[3]; /* offsets in ics_result, up to a zero; none for the probes' arrays */
} quantity;

/* A result that neither level has does not apply. */
static double change_in(double coarse, double fine, double least)
{
    return ics_same_number(coarse, fine) ? 0 : fabs(fine - coarse) / ics_max(fabs(fine), least);
}

static double change_in_b_max(const ics_result *coarse, const ics_result *fine, double least_field)
{
    const double doubt = fine->peak.doubt > 0 ? fine->peak.doubt / fine->b_max : 0;
    return change_in(coarse->b_max, fine->b_max, least_field) + doubt;
}

static double change_in_limit_b(const ics_result *coarse, const ics_result *fine, double least_field)
{
    const double doubt = fine->limit_b_doubt > 0 ? fine->limit_b_doubt / fine->limit_b : 0;
    return change_in(coarse->limit_b, fine->limit_b, least_field) + doubt;
}

static double change_in_b_centre(const ics_result *coarse, const ics_result *fine, double least_field)
{
    return change_in(coarse->b_centre, fine->b_centre, least_field);
}

static double change_in_homogeneity(const ics_result *coarse, const ics_result *fine, double least_field)
{
    (void)least_field;
    return change_in(coarse->homogeneity, fine->homogeneity, ICS_LEAST_HOMOGENEITY);
}

static double change_in_energy(const ics_result *coarse, const ics_result *fine, double least_field)
{
    (void)least_field;
    if (fine->energy < 0 || fine->inductance_per_length < 0)
        return HUGE_VAL;
    return isnan(fine->energy) ? change_in(coarse->inductance_per_length, fine->inductance_per_length, 0)
                               : change_in(coarse->energy, fine->energy, 0);
}

static double change_in_stress(const ics_result *coarse, const ics_result *fine, double least_field)
{
    (void)least_field;
    return change_in(coarse->hoop_stress, fine->hoop_stress, 0);
}

static ics_point field_at_probe(const ics_result *result, int probe)
{
    return (ics_point){result->probe_bx[probe], result->probe_by[probe], result->probe_bz[probe]};
}

/* A probe that is outside the mesh of finite elements, or inside a film, has no field on any level. */
static double change_at_probe(const ics_result *coarse, const ics_result *fine, int probe, double least_field)
{
    const ics_point now = field_at_probe(fine, probe), before = field_at_probe(coarse, probe);
    const double moved = ics_length(ics_add(now, -1, before));
    if (moved == 0 || (isnan(now.x) && isnan(before.x)))
        return 0;
    return isnan(moved) ? HUGE_VAL : moved / ics_max(ics_length(now), least_field);
}

static double change_in_probes(const ics_result *coarse, const ics_result *fine, double least_field)
{
    double largest = 0;
    for (int probe = 0; probe < fine->probes; probe++)
        largest = ics_max(largest, change_at_probe(coarse, fine, probe, least_field));
    return largest;
}

static ics_code find_b_centre(const ics_state *state, ics_result *result)
{
    return (state->field->stations ? ics_report_centre_in_space : ics_report_centre)(state, result);
}

static ics_code find_probes(const ics_state *state, ics_result *result)
{
    if (!state->setting.c->probe_count)
        return ICS_OK;
    return (state->field->stations ? ics_report_probes_in_space : ics_report_probes)(state, result);
}

#define AT(member) offsetof(ics_result, member)
static const quantity quantities[] = {
    {ICS_WARN_NO_B_MAX, ics_report_peak_field, change_in_b_max, {AT(b_max)}},
    {ICS_WARN_NO_LIMIT_B, ics_report_limit_field, change_in_limit_b, {AT(limit_b), AT(limit_angle)}},
    {ICS_WARN_NO_B_CENTRE, find_b_centre, change_in_b_centre, {AT(b_centre)}},
    {ICS_WARN_NO_PROBE, find_probes, change_in_probes, {0}},
    {ICS_WARN_NO_HOMOGENEITY, ics_report_homogeneity, change_in_homogeneity, {AT(homogeneity)}},
    {ICS_WARN_NO_ENERGY,
     ics_report_energy,
     change_in_energy,
     {AT(energy), AT(inductance), AT(inductance_per_length)}},
    {ICS_WARN_NO_HOOP_STRESS, ics_report_stress, change_in_stress, {AT(hoop_stress)}},
};

/* `wanted` has the warnings of the quantities to find. The others keep their values. */
static ics_code find_all(const ics_state *state, int wanted, ics_result *result)
{
    for (const quantity *each = quantities; each < quantities + ICS_COUNT(quantities); each++)
        if (wanted & each->warning)
            ICS_TRY(each->find(state, result));
    return ICS_OK;
}

static bool has_costly_levels(const ics_state *state)
{
    return state->device.space == ICS_HELICES || !state->field->spread;
}

/* The largest change from the level before that leaves a result within its accuracy. With sheets in the plane
 * an error falls at least threefold from level to level, in space twofold, and with finite elements the field
 * at a point falls more slowly still. */
static double allowed_change(const ics_state *state)
{
    const double accuracy = ics_field_accuracy(state->setting.c->solver.tolerance);
    if (!state->field->spread)
        return ics_min(0.6 * accuracy, SINGULAR_CHANGE);
    return state->field->stations ? 0.8 * accuracy : 1.5 * accuracy;
}

/* Sets of quantities, as the bits of their warnings. */
typedef struct {
    int pending;                           /* not settled, and worth another level */
    int hopeless;                          /* not settled, and too far from it */
    double changes[ICS_COUNT(quantities)]; /* the last of each; 0 before the first */
} progress;

/* Changes that are seen to fall fast leave half of the last one, at most. */
static bool has_settled(const ics_state *state, double change, double last_change)
{
    const bool falls_fast = isfinite(last_change) && 3 * change < last_change;
    return change <= allowed_change(state) ||
           (falls_fast && change <= 1.5 * ics_field_accuracy(state->setting.c->solver.tolerance));
}

/* A field that is infinite, as at a corner of iron, changes as much on every level. No time is spent on what
 * would not settle on the levels that are left even if its changes fell as fast as they ever do. */
static bool is_hopeless(const ics_state *state, double change, double last_change, int levels_left)
{
    const bool is_costly = has_costly_levels(state);
    const double fastest_fall = is_costly ? 3 : 16, stalled = 0.9;
    return change > allowed_change(state) * pow(fastest_fall, levels_left) ||
           (is_costly && last_change > 0 && change > stalled * last_change);
}

static void judge(const ics_state *state, const ics_result *coarse, const ics_result *fine, int levels_left,
                  progress *so_far)
{
    for (int k = 0; k < ICS_COUNT(quantities); k++) {
        const quantity *each = &quantities[k];
        if (!(so_far->pending & each->warning))
            continue;
        const double change = each->change(coarse, fine, LEAST_FIELD * fine->b_max);
        /* One probe that will never settle must not cost the others their finer levels. */
        const bool can_be_given_up = isfinite(change) && each->warning != ICS_WARN_NO_PROBE;
        if (has_settled(state, change, so_far->changes[k])) {
            so_far->pending &= ~each->warning;
        } else if (can_be_given_up && is_hopeless(state, change, so_far->changes[k], levels_left)) {
            so_far->pending &= ~each->warning;
            so_far->hopeless |= each->warning;
        }
        so_far->changes[k] = change;
    }
}

/* Those that have settled are kept. `coarse` is what the result was last compared with, or NULL. */
static void blank_probes(const ics_state *state, const ics_result *coarse, ics_result *result)
{
    for (int probe = 0; probe < result->probes; probe++) {
        if (coarse &&
            change_at_probe(coarse, result, probe, LEAST_FIELD * result->b_max) <= allowed_change(state))
            continue;
        result->probe_bx[probe] = result->probe_by[probe] = result->probe_bz[probe] = NAN;
    }
}

/* A result that does not apply needs no warning. */
static void blank_members(const quantity *unsettled, ics_result *result)
{
    for (int k = 0; k < ICS_COUNT(unsettled->members) && unsettled->members[k]; k++) {
        double *value = (double *)((char *)result + unsettled->members[k]);
        if (!isnan(*value))
            result->warnings |= unsettled->warning;
        *value = NAN;
    }
}

/* These may have been NaN on every level, and so never have changed. */
static void warn_of_absent(const ics_state *state, ics_result *result)
{
    for (int probe = 0; probe < result->probes; probe++)
        if (isnan(result->probe_bx[probe]))
            result->warnings |= ICS_WARN_NO_PROBE;
    if (state->setting.c->dsv > 0 && isnan(result->homogeneity) && state->total > 0)
        result->warnings |= ICS_WARN_NO_HOMOGENEITY;
}

/* A level that fails costs the results that needed it, and not the case. */
static ics_code forgive(const ics_state *state, ics_code failure)
{
    state->setting.work->arena.failed = false;
    return failure == ICS_INTERRUPTED ? failure : ICS_OK;
}

static ics_code find_on_coarser(const ics_state *state, int wanted, ics_result *result)
{
    const ics_case *c = state->setting.c;
    if (!state->coarser)
        return ICS_NOT_CONVERGED;
    /* It was left at its own Ic. A rough answer at the operating current serves to compare with. */
    if (!isnan(c->current))
        ICS_TRY(
            ics_move_to_current(state->coarser, c->current, ics_field_accuracy(c->solver.tolerance) / 10));
    return find_all(state->coarser, wanted, result);
}

static ics_code find_on_finer(ics_state *finer, int wanted, ics_result *result)
{
    const ics_case *c = finer->setting.c;
    /* A small difference of fields needs J as well as Ic did, and the rest less well. */
    const bool needs_fine_j = wanted & (ICS_WARN_NO_HOMOGENEITY | ICS_WARN_NO_PROBE | ICS_WARN_NO_B_CENTRE);
    ICS_TRY(ics_refine_at_current(finer, needs_fine_j ? ics_iteration_share(c->solver.tolerance)
                                                      : ics_field_accuracy(c->solver.tolerance) / 20));
    return find_all(finer, wanted, result);
}

ics_code ics_report_settled(const ics_state *state, ics_result *result)
{
    progress so_far = {.pending = 0};
    for (int k = 0; k < ICS_COUNT(quantities); k++)
        so_far.pending |= quantities[k].warning;
    ICS_TRY(find_all(state, so_far.pending, result));
    /* The elements of the paper's method are the user's choice, and are not refined. */
    if (!state->field->refine)
        return ICS_OK;
    int levels_left = has_costly_levels(state) ? MOST_COSTLY_LEVELS : MOST_LEVELS;
    ics_result coarse = *result; /* the last that the probes were compared with */
    ics_code failure = find_on_coarser(state, so_far.pending, &coarse);
    bool has_coarse = !failure;
    if (has_coarse)
        judge(state, &coarse, result, levels_left, &so_far);
    else
        ICS_TRY(forgive(state, failure));
    ics_state finer;
    failure = so_far.pending ? ics_state_copy(state, &finer) : ICS_OK;
    while (so_far.pending && !failure && levels_left-- > 0) {
        const ics_result before = *result;
        if ((failure = find_on_finer(&finer, so_far.pending, result))) {
            *result = before;
            break;
        }
        if (so_far.pending & ICS_WARN_NO_PROBE) {
            coarse = before;
            has_coarse = true;
        }
        judge(&finer, &before, result, levels_left, &so_far);
    }
    const int unsettled = so_far.pending | so_far.hopeless;
    if (unsettled & ICS_WARN_NO_PROBE)
        blank_probes(state, has_coarse ? &coarse : NULL, result);
    for (int k = 0; k < ICS_COUNT(quantities); k++)
        if (unsettled & quantities[k].warning)
            blank_members(&quantities[k], result);
    warn_of_absent(state, result);
    return failure ? forgive(state, failure) : ICS_OK;
}
