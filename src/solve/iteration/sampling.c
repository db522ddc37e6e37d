#include "solve/iteration/sampling.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "model/material/ridges.h"

#include <math.h>
#include <stdlib.h>

/* Gauss's rules through the thickness, and then Fibonacci lattices over the thickness and the stretch. */
enum { GAUSS_RULES = 9, RULES = GAUSS_RULES + 4, MOST_POINTS = 56 };
static const int points_of[RULES] = {2, 4, 6, 8, 12, 16, 20, 26, 32, 5, 13, 21, 55};
static const int lattice_steps[RULES - GAUSS_RULES] = {2, 5, 8, 21};

/* A lattice has this many points for each time that its stretch holds its distance from a ridge. */
static const double POINTS_PER_DISTANCE = 8;

/* Places are from -1/2 to 1/2. */
typedef struct {
    double depth[MOST_POINTS], along[MOST_POINTS], weight[MOST_POINTS];
} rule;

typedef struct ics_sampling {
    const rule *rules;
    uint8_t *chosen; /* for each node in each phase: twice its rule, and 1 more if that is turned round */
} ics_sampling;

typedef struct {
    ics_state *state;
    const ics_ridges *ridges;  /* of each law */
    double reach[GAUSS_RULES]; /* the squared range, over its distance from a ridge, that each rule is good
                                  for */
    int finest;
} chooser;

/* They cost as much to make as a small case, so they are kept. */
static const rule *all_rules(ics_work *work)
{
    ics_cache *cache = &work->caches[ICS_CACHE_RULES];
    if (cache->data)
        return cache->data;
    ics_cache_replace(cache, calloc(RULES, sizeof(rule)), free);
    rule *rules = cache->data;
    for (int r = 0; rules && r < RULES; r++) {
        const int n = points_of[r];
        if (r < GAUSS_RULES)
            ics_gauss_rule(n, rules[r].depth, rules[r].weight);
        for (int k = 0; k < n && r < GAUSS_RULES; k++) {
            rules[r].depth[k] /= 2;
            rules[r].weight[k] /= 2;
        }
        for (int k = 0, middle = n / 2; k < n && r >= GAUSS_RULES; k++) {
            rules[r].along[k] = (double)(k - middle) / n;
            rules[r].depth[k] = remainder((k - middle) * lattice_steps[r - GAUSS_RULES], n) / sqrt(n * n - 1);
            rules[r].weight[k] = 1.0 / n;
        }
    }
    return rules;
}

/* A node's field, and how it changes through the thickness and over the node's stretch. */
typedef struct {
    ics_vector b, depth, span;
    double blong;
} surroundings;

/* Of the quadratic through a panel's three values, over one node's share of the panel. */
static double change_over_stretch(const double *values, size_t place)
{
    static const double shares[] = {5 / (9 * ICS_PANEL_NODE), 8 / (9 * ICS_PANEL_NODE),
                                    5 / (9 * ICS_PANEL_NODE)};
    const double slope = (values[2] - values[0]) / 2, bend = values[0] - 2 * values[1] + values[2];
    return (slope + ((int)place - 1) * bend) * shares[place];
}

static inline surroundings surroundings_of(const ics_state *state, size_t at, size_t node)
{
    const size_t place = node % 3;
    return (surroundings){{state->bpar[at], state->bperp[at]},
                          {state->field->spread[node] * state->j[at], 0},
                          {change_over_stretch(state->bpar + at - place, place),
                           change_over_stretch(state->bperp + at - place, place)},
                          state->blong ? state->blong[at] : 0};
}

static double distance_squared(const ics_ridge *ridge, const surroundings *of)
{
    return ics_ridge_norm(ridge, of->b) + ridge->width_squared * of->blong * of->blong +
           ics_ridge_norm(ridge, of->depth) / 16 + 1e-300;
}

/* Averaging costs Gauss's rule its order, so it sets in late at a wide ridge, which the panels soon resolve.
 * This is the squared ratio of stretch to distance at which it is half on. */
static double onset(const ics_ridge *ridge)
{
    return ics_min(36 * ridge->width_squared, 2.5);
}

/* The share of its stretch that a node is averaged over. At a narrow ridge it reaches into its neighbours',
 * which leaves no gap for the peak to hide in. */
static double reach_of(const ics_ridges *ridges, const surroundings *of)
{
    double reach = 0;
    for (const ics_ridge *ridge = ridges->ridges; ridge < ridges->ridges + ridges->count; ridge++) {
        const double length = ics_ridge_norm(ridge, of->span);
        reach = ics_max(reach, ics_max(1, 1.5 - onset(ridge) / 4) * length /
                                   (length + onset(ridge) * distance_squared(ridge, of)));
    }
    return reach;
}

static void choose_for_batch(void *data, size_t task, int thread)
{
    (void)thread;
    const chooser *self = data;
    const ics_state *state = self->state;
    const ics_batch *batch = &state->batches[task % state->batch_count];
    const ics_ridges *ridges = &self->ridges[batch->law - state->laws];
    const size_t phase_start = task / state->batch_count * state->field->nodes;
    for (size_t node = batch->first; node < batch->first + batch->count; node++) {
        const surroundings of = surroundings_of(state, phase_start + node, node);
        double deep = 0, rough = 0;
        for (const ics_ridge *ridge = ridges->ridges; ridge < ridges->ridges + ridges->count; ridge++) {
            const double per_distance = 1 / distance_squared(ridge, &of),
                         length = ics_ridge_norm(ridge, of.span) * per_distance;
            deep = ics_max(deep, ics_ridge_norm(ridge, of.depth) * per_distance);
            rough = 2 * length > ics_max(0.5, onset(ridge)) ? ics_max(rough, length) : rough;
        }
        int chosen = 0;
        while (chosen < self->finest && deep * ridges->radial > self->reach[chosen])
            chosen++;
        if (rough > 0) {
            const double wanted = ics_max(points_of[chosen], POINTS_PER_DISTANCE * sqrt(rough));
            for (chosen = GAUSS_RULES; chosen + 1 < RULES && points_of[chosen] < wanted;)
                chosen++;
        }
        /* So that a mirror image has the mirrored samples. */
        const bool turned = (ics_along(of.b, of.span) < 0) != (of.b.x < 0);
        state->sampling->chosen[phase_start + node] = (uint8_t)(2 * chosen + turned);
    }
}

static ics_ridges *find_all_ridges(const ics_state *state)
{
    ics_ridges *ridges = ICS_NEW(&state->setting.work->arena, ics_ridges, state->device.medium_count);
    const size_t count = state->field->nodes * (size_t)state->phases;
    const ics_vector own = {ICS_MU0 * state->total / state->device.circuit_count / state->device.tapes->width,
                            0};
    const double squares = state->kernels->dot(count, state->bpar, state->bpar) +
                           state->kernels->dot(count, state->bperp, state->bperp);
    for (int m = 0; ridges && m < state->device.medium_count; m++)
        ridges[m] =
            ics_find_ridges(&state->laws[m], sqrt(squares / (double)count + own.x * own.x / 12) + 1e-6);
    return ridges;
}

static int finest_rule(const ics_state *state)
{
    return (int)ics_min(state->field->level + 1, GAUSS_RULES - 1);
}

ics_code ics_choose_samples(ics_state *state)
{
    ics_work *work = state->setting.work;
    const size_t count = state->field->nodes * (size_t)state->phases;
    if (!state->sampling && (state->sampling = ICS_NEW(&work->arena, ics_sampling, 1)))
        *state->sampling = (ics_sampling){all_rules(work), ICS_NEW(&work->arena, uint8_t, count)};
    if (!state->ridges)
        state->ridges = find_all_ridges(state);
    if (work->arena.failed || !state->sampling->rules)
        return ICS_OUT_OF_MEMORY;
    chooser self = {state, state->ridges, .finest = finest_rule(state)};
    /* Gauss's rule errs as rho^(-2 points) for a pole on the Bernstein ellipse rho. */
    for (int r = 0; r < self.finest; r++) {
        const double rho = pow(state->setting.c->solver.tolerance / 50, -0.5 / points_of[r]);
        self.reach[r] = 16 / ((rho + 1 / rho) * (rho + 1 / rho));
    }
    ics_parallel_for(work->threads, state->batch_count * (size_t)state->phases, choose_for_batch, &self);
    return ICS_OK;
}

/* Returns how many points it adds. */
static size_t place_points(const ics_state *state, const ics_ridges *ridges, size_t at, size_t node,
                           double *restrict bpar, double *restrict bperp)
{
    const int chosen = state->sampling->chosen[at];
    const rule *by = &state->sampling->rules[chosen / 2];
    const size_t n = (size_t)points_of[chosen / 2];
    const double range = state->field->spread[node] * state->j[at], along = state->bpar[at],
                 across = state->bperp[at];
    if (chosen / 2 < GAUSS_RULES) {
        for (size_t k = 0; k < n; k += 2) {
            bpar[k] = along + range * by->depth[k];
            bpar[k + 1] = along + range * by->depth[k + 1];
            bperp[k] = bperp[k + 1] = across;
        }
        return n;
    }
    const surroundings of = surroundings_of(state, at, node);
    const double reach = (chosen % 2 ? -1 : 1) * reach_of(ridges, &of);
    const ics_vector span = {reach * of.span.x, reach * of.span.y};
    for (size_t k = 0; k < n; k++) {
        bpar[k] = along + range * by->depth[k] + span.x * by->along[k];
        bperp[k] = across + span.y * by->along[k];
    }
    return n;
}

/* The points of some nodes in a row. */
static void evaluate_points(const ics_state *state, const ics_law *law, size_t first, size_t nodes,
                            size_t points, double *bpar, const double *bperp, double *values)
{
    if (!ics_counts_blong(state, law)) {
        law->evaluate(law, points, bpar, bperp, values);
        return;
    }
    _Alignas(64) double blong[ICS_LAW_BATCH];
    for (size_t at = first, filled = 0; at < first + nodes; at++)
        for (int k = 0; k < points_of[state->sampling->chosen[at] / 2]; k++)
            blong[filled++] = state->blong[at];
    ics_law_in_space(law, points, bpar, bperp, blong, values);
}

/* By Ampere's law Bpar changes in step with the current passed, so equal steps of Bpar hold equal currents
 * in thicknesses that go as 1 / Jc. The mean Jc over the thickness is therefore the harmonic mean over Bpar.
 * In a winding the same holds of Bperp along the width. */
bool ics_sample_batch(const ics_state *state, const ics_batch *batch, size_t phase)
{
    const ics_kernels *kernels = state->kernels;
    const size_t start = phase * state->field->nodes + batch->first;
    const uint8_t *chosen = state->sampling->chosen + start;
    _Alignas(64) double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], values[ICS_LAW_BATCH];
    double *jc = state->jc + start;
    bool bad = false;
    for (size_t first = 0, end = 0; first < batch->count; first = end) {
        size_t filled = 0;
        for (; end < batch->count && filled + (size_t)points_of[chosen[end] / 2] <= ICS_LAW_BATCH; end++)
            filled += place_points(state, &state->ridges[batch->law - state->laws], start + end,
                                   batch->first + end, bpar + filled, bperp + filled);
        evaluate_points(state, batch->law, start + first, end - first, filled, bpar, bperp, values);
        bad |= kernels->raise_to_floor(filled, ICS_JC_FLOOR, values);
        kernels->operate(ICS_OP_DIVIDE, filled, (ics_operand){NULL, 1}, (ics_operand){values, 0}, values);
        for (size_t node = first, at = 0; node < end; node++) {
            const double *weights = state->sampling->rules[chosen[node] / 2].weight;
            double sum = 0;
            for (int k = 0; k < points_of[chosen[node] / 2]; k++)
                sum += weights[k] * values[at++];
            jc[node] = sum;
        }
    }
    kernels->operate(ICS_OP_DIVIDE, batch->count, (ics_operand){NULL, 1}, (ics_operand){jc, 0}, jc);
    return bad;
}

/* The harmonic mean is right while a spike of J is too weak to steepen the field that makes it. That goes by
 * the sheet's own field over the width of the peak. */
static double steepening(const ics_ridges *ridges, const surroundings *of)
{
    double narrowest = 1;
    for (const ics_ridge *ridge = ridges->ridges; ridge < ridges->ridges + ridges->count; ridge++)
        narrowest = ics_min(narrowest, ridge->width_squared);
    const double own = of->depth.x * of->depth.x;
    return own / (own + 4 * narrowest * of->b.x * of->b.x + 1e-300);
}

double ics_averaging_doubt(const ics_state *state, size_t g, size_t phase)
{
    const ics_field *field = state->field;
    const ics_law *law = ics_law_of(state, g);
    _Alignas(64) double bpar[MOST_POINTS], bperp[MOST_POINTS], values[MOST_POINTS];
    double doubt = 0;
    for (size_t node = field->first[g], at = phase * field->nodes + node; node < field->first[g + 1];
         node++, at++) {
        const int chosen = state->sampling->chosen[at] / 2;
        if (chosen < GAUSS_RULES)
            continue;
        const size_t n = place_points(state, &state->ridges[law - state->laws], at, node, bpar, bperp);
        evaluate_points(state, law, at, 1, n, bpar, bperp, values);
        state->kernels->raise_to_floor(n, ICS_JC_FLOOR, values);
        const double mean = state->kernels->dot(n, state->sampling->rules[chosen].weight, values);
        const surroundings of = surroundings_of(state, at, node);
        doubt += steepening(&state->ridges[law - state->laws], &of) * field->area[node] *
                 fabs(mean / state->jc[at] - 1) * state->j[at];
    }
    return doubt;
}

/* A law whose logarithm bends more than this in ln |B| has a feature that a few Gauss points can miss. */
static const double SHARP_IN_FIELD = 8;

double ics_depth_doubt(const ics_state *state, size_t g, size_t phase)
{
    enum { POINTS = ICS_LAW_BATCH };
    const ics_field *field = state->field;
    const ics_law *law = ics_law_of(state, g);
    if (state->ridges[law - state->laws].radial < SHARP_IN_FIELD)
        return 0;
    _Alignas(64) double bpar[POINTS], bperp[POINTS], blong[POINTS], values[POINTS];
    double missed = 0;
    for (size_t node = field->first[g], at = phase * field->nodes + node; node < field->first[g + 1];
         node++, at++) {
        if (state->sampling->chosen[at] / 2 != finest_rule(state))
            continue;
        const surroundings of = surroundings_of(state, at, node);
        for (int k = 0; k < POINTS; k++) {
            bpar[k] = of.b.x + of.depth.x * ((k + 0.5) / POINTS - 0.5);
            bperp[k] = of.b.y;
            blong[k] = of.blong;
        }
        if (ics_counts_blong(state, law))
            ics_law_in_space(law, POINTS, bpar, bperp, blong, values);
        else
            law->evaluate(law, POINTS, bpar, bperp, values);
        state->kernels->raise_to_floor(POINTS, ICS_JC_FLOOR, values);
        double inverse = 0;
        for (int k = 0; k < POINTS; k++)
            inverse += 1 / values[k];
        missed += field->area[node] * state->j[at] * (POINTS / inverse / state->jc[at] - 1);
    }
    return fabs(missed);
}
