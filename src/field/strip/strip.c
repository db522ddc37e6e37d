#include "field/strip/strip.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/fast_sum/far.h"
#include "field/strip/map.h"
#include "field/strip/probe.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* Up to this many sheets, piles save nothing, and nor does holding a pair below this level. */
enum { FEW_SHEETS = 16, FEW_SHEETS_LEVEL = 2 };

typedef struct {
    double radius;
    int source;
} visit;

/* What all the levels of a case share. */
typedef struct {
    ics_sheets sheets;
    ics_piles piles;
    ics_tree tree;
    ics_pairing pairing;
    ics_near near;
    ics_far far;
    visit *visits; /* to the sources whose field is wanted */
    size_t visit_count;
} strip_plan;

typedef struct {
    ics_field field;
    strip_plan *plan;
    ics_ladder ladder;
    const ics_rung *top;
    float *currents, *fields;          /* a row for each source; currents are per width */
    int threads;                       /* that it was made for */
    float *spare;                      /* a row of fields for each thread */
    double (*basis)[ICS_FAR_POINTS];   /* the far points' Lagrange values at each node and edge */
    const ics_vector *edge_background; /* at each solved sheet's two edges */

    size_t copy;   /* the set of rows in hand; several phases have ICS_TOGETHER */
    bool together; /* all are in use */
    const double *j;
    ics_vector applied;
    double *bpar, *bperp;
} strip_field;

static float *currents_of(const strip_field *self, int source)
{
    return self->currents + (self->copy * (size_t)self->plan->piles.source_count + (size_t)source) *
                                self->ladder.current_length;
}

static float *fields_of(const strip_field *self, int source)
{
    return self->fields +
           (self->copy * (size_t)self->plan->piles.source_count + (size_t)source) * self->ladder.field_length;
}

static void load_sheet(void *data, size_t sheet, int thread)
{
    (void)thread;
    const strip_field *self = data;
    const ics_sheets *sheets = &self->plan->sheets;
    const ics_image image = sheets->images[sheet];
    const size_t n = self->top->panels.nodes;
    const double *j = self->j + (size_t)image.solved * n,
                 thickness = sheets->directions[sheet] * sheets->sheets[sheet].thickness;
    float *currents = currents_of(self, (int)sheet) + self->top->currents_at;
    /* The offset keeps a quenched sheet clear of slow subnormals. */
    if (image.reversed)
        for (size_t i = 0; i < n; i++)
            currents[i] = (float)(thickness * j[n - 1 - i] + 1e-20);
    else
        for (size_t i = 0; i < n; i++)
            currents[i] = (float)(thickness * j[i] + 1e-20);
    if (self->ladder.lowest < self->ladder.top)
        ics_ladder_restrict(&self->ladder, currents_of(self, (int)sheet));
}

static void load_currents(strip_field *self, const double *j)
{
    self->j = j;
    ics_parallel_for(self->field.setting->work->threads, (size_t)self->plan->sheets.count, load_sheet, self);
}

static void gather_pile(void *data, size_t pile, int thread)
{
    (void)thread;
    const strip_field *self = data;
    const strip_plan *plan = self->plan;
    const ics_bundle *root = ics_pile_root(&plan->piles, (int)pile);
    const ics_panels *panels = &self->top->panels;
    ics_pile_gather(&plan->piles, (int)pile, currents_of(self, 0), self->ladder.current_length);
    for (int m = 0; m < root->count && !plan->pairing.all_near; m++) {
        const float *currents =
            currents_of(self, plan->piles.members[root->first + m]) + self->top->currents_at;
        double lumped[ICS_FAR_POINTS] = {0};
        for (size_t i = 0; i < panels->nodes; i++)
            for (int k = 0; k < ICS_FAR_POINTS; k++)
                lumped[k] += root->slab.width / 2 * panels->weight[i] * currents[i] * self->basis[i][k];
        memcpy(plan->far.current + ics_far_at(&plan->far, (int)pile) + (size_t)m * ICS_FAR_POINTS, lumped,
               sizeof lumped);
    }
}

static void sum_near(void *data, size_t index, int thread)
{
    const strip_field *self = data;
    const int target = self->plan->visits[index].source;
    ics_ladder_sum(&self->ladder, self->field.setting->work->kernels, target, self->currents,
                   fields_of(self, target), self->spare + self->ladder.field_length * (size_t)thread,
                   self->together);
}

static void spread_pile(void *data, size_t pile, int thread)
{
    (void)thread;
    const strip_field *self = data;
    const strip_plan *plan = self->plan;
    const ics_bundle *root = ics_pile_root(&plan->piles, (int)pile);
    for (int m = 0; m < root->count && root->solved && !plan->pairing.all_near; m++) {
        const size_t at = ics_far_at(&plan->far, (int)pile) + (size_t)m * ICS_FAR_POINTS;
        float *sums = fields_of(self, plan->piles.members[root->first + m]) + self->top->fields_at;
        for (size_t i = 0; i < self->top->panels.nodes + 2; i++) {
            ics_vector b = {0, 0};
            for (size_t k = 0; k < ICS_FAR_POINTS; k++)
                b = (ics_vector){b.x + self->basis[i][k] * plan->far.bx[at + k],
                                 b.y + self->basis[i][k] * plan->far.by[at + k]};
            sums[i] += (float)ics_along(root->slab.along, b);
            sums[self->top->targets + i] += (float)ics_across(root->slab.along, b);
        }
    }
    ics_pile_spread(&plan->piles, (int)pile, fields_of(self, 0), self->ladder.field_length);
}

static void finish_sheet(void *data, size_t solved, int thread)
{
    (void)thread;
    const strip_field *self = data;
    const size_t n = self->top->panels.nodes;
    const int sheet = self->plan->sheets.solved[solved];
    ics_ladder_prolong(&self->ladder, fields_of(self, sheet));
    float *along = fields_of(self, sheet) + self->top->fields_at, *across = along + self->top->targets;
    for (size_t i = 0; i < n + 2 && self->field.background; i++) {
        const ics_vector b =
            i < n ? self->field.background[solved * n + i] : self->edge_background[2 * solved + i - n];
        along[i] += (float)b.x;
        across[i] += (float)b.y;
    }
    const ics_vector t = self->plan->sheets.sheets[sheet].along,
                     applied = {ics_along(t, self->applied), ics_across(t, self->applied)};
    for (size_t i = 0; i < n; i++) {
        self->bpar[solved * n + i] = along[i] + applied.x;
        self->bperp[solved * n + i] = across[i] + applied.y;
    }
    const ics_vector left = {along[n] + applied.x, across[n] + applied.y},
                     right = {along[n + 1] + applied.x, across[n + 1] + applied.y};
    if (self->field.edges)
        memcpy(self->field.edges + 2 * (self->copy * (size_t)self->plan->sheets.solved_count + solved),
               (ics_vector[]){left, right}, 2 * sizeof left);
}

static void apply_to_copies(strip_field *self, size_t copies, const double *j, const ics_vector *applied,
                            double *bpar, double *bperp)
{
    strip_plan *plan = self->plan;
    ics_field *field = &self->field;
    const int threads = field->setting->work->threads;
    const bool only_blocks = plan->pairing.all_near && plan->piles.source_count == plan->sheets.count;
    const size_t piles = only_blocks ? 0 : (size_t)plan->piles.count;
    for (self->copy = 0; self->copy < copies; self->copy++) {
        load_currents(self, j + self->copy * field->nodes);
        ics_parallel_for(threads, piles, gather_pile, self);
    }
    self->copy = 0;
    self->together = copies > 1;
    if (!plan->pairing.all_near)
        ics_far_apply(&plan->far);
    ics_parallel_for((int)ics_min(threads, self->threads), plan->visit_count, sum_near, self);
    for (; self->copy < copies; self->copy++) {
        self->applied = applied[self->copy];
        self->bpar = bpar + self->copy * field->nodes;
        self->bperp = bperp + self->copy * field->nodes;
        ics_parallel_for(threads, piles, spread_pile, self);
        ics_parallel_for(threads, (size_t)plan->sheets.solved_count, finish_sheet, self);
    }
    self->copy = 0;
}

static ics_code apply(ics_field *field, const double *j, ics_vector applied, double *bpar, double *bperp)
{
    apply_to_copies((strip_field *)field, 1, j, &applied, bpar, bperp);
    return ICS_OK;
}

static ics_code apply_together(ics_field *field, const double *j, const ics_vector *applied, double *bpar,
                               double *bperp)
{
    apply_to_copies((strip_field *)field, ICS_TOGETHER, j, applied, bpar, bperp);
    return ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                      double *by)
{
    strip_field *self = (strip_field *)field;
    load_currents(self, j);
    ics_fill_uniform(applied, points.count, bx, by);
    return ics_sheets_field(&self->ladder, self->currents, points, field->setting->work, bx, by);
}

static ics_code map(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                    double *by)
{
    strip_field *self = (strip_field *)field;
    load_currents(self, j);
    ics_fill_uniform(applied, points.count, bx, by);
    return ics_sheets_map(&self->ladder, self->currents, points, field->setting->work, bx, by);
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const strip_field *self = (const strip_field *)field;
    const ics_sheets *sheets = &self->plan->sheets;
    const size_t solved = node / self->top->panels.nodes, layers = (size_t)sheets->layers;
    const ics_placed_tape *sheet = &sheets->sheets[sheets->solved[solved]];
    return (ics_vector){sheet->width / 2 * self->top->panels.position[node % self->top->panels.nodes],
                        sheet->thickness * ((double)(solved % layers) - (double)(layers - 1) / 2)};
}

static void inherit(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    (void)coarse;
    const strip_field *self = (const strip_field *)fine;
    ics_panels_refine(&self->top->panels, from, to, (size_t)self->plan->sheets.solved_count);
}

static void describe_nodes(strip_field *self)
{
    const strip_plan *plan = self->plan;
    const size_t n = self->top->panels.nodes;
    for (size_t solved = 0; solved < (size_t)plan->sheets.solved_count; solved++) {
        const ics_placed_tape *sheet = &plan->sheets.sheets[plan->sheets.solved[solved]];
        for (size_t i = 0; i < n; i++) {
            self->field.area[solved * n + i] =
                self->top->panels.weight[i] * sheet->width / 2 * sheet->thickness;
            self->field.spread[solved * n + i] = ICS_MU0 * sheet->thickness;
        }
    }
    for (size_t i = 0; i < n + 2 && !plan->pairing.all_near; i++)
        ics_lagrange(ICS_FAR_POINTS, plan->far.nodes,
                     i < n    ? self->top->panels.position[i]
                     : i == n ? -1
                              : 1,
                     self->basis[i]);
}

static ics_code refine(ics_field *field, ics_field **finer);

/* On the level above the ladder's top. */
static ics_code create_level(const ics_setting *setting, strip_plan *plan, const ics_ladder *below,
                             ics_field **created)
{
    ics_arena *arena = &setting->work->arena;
    strip_field *self = ICS_NEW(arena, strip_field, 1);
    if (!self)
        return ICS_OUT_OF_MEMORY;
    *self = (strip_field){.plan = plan,
                          .threads = setting->work->threads,
                          .ladder = *below,
                          .top = &self->ladder.rungs[below->top + 1]};
    ICS_TRY(ics_ladder_climb(&self->ladder, setting->work));
    const ics_panels *panels = &self->top->panels;
    const bool together = (setting->c->geometry.twisted || setting->device->packs) && plan->pairing.all_near;
    const size_t layers = (size_t)plan->sheets.layers,
                 sources = (size_t)plan->piles.source_count * (together ? ICS_TOGETHER : 1);
    ics_field *field = *created = &self->field;
    ICS_TRY(ics_field_init(field, setting, panels->nodes * layers));
    field->spread = ICS_NEW(arena, double, field->nodes);
    field->level = self->ladder.top;
    field->model_error = plan->sheets.thickness_error;
    field->apply = apply;
    field->apply_together = together ? apply_together : NULL;
    field->probe = probe;
    field->map = plan->sheets.count > FEW_SHEETS ? map : probe;
    field->locate = locate;
    field->refine = refine;
    field->inherit = inherit;
    self->currents = ICS_ZEROED(arena, float, sources * self->ladder.current_length);
    self->fields = ICS_ZEROED(arena, float, sources * self->ladder.field_length);
    self->spare = ICS_NEW(arena, float, self->ladder.field_length *(size_t)setting->work->threads);
    self->basis = ics_arena_alloc(arena, self->top->targets, sizeof *self->basis);
    if (setting->background) {
        field->background =
            ics_background_across(setting->background, panels->position, panels->nodes, layers, arena);
        self->edge_background =
            ics_background_across(setting->background, (double[]){-1, 1}, 2, layers, arena);
    }
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    describe_nodes(self);
    return ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer)
{
    const strip_field *self = (strip_field *)field;
    if (self->ladder.top + 1 == ICS_LEVELS)
        return ICS_TOLERANCE_NOT_MET;
    return create_level(field->setting, self->plan, &self->ladder, finer);
}

ics_code ics_strip_potential(const ics_field *strip, ics_field **created)
{
    const strip_field *original = (const strip_field *)strip;
    assert(!original->plan->sheets.ring && original->plan->pairing.all_near && !strip->background);
    ics_work *work = strip->setting->work;
    strip_field *self = ICS_NEW(&work->arena, strip_field, 1);
    if (!self)
        return ICS_OUT_OF_MEMORY;
    *self = *original;
    self->field.edges = NULL;
    self->ladder = (ics_ladder){&self->plan->near, .potential = true, .top = -1};
    while (self->ladder.top < original->ladder.top)
        ICS_TRY(ics_ladder_climb(&self->ladder, work));
    self->top = &self->ladder.rungs[self->ladder.top];
    *created = &self->field;
    return ICS_OK;
}

static int by_radius(const void *one, const void *other)
{
    const visit *a = one, *b = other;
    return a->radius != b->radius ? (a->radius > b->radius) - (a->radius < b->radius) : a->source - b->source;
}

/* The same turn of every pancake uses the same blocks, so they are visited together while those are in cache.
 */
static ics_code order_visits(strip_plan *plan, ics_arena *arena)
{
    const ics_piles *piles = &plan->piles;
    if (!(plan->visits = ICS_NEW(arena, visit, piles->source_count)))
        return ICS_OUT_OF_MEMORY;
    plan->visit_count = 0;
    for (const ics_bundle *each = piles->bundles; each < piles->bundles + piles->roots[piles->count]; each++)
        for (int m = each->first; m < each->first + each->count && each->solved; m++)
            plan->visits[plan->visit_count++] =
                (visit){piles->sources[piles->members[m]].centre.y, piles->members[m]};
    if (plan->sheets.ring)
        qsort(plan->visits, plan->visit_count, sizeof *plan->visits, by_radius);
    return ICS_OK;
}

/* What sets a ring apart from a straight sheet goes as its width over its radius, and each level resolves it
 * about ten times better. Once the width is the larger, it is no longer small or smooth. */
static int ring_level_for(const ics_sheets *sheets, double accuracy)
{
    double curvature = 0;
    for (int s = 0; s < sheets->count && sheets->ring; s++)
        curvature = ics_max(curvature, sheets->sheets[s].width / sheets->sheets[s].centre.y);
    if (curvature > 1)
        return ICS_LEVELS;
    const double excess = 8e-5 * curvature / (accuracy / 10) * ics_max(1, 5e-4 / accuracy);
    return (int)ics_max(sheets->count > FEW_SHEETS ? 0 : FEW_SHEETS_LEVEL, ceil(log10(excess + 1e-9)));
}

ics_code ics_strip_create(const ics_setting *setting, ics_field **created)
{
    ics_work *work = setting->work;
    const double tolerance = setting->c->solver.tolerance, accuracy = tolerance / 2;
    strip_plan *plan = ICS_NEW(&work->arena, strip_plan, 1);
    if (!plan)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_sheets_build(setting, tolerance, &plan->sheets));
    const bool few = plan->sheets.count <= FEW_SHEETS;
    ICS_TRY(ics_piles_build(&plan->sheets, few ? 0 : accuracy, &work->arena, &plan->piles));
    ICS_TRY(ics_tree_build(&plan->piles, &work->arena, &plan->tree));
    ICS_TRY(ics_pair_piles(&plan->tree, accuracy, work, &plan->pairing));
    ICS_TRY(ics_near_plan(&plan->piles, &plan->pairing.near, accuracy, few ? FEW_SHEETS_LEVEL : 0, work,
                          &plan->near));
    if (!plan->pairing.all_near)
        ICS_TRY(ics_far_build(&plan->tree, &plan->pairing, accuracy, work, &plan->far));
    ICS_TRY(order_visits(plan, &work->arena));
    const ics_ladder none = {&plan->near, ring_level_for(&plan->sheets, accuracy), .top = -1};
    return create_level(setting, plan, &none, created);
}
