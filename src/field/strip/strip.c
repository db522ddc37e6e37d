#include "field/strip/strip.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/fast_sum/far.h"
#include "field/strip/near.h"

/* Gauss points through the thickness, at each level. */
static const int depth_points[] = {2, 4, 6, 8, 12, 16, 20, 26, 32};

/* What all the levels of a case share. */
typedef struct {
    ics_sheets sheets;
    ics_tree tree;
    ics_pairing pairing;
    ics_near near;
    ics_far far;
    int *visiting_order; /* of the solved sheets */
} strip_plan;

typedef struct {
    ics_field field;
    strip_plan *plan;
    int level;
    ics_panels panels;
    size_t targets;
    float *blocks;
    float *currents;                   /* per width, at every sheet's nodes */
    float *sums;                       /* a block's rows for each thread */
    double (*basis)[ICS_FAR_POINTS];   /* the far points' Lagrange values at each node and edge */
    const ics_vector *edge_background; /* at each solved sheet's two edges */
    double *edge_peaks;                /* of each solved sheet, squared */

    const double *j;
    ics_vector applied;
    double *bpar, *bperp;
} strip_field;

static void load_sheet(void *data, size_t sheet, int thread)
{
    (void)thread;
    const strip_field *self = data;
    const strip_plan *plan = self->plan;
    const ics_image image = plan->sheets.images[sheet];
    const size_t n = self->panels.nodes;
    const double *j = self->j + (size_t)image.solved * n,
                 thickness = plan->sheets.directions[sheet] * plan->sheets.sheets[sheet].thickness;
    float *currents = self->currents + sheet * n;
    for (size_t i = 0; i < n; i++) /* the offset keeps a quenched sheet clear of slow subnormals */
        currents[i] = (float)(thickness * j[image.reversed ? n - 1 - i : i] + 1e-20);
    if (plan->pairing.all_near)
        return;
    double lumped[ICS_FAR_POINTS] = {0};
    for (size_t i = 0; i < n; i++)
        for (int k = 0; k < ICS_FAR_POINTS; k++)
            lumped[k] += self->panels.weight[i] * currents[i] * self->basis[i][k];
    for (size_t k = 0; k < ICS_FAR_POINTS; k++)
        plan->far.current[ics_far_at(&plan->far, (int)sheet) + k] =
            lumped[k] * plan->sheets.sheets[sheet].width / 2;
}

static void add_far_field(const strip_field *self, int sheet, float *sums)
{
    const ics_far *far = &self->plan->far;
    const ics_vector along = self->plan->sheets.sheets[sheet].along;
    const double *bx = far->bx + ics_far_at(far, sheet), *by = far->by + ics_far_at(far, sheet);
    for (size_t i = 0; i < self->panels.nodes + 2; i++) {
        ics_vector b = {0, 0};
        for (int k = 0; k < ICS_FAR_POINTS; k++)
            b = (ics_vector){b.x + self->basis[i][k] * bx[k], b.y + self->basis[i][k] * by[k]};
        sums[i] += (float)ics_along(along, b);
        sums[self->targets + i] += (float)ics_across(along, b);
    }
}

static void sum_at_sheet(void *data, size_t visit, int thread)
{
    const strip_field *self = data;
    const strip_plan *plan = self->plan;
    const size_t solved = (size_t)plan->visiting_order[visit], n = self->panels.nodes,
                 *first = plan->near.first;
    const int sheet = plan->sheets.solved[solved];
    float *along = self->sums + 2 * self->targets * (size_t)thread, *across = along + self->targets;
    self->field.setting->work->kernels->block_sum(
        &(ics_block_sum){2 * self->targets, n, self->blocks, self->currents, plan->near.terms + first[solved],
                         first[solved + 1] - first[solved]},
        along);
    if (!plan->pairing.all_near)
        add_far_field(self, sheet, along);
    for (size_t i = 0; i < n + 2 && self->field.background; i++) {
        const ics_vector b =
            i < n ? self->field.background[solved * n + i] : self->edge_background[2 * solved + i - n];
        along[i] += (float)b.x;
        across[i] += (float)b.y;
    }
    const ics_vector t = plan->sheets.sheets[sheet].along,
                     applied = {ics_along(t, self->applied), ics_across(t, self->applied)};
    for (size_t i = 0; i < n; i++) {
        self->bpar[solved * n + i] = along[i] + applied.x;
        self->bperp[solved * n + i] = across[i] + applied.y;
    }
    const ics_vector left = {along[n] + applied.x, across[n] + applied.y},
                     right = {along[n + 1] + applied.x, across[n + 1] + applied.y};
    self->edge_peaks[solved] = ics_max(ics_along(left, left), ics_along(right, right));
}

static void load_currents(strip_field *self, const double *j)
{
    self->j = j;
    ics_parallel_for(self->field.setting->work->threads, (size_t)self->plan->sheets.count, load_sheet, self);
}

static ics_code apply(ics_field *field, const double *j, ics_vector applied, double *bpar, double *bperp)
{
    strip_field *self = (strip_field *)field;
    self->applied = applied;
    self->bpar = bpar;
    self->bperp = bperp;
    load_currents(self, j);
    if (!self->plan->pairing.all_near)
        ics_far_apply(&self->plan->far);
    ics_parallel_for(field->setting->work->threads, (size_t)self->plan->sheets.solved_count, sum_at_sheet,
                     self);
    field->edge_peak = 0;
    for (int solved = 0; solved < self->plan->sheets.solved_count; solved++)
        field->edge_peak = ics_max(field->edge_peak, self->edge_peaks[solved]);
    return ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                      double *by)
{
    strip_field *self = (strip_field *)field;
    load_currents(self, j);
    ics_fill_uniform(applied, points.count, bx, by);
    return ics_sheets_field(&self->plan->sheets, &self->panels, self->currents, points, field->setting->work,
                            bx, by);
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const strip_field *self = (const strip_field *)field;
    const ics_sheets *sheets = &self->plan->sheets;
    const size_t solved = node / self->panels.nodes, layers = (size_t)sheets->layers;
    const ics_placed_tape *sheet = &sheets->sheets[sheets->solved[solved]];
    return (ics_vector){sheet->width / 2 * self->panels.position[node % self->panels.nodes],
                        sheet->thickness * ((double)(solved % layers) - (double)(layers - 1) / 2)};
}

static void inherit(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    const strip_field *self = (const strip_field *)fine;
    ics_panels_refine(&((const strip_field *)coarse)->panels, from, &self->panels, to,
                      (size_t)self->plan->sheets.solved_count);
}

static void describe_nodes(strip_field *self)
{
    const strip_plan *plan = self->plan;
    const size_t n = self->panels.nodes;
    for (size_t solved = 0; solved < (size_t)plan->sheets.solved_count; solved++) {
        const ics_placed_tape *sheet = &plan->sheets.sheets[plan->sheets.solved[solved]];
        for (size_t i = 0; i < n; i++) {
            self->field.area[solved * n + i] = self->panels.weight[i] * sheet->width / 2 * sheet->thickness;
            self->field.spread[solved * n + i] = ICS_MU0 * sheet->thickness;
        }
    }
    for (size_t i = 0; i < n + 2 && !plan->pairing.all_near; i++)
        ics_lagrange(ICS_FAR_POINTS, plan->far.nodes,
                     i < n    ? self->panels.position[i]
                     : i == n ? -1
                              : 1,
                     self->basis[i]);
}

static ics_code refine(ics_field *field, ics_field **finer);

static ics_code create_level(const ics_setting *setting, strip_plan *plan, int level, ics_field **created)
{
    ics_arena *arena = &setting->work->arena;
    strip_field *self = ICS_ZEROED(arena, strip_field, 1);
    if (!self || !ics_panels_build(level, arena, &self->panels))
        return ICS_OUT_OF_MEMORY;
    ics_field *field = *created = &self->field;
    ICS_TRY(ics_field_init(field, setting, self->panels.nodes * (size_t)plan->sheets.layers));
    field->spread = ICS_NEW(arena, double, field->nodes);
    field->depth_points = depth_points[level];
    field->model_error = plan->sheets.thickness_error;
    field->apply = apply;
    field->probe = probe;
    field->locate = locate;
    field->refine = refine;
    field->inherit = inherit;
    self->plan = plan;
    self->level = level;
    self->targets = ics_near_targets(&self->panels);
    self->currents = ICS_NEW(arena, float, (size_t)plan->sheets.count * self->panels.nodes);
    self->sums = ICS_NEW(arena, float, 2 * self->targets * (size_t)setting->work->threads);
    self->basis = ics_arena_alloc(arena, self->targets, sizeof *self->basis);
    self->edge_peaks = ICS_NEW(arena, double, plan->sheets.solved_count);
    if (setting->background) {
        const size_t layers = (size_t)plan->sheets.layers;
        field->background = ics_background_across(setting->background, self->panels.position,
                                                  self->panels.nodes, layers, arena);
        self->edge_background =
            ics_background_across(setting->background, (double[]){-1, 1}, 2, layers, arena);
    }
    self->blocks = ics_near_blocks(&plan->near, &self->panels, setting->work);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    describe_nodes(self);
    return ics_should_stop(setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer)
{
    const strip_field *self = (strip_field *)field;
    if (self->level + 1 == ICS_COUNT(depth_points))
        return ICS_TOLERANCE_NOT_MET;
    return create_level(field->setting, self->plan, self->level + 1, finer);
}

/* The same turn of every pancake uses the same blocks, so they are visited together while those are in cache.
 */
static void order_visits(strip_plan *plan, const ics_device *device)
{
    const ics_sheets *sheets = &plan->sheets;
    for (int w = 0, first = 0, visit = 0; w < device->winding_count; w++, first = visit) {
        const int past = device->first_strands[w + 1] * sheets->layers,
                  per_pancake = (past - device->first_strands[w] * sheets->layers) /
                                (device->ring ? device->windings[w].coil->pancakes : 1);
        int end = first;
        while (end < sheets->solved_count && sheets->solved[end] < past)
            end++;
        for (int turn = first; turn < first + per_pancake && turn < end; turn++)
            for (int solved = turn; solved < end; solved += per_pancake)
                plan->visiting_order[visit++] = solved;
    }
}

ics_code ics_strip_create(const ics_setting *setting, ics_field **created)
{
    ics_work *work = setting->work;
    const double tolerance = setting->c->solver.tolerance, accuracy = tolerance / 2;
    strip_plan *plan = ICS_NEW(&work->arena, strip_plan, 1);
    if (!plan)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_sheets_build(setting, tolerance, &plan->sheets));
    ICS_TRY(ics_tree_build(&plan->sheets, &work->arena, &plan->tree));
    ICS_TRY(ics_pair_sheets(&plan->tree, accuracy, work, &plan->pairing));
    ICS_TRY(ics_near_plan(&plan->sheets, &plan->pairing.near, &work->arena, &plan->near));
    if (!plan->pairing.all_near)
        ICS_TRY(ics_far_build(&plan->tree, &plan->pairing, accuracy, work, &plan->far));
    if (!(plan->visiting_order = ICS_NEW(&work->arena, int, plan->sheets.solved_count)))
        return ICS_OUT_OF_MEMORY;
    order_visits(plan, setting->device);
    return create_level(setting, plan, 0, created);
}
