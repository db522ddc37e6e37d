#include "sweep/search/search.h"

#include "base/numeric.h"
#include "sweep/search/descent.h"
#include "sweep/search/goal.h"
#include "sweep/search/peaks.h"
#include "sweep/search/wholes.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    MEASURES = MOST_CONSTRAINTS + 1,
    MOST_PEAK_ROUNDS = 4,
    PEAK_SCANS_A_DIMENSION = 3,
    MOST_IDLE_TRIES = 100000
};

/* The first steps of a descent, the share of them that is taken across a peak, and how near is on it. */
static const double LONG_STEP = 0.06, SHORT_STEP = 0.01, ACROSS_PEAK = 0.03, ON_PEAK = 1e-3;

/* An equality holds within this share of the range that its two sides' difference has over the scan. */
static const double EQUALITY_SLACK = 2e-5;

/* Each parameter runs from 0 to 1 over its bounds. */
typedef struct {
    double x[MOST_SEARCHED];
    bool solved;
    unsigned peaked;           /* a bit for each parameter that was put on a peak of Jc */
    double measures[MEASURES]; /* the objective, to be made small, and then the constraints */
} trial;

typedef struct {
    instance *instance;
    ics_work *work;
    int free[MOST_SEARCHED], free_count; /* the parameters that are not whole numbers */
    double scales[MEASURES];
    trial last, best; /* of one combination of whole numbers */
    trial optimum;    /* of them all, and feasible if it is solved */
    int64_t iterations, tries;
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

static bool is_better(const search *self, const trial *one, const trial *other)
{
    const double its = violation(self, one), theirs = violation(self, other);
    return its < theirs || (its == 0 && one->measures[0] < other->measures[0]);
}

static void keep_if_better(const search *self, const trial *candidate, trial *best)
{
    if (is_better(self, candidate, best))
        *best = *candidate;
}

static void evaluate(search *self, trial *at)
{
    const variant *of = self->instance->variant;
    const ics_code code = self->interrupted ? ICS_INTERRUPTED : instance_move(self->instance, at->x, NULL);
    self->instance->c->wants_t_cs = of->searches_t_cs;
    const ics_result result = code ? ics_unsolved(code) : ics_solve(self->instance->c, self->work);
    self->iterations += result.iterations;
    self->tries++;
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
static void polish(search *self, trial start, double first_step)
{
    const trial before = self->best;
    self->last = self->best = start;
    double x[MOST_SEARCHED], steps[MOST_SEARCHED];
    for (int i = 0; i < self->free_count; i++) {
        x[i] = start.x[self->free[i]];
        steps[i] = start.peaked >> self->free[i] & 1 ? ACROSS_PEAK * first_step : first_step;
    }
    descend(&(descent){self->free_count, 2 * self->instance->variant->constraint_count, measure, self}, steps,
            x);
    const bool outside = violation(self, trial_at(self, x)) > 0;
    for (int halving = 0; outside && violation(self, &self->best) == 0 && halving < 20; halving++) {
        double middle[MOST_SEARCHED];
        for (int i = 0; i < self->free_count; i++)
            middle[i] = (x[i] + self->best.x[self->free[i]]) / 2;
        if (violation(self, trial_at(self, middle)) > 0)
            memcpy(x, middle, sizeof x);
    }
    keep_if_better(self, &before, &self->best);
}

/* Room to spare in the constraints counts too: it is all that a peak gives where the objective is a cost. */
static double promise(const search *self, const trial *at)
{
    const variant *of = self->instance->variant;
    double sum = at->solved ? -at->measures[0] / self->scales[0] : -HUGE_VAL;
    for (int i = 0; i < of->constraint_count && at->solved; i++)
        sum -= ics_max(excess(self, at, i, 0), excess(self, at, i, 1));
    return sum;
}

/* Moves a point along one parameter to the most promising of the peaks of Jc. Unsolved if there is none. */
static trial onto_peak(search *self, const trial *from, int which)
{
    double places[MOST_PEAKS];
    trial chosen = {0};
    const int count = self->interrupted ? 0 : peaks_along(self->instance, self->work, from->x, which, places);
    for (int i = 0; i < count; i++) {
        trial next = *from;
        next.x[which] = places[i];
        next.peaked |= 1U << which;
        evaluate(self, &next);
        keep_if_better(self, &next, &self->best);
        if (promise(self, &next) > promise(self, &chosen))
            chosen = next;
    }
    return chosen;
}

/* A peak may move with the other parameters, so it is sought again from each better point. */
static void follow_peaks(search *self)
{
    bool gained = true;
    for (int round = 0; gained && round < (self->free_count > 1 ? MOST_PEAK_ROUNDS : 1); round++) {
        const trial before = self->best;
        for (int i = 0; i < self->free_count; i++) {
            const int which = self->free[i];
            const trial from = self->best, start = onto_peak(self, &from, which);
            if (start.solved &&
                (fabs(start.x[which] - from.x[which]) > ON_PEAK || start.peaked != from.peaked))
                polish(self, start, LONG_STEP);
        }
        gained = violation(self, &self->best) < violation(self, &before) ||
                 self->best.measures[0] < before.measures[0] - 1e-4 * self->scales[0];
    }
}

static void find_scales(search *self, const trial *scan, int count)
{
    for (int m = 0; m <= self->instance->variant->constraint_count; m++) {
        double low = HUGE_VAL, high = -HUGE_VAL;
        for (int step = 0; step < count; step++)
            if (scan[step].solved) {
                low = ics_min(low, scan[step].measures[m]);
                high = ics_max(high, scan[step].measures[m]);
            }
        self->scales[m] = high > low ? high - low : 1;
    }
}

/* Whether no point within two spacings of the scan is better, or as good and earlier. */
static bool tops_a_hill(const search *self, const trial *scan, int count, const trial *at)
{
    const double reach = 2 * pow(count, -1.0 / self->free_count);
    for (const trial *other = scan; other < scan + count; other++) {
        double squared = 0;
        for (int i = 0; i < self->free_count; i++) {
            const double apart = other->x[self->free[i]] - at->x[self->free[i]];
            squared += apart * apart;
        }
        if (squared < reach * reach &&
            (other < at ? !is_better(self, at, other) : is_better(self, other, at)))
            return false;
    }
    return at->solved;
}

/* Descends from the best few of the scan's separate hills. */
static void descend_from_scan(search *self, const trial *scan, int count)
{
    bool *open = must(calloc((size_t)count, sizeof *open));
    for (int step = 0; step < count; step++)
        open[step] = tops_a_hill(self, scan, count, &scan[step]);
    for (int starts = 0; starts < 2 * self->instance->sweep->effort && !self->interrupted; starts++) {
        int next = -1;
        for (int step = 0; step < count; step++)
            if (open[step] && (next < 0 || is_better(self, &scan[step], &scan[next])))
                next = step;
        if (next < 0)
            break;
        open[next] = false;
        polish(self, scan[next], LONG_STEP / self->instance->sweep->effort);
    }
    free(open);
}

/* Scans the bounds, which gives each measure its scale, and then goes down from the best points. */
static void search_free(search *self, const trial *wholes)
{
    const int n = self->free_count, effort = self->instance->sweep->effort,
              count = scan_length(n) + (effort - 1) * SCAN_POINTS_A_DIMENSION * n;
    trial *scan = must(calloc((size_t)count, sizeof *scan));
    for (int step = 0; step < count; step++) {
        scan[step] = *wholes;
        for (int i = 0; i < n; i++)
            scan[step].x[self->free[i]] = scan_coordinate(step, i, n);
        evaluate(self, &scan[step]);
    }
    find_scales(self, scan, count);
    self->best = *wholes;
    for (int step = 0; step < count; step++)
        keep_if_better(self, &scan[step], &self->best);
    if (n && self->best.solved) {
        /* A peak may stand out only in a part of the other parameters' bounds. */
        for (int k = 1; k <= PEAK_SCANS_A_DIMENSION * (n - 1) * effort; k++)
            for (int i = 0; i < n; i++) {
                const trial moved = onto_peak(self, &scan[count - k], self->free[i]);
                keep_if_better(self, &moved, &scan[count - k]);
            }
        descend_from_scan(self, scan, count);
        follow_peaks(self);
        polish(self, self->best, SHORT_STEP);
    }
    free(scan);
}

/* Each combination has scales of its own, so between them a violation is compared without any. */
static standing judge_combination(search *self, const trial *wholes)
{
    search_free(self, wholes);
    const trial *best = &self->best;
    standing found = {best->solved ? 0 : HUGE_VAL, best->measures[0], false};
    for (int i = 0; i < 2 * self->instance->variant->constraint_count && best->solved; i++)
        found.violation =
            ics_max(found.violation, excess(self, best, i / 2, i % 2) * self->scales[i / 2 + 1]);
    if (found.violation == 0 && (!self->optimum.solved || found.objective < self->optimum.measures[0]))
        self->optimum = *best;
    return found;
}

/* One whole number's search, of which each try is a search of the parameters after it. */
typedef struct {
    search *search;
    trial at;
    int which, last;
} nesting;

static int next_whole(const sweep *of, int which)
{
    while (which < of->searched_count && of->swept[of->first_searched + which].row->kind != PARAM_WHOLE)
        which++;
    return which;
}

static standing search_from(search *self, const trial *at, int first);

static bool try_whole(void *data, int value, standing *found)
{
    nesting *level = data;
    search *self = level->search;
    const int64_t before = self->iterations;
    level->at.x[level->which] = (double)value / level->last;
    *found = search_from(self, &level->at, level->which + 1);
    found->ruled_out = isinf(found->violation) && self->iterations == before && self->tries < MOST_IDLE_TRIES;
    return !self->interrupted;
}

static standing search_from(search *self, const trial *at, int first)
{
    const sweep *of = self->instance->sweep;
    const int which = next_whole(of, first);
    if (which == of->searched_count)
        return judge_combination(self, at);
    const double *bounds = of->swept[of->first_searched + which].pair;
    nesting level = {self, *at, which, (int)(bounds[1] - bounds[0])};
    return wholes_search(&(wholes_problem){
        level.last, of->effort, next_whole(of, which + 1) < of->searched_count, try_whole, &level});
}

static ics_result search_solve(instance *made, ics_work *work)
{
    const sweep *of = made->sweep;
    search self = {.instance = made, .work = work};
    for (int i = 0; i < of->searched_count; i++)
        if (of->swept[of->first_searched + i].row->kind != PARAM_WHOLE)
            self.free[self.free_count++] = i;
    search_from(&self, &(trial){0}, 0);
    const trial optimum = self.optimum;

    ics_result result = ics_unsolved(self.interrupted  ? ICS_INTERRUPTED
                                     : self.any_solved ? ICS_INFEASIBLE
                                                       : self.failure);
    if (optimum.solved && !self.interrupted) {
        instance_move(made, optimum.x, NULL);
        made->c->wants_t_cs |= of->t_cs_output;
        result = ics_solve(made->c, work);
        made->objective = of->maximize ? -optimum.measures[0] : optimum.measures[0];
    }
    result.iterations = (int)ics_min((double)(result.iterations + self.iterations), INT_MAX);
    return result;
}

ics_result solve_or_search(instance *made, ics_code code, ics_work *work)
{
    if (made->sweep->searched_count)
        return search_solve(made, work);
    return code ? ics_unsolved(code) : ics_solve(made->c, work);
}
