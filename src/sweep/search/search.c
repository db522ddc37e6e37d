#include "sweep/search/search.h"

#include "base/numeric.h"
#include "sweep/search/descent.h"
#include "sweep/search/goal.h"

#include <math.h>

enum { MEASURES = MOST_CONSTRAINTS + 1 };

/* An equality holds within this share of the range that its two sides' difference has over the scan. */
static const double EQUALITY_SLACK = 2e-5;

/* Each parameter runs from 0 to 1 over its bounds. */
typedef struct {
    double x[MOST_SEARCHED];
    bool solved;
    double measures[MEASURES]; /* the objective, to be made small, and then the constraints */
} trial;

typedef struct {
    instance *instance;
    ics_work *work;
    int free[MOST_SEARCHED], free_count; /* the parameters that are not whole numbers */
    double scales[MEASURES];
    trial last, best; /* of one combination of whole numbers */
    int iterations;
    bool any_solved, interrupted;
    ics_code failure; /* what to report if nothing is solved */
} search;

/* Above zero where a constraint is broken. `side` picks one of the two that bound an equality. */
static double excess(const search *self, const trial *at, int index, int side)
{
    const double value = at->measures[index + 1] / self->scales[index + 1];
    switch (self->instance->variant->constraints[index].sense) {
    case AT_MOST_ZERO: return value;
    case AT_LEAST_ZERO: return -value;
    case ZERO: return (side ? value : -value) - EQUALITY_SLACK;
    default: return value != 0 ? -1 : 1;
    }
}

static double violation(const search *self, const trial *at)
{
    double worst = at->solved ? 0 : HUGE_VAL;
    for (int i = 0; i < 2 * self->instance->variant->constraint_count && at->solved; i++)
        worst = ics_max(worst, excess(self, at, i / 2, i % 2));
    return worst;
}

static void keep_if_better(const search *self, const trial *candidate, trial *best)
{
    const double its = violation(self, candidate), theirs = violation(self, best);
    if (its < theirs || (its == 0 && candidate->measures[0] < best->measures[0]))
        *best = *candidate;
}

static void evaluate(search *self, trial *at)
{
    const variant *of = self->instance->variant;
    const ics_code code = self->interrupted ? ICS_INTERRUPTED : instance_move(self->instance, at->x, NULL);
    self->instance->c->wants_t_cs = of->searches_t_cs;
    const ics_result result = code ? ics_unsolved(code) : ics_solve(self->instance->c, self->work);
    self->iterations += result.iterations;
    self->interrupted = result.code == ICS_INTERRUPTED;
    self->any_solved |= at->solved = result.code == ICS_OK;
    self->failure = self->failure > ICS_SKIPPED ? self->failure : result.code;
    for (int i = 0; i <= of->constraint_count && at->solved; i++) {
        const double value = case_formula_value(i ? &of->constraints[i - 1].formula : &of->objective,
                                                self->instance->c, &result);
        at->measures[i] = !i && self->instance->sweep->maximize ? -value : value;
        at->solved = isfinite(value);
    }
}

/* NLopt asks for the objective and the constraints apart, and one solve serves both. */
static const trial *trial_at(search *self, const double *free_values)
{
    trial next = self->last;
    bool moved = false;
    for (int i = 0; i < self->free_count; i++) {
        moved |= next.x[self->free[i]] != free_values[i];
        next.x[self->free[i]] = ics_clamp(free_values[i], 0, 1);
    }
    if (moved) {
        evaluate(self, &next);
        keep_if_better(self, &next, &self->best);
        self->last = next;
    }
    return &self->last;
}

/* A point with no solution is made to look a little worse than the best one, and infeasible. */
static bool measure(void *data, const double *x, double *objective, double *excesses)
{
    search *self = data;
    const trial *at = trial_at(self, x);
    *objective =
        at->solved ? at->measures[0] / self->scales[0] : self->best.measures[0] / self->scales[0] + 0.1;
    for (int i = 0; i < 2 * self->instance->variant->constraint_count; i++)
        excesses[i] = at->solved ? excess(self, at, i / 2, i % 2) : 0.1;
    return !self->interrupted;
}

/* COBYLA may close in on a constraint from the wrong side, so the last of the way is bisected. */
static void polish(search *self, double first_step)
{
    double x[MOST_SEARCHED];
    for (int i = 0; i < self->free_count; i++)
        x[i] = self->best.x[self->free[i]];
    descend(&(descent){self->free_count, 2 * self->instance->variant->constraint_count, measure, self},
            first_step, x);
    const bool outside = violation(self, trial_at(self, x)) > 0;
    for (int halving = 0; outside && violation(self, &self->best) == 0 && halving < 20; halving++) {
        double middle[MOST_SEARCHED];
        for (int i = 0; i < self->free_count; i++)
            middle[i] = (x[i] + self->best.x[self->free[i]]) / 2;
        if (violation(self, trial_at(self, middle)) > 0)
            memcpy(x, middle, sizeof x);
    }
}

/* Scans the bounds, which gives each measure its scale, and then goes down from the best point. */
static void search_free(search *self, const trial *wholes)
{
    const int count = scan_length(self->free_count);
    trial scan[MOST_SCAN_POINTS];
    for (int step = 0; step < count; step++) {
        scan[step] = *wholes;
        for (int i = 0; i < self->free_count; i++)
            scan[step].x[self->free[i]] = scan_coordinate(step, i, self->free_count);
        evaluate(self, &scan[step]);
    }
    for (int m = 0; m <= self->instance->variant->constraint_count; m++) {
        double low = HUGE_VAL, high = -HUGE_VAL;
        for (int step = 0; step < count; step++)
            if (scan[step].solved) {
                low = ics_min(low, scan[step].measures[m]);
                high = ics_max(high, scan[step].measures[m]);
            }
        self->scales[m] = high > low ? high - low : 1;
    }
    self->best = *wholes;
    for (int step = 0; step < count; step++)
        keep_if_better(self, &scan[step], &self->best);
    self->last = self->best;
    for (int pass = 0; pass < 2 && self->free_count && self->best.solved; pass++)
        polish(self, pass ? 0.01 : 0.06);
}

/* Counts through the combinations of whole numbers. False after the last. */
static bool next_wholes(const sweep *of, trial *wholes)
{
    for (int i = 0; i < of->searched_count; i++) {
        const swept *each = &of->swept[of->first_searched + i];
        if (each->row->kind != PARAM_WHOLE)
            continue;
        const double steps = each->pair[1] - each->pair[0], next = round(wholes->x[i] * steps) + 1;
        wholes->x[i] = next > steps ? 0 : next / steps;
        if (next <= steps)
            return true;
    }
    return false;
}

static ics_result search_solve(instance *made, ics_work *work)
{
    const sweep *of = made->sweep;
    search self = {.instance = made, .work = work};
    for (int i = 0; i < of->searched_count; i++)
        if (of->swept[of->first_searched + i].row->kind != PARAM_WHOLE)
            self.free[self.free_count++] = i;
    trial wholes = {0}, optimum = {0};
    do {
        search_free(&self, &wholes);
        if (violation(&self, &self.best) == 0 &&
            (!optimum.solved || self.best.measures[0] < optimum.measures[0]))
            optimum = self.best;
    } while (next_wholes(of, &wholes) && !self.interrupted);

    ics_result result = ics_unsolved(self.interrupted  ? ICS_INTERRUPTED
                                     : self.any_solved ? ICS_INFEASIBLE
                                                       : self.failure);
    if (optimum.solved && !self.interrupted) {
        instance_move(made, optimum.x, NULL);
        made->c->wants_t_cs |= of->t_cs_output;
        result = ics_solve(made->c, work);
        made->objective = of->maximize ? -optimum.measures[0] : optimum.measures[0];
    }
    result.iterations += self.iterations;
    return result;
}

ics_result solve_or_search(instance *made, ics_code code, ics_work *work)
{
    if (made->sweep->searched_count)
        return search_solve(made, work);
    return code ? ics_unsolved(code) : ics_solve(made->c, work);
}
