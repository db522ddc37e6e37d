#include "field/strip/map.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/strip/probe.h"

#include <math.h>

/* The points are halved into tiles. Sources that are at least a tile's side away are summed on a grid of
 * Chebyshev points, and the others at each batch of points. */
enum { TILE_POINTS = 128, ORDER = 4, GRID = ORDER * ORDER };

/* A source's panels are at most this many times as long as its distance, and from this many widths away it is
 * lumped. */
static const double PANEL_REACH = 1.5, LUMP_WIDTHS = 0.8;

typedef struct {
    size_t first, count;
} tile;

typedef struct {
    ics_ladder ladder;
    const float *currents;
    const ics_work *work;
    double *x, *y, *bx, *by; /* in the order of the tiles */
    size_t *origins;
    tile *tiles;
    size_t tile_count, tile_room;
    float *blocks;
    int *near; /* room for every bundle, for each thread */
} map_job;

/* Where a field is being summed. */
typedef struct {
    const map_job *job;
    ics_points points;
    ics_box box;
    double *bx, *by;
    float *block;
    int *near, near_count; /* NULL where every source is summed here */
} summing;

static ics_box box_of(const map_job *job, tile of)
{
    ics_box box = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (size_t i = of.first; i < of.first + of.count; i++)
        box = (ics_box){{ics_min(box.low.x, job->x[i]), ics_min(box.low.y, job->y[i])},
                        {ics_max(box.high.x, job->x[i]), ics_max(box.high.y, job->y[i])}};
    return box;
}

/* Puts the points of the lower half of the longer side first, and returns their count. */
static size_t halve(const map_job *job, tile of)
{
    const ics_box box = box_of(job, of);
    const bool by_x = box.high.x - box.low.x > box.high.y - box.low.y;
    const double middle = by_x ? (box.low.x + box.high.x) / 2 : (box.low.y + box.high.y) / 2;
    size_t low = of.first;
    for (size_t i = of.first; i < of.first + of.count; i++) {
        const double x = job->x[i], y = job->y[i];
        const size_t origin = job->origins[i];
        if ((by_x ? x : y) >= middle)
            continue;
        job->x[i] = job->x[low];
        job->y[i] = job->y[low];
        job->origins[i] = job->origins[low];
        job->x[low] = x;
        job->y[low] = y;
        job->origins[low++] = origin;
    }
    return low > of.first ? low - of.first : of.count / 2;
}

static void cut_tiles(map_job *job, tile of, ics_arena *arena)
{
    if (of.count > TILE_POINTS) {
        const size_t lower = halve(job, of);
        cut_tiles(job, (tile){of.first, lower}, arena);
        cut_tiles(job, (tile){of.first + lower, of.count - lower}, arena);
        return;
    }
    job->tiles = ics_arena_grow(arena, job->tiles, job->tile_count, &job->tile_room, sizeof *job->tiles);
    if (!arena->failed)
        job->tiles[job->tile_count++] = of;
}

/* As line currents at three Gauss points across the whole sheet. */
static void add_lumps(const summing *at, int source)
{
    const ics_ladder *ladder = &at->job->ladder;
    const ics_placed_tape *sheet = &ladder->near->piles->sources[source];
    const ics_panels *panels = &ladder->rungs[0].panels;
    const float *currents = at->job->currents + (size_t)source * ladder->current_length;
    double moments[3] = {0}, x[3], y[3];
    for (size_t i = 0; i < panels->nodes; i++) {
        const double current = sheet->width / 2 * panels->weight[i] * currents[i],
                     t = panels->position[i] / ICS_PANEL_NODE;
        moments[0] += current;
        moments[1] += current * t;
        moments[2] += current * t * t;
    }
    for (int k = 0; k < 3; k++) {
        const ics_vector place = ics_on_tape(sheet, (k - 1) * ICS_PANEL_NODE * sheet->width / 2, 0);
        x[k] = place.x;
        y[k] = place.y;
    }
    const ics_kernels *kernels = at->job->work->kernels;
    (ladder->near->piles->sheets->ring ? kernels->ring_sum : kernels->line_sum)(
        at->points, (ics_points){x, y, 3},
        (double[]){(moments[2] - moments[1]) / 2, moments[0] - moments[2], (moments[2] + moments[1]) / 2},
        at->bx, at->by);
}

static void add_source(const summing *at, int source)
{
    const ics_ladder *ladder = &at->job->ladder;
    const ics_placed_tape *sheet = &ladder->near->piles->sources[source];
    const double reach = PANEL_REACH * ics_box_gap(at->box, ics_tape_box(sheet)) / (sheet->width / 2);
    if (reach > 2 * PANEL_REACH * LUMP_WIDTHS) {
        add_lumps(at, source);
        return;
    }
    int level = 0;
    while (level < ladder->top && ics_panel_edge(level, ics_panel_count(level) / 2 + 1) > reach)
        level++;
    for (size_t i = 0; i < at->points.count; i += ICS_PROBE_BATCH)
        ics_add_source_field(ladder, level, source, at->job->currents,
                             (ics_points){at->points.x + i, at->points.y + i,
                                          ics_min_size(ICS_PROBE_BATCH, at->points.count - i)},
                             at->job->work->kernels, at->block, at->bx + i, at->by + i);
}

static void add_bundle(summing *at, int index)
{
    const ics_piles *piles = at->job->ladder.near->piles;
    const ics_bundle *bundle = &piles->bundles[index];
    const ics_vector sides = ics_box_sides(at->box);
    const double gap = ics_box_gap(at->box, ics_tape_box(&bundle->slab)), side = ics_max(sides.x, sides.y);
    const bool too_near = at->near && gap <= side;
    if (too_near && (!bundle->children || bundle->slab.thickness <= side)) {
        at->near[at->near_count++] = index;
    } else if (too_near || !ics_bundle_serves(bundle, gap)) {
        add_bundle(at, bundle->children);
        add_bundle(at, bundle->children + 1);
    } else {
        for (int m = bundle->first; m < bundle->first + bundle->count; m++)
            add_source(at, piles->members[m]);
    }
}

static void add_near(const summing *whole, tile of)
{
    const map_job *job = whole->job;
    if (of.count > ICS_PROBE_BATCH) {
        const size_t lower = halve(job, of);
        add_near(whole, (tile){of.first, lower});
        add_near(whole, (tile){of.first + lower, of.count - lower});
        return;
    }
    summing batch = {job,
                     {job->x + of.first, job->y + of.first, of.count},
                     box_of(job, of),
                     job->bx + of.first,
                     job->by + of.first,
                     .block = whole->block};
    for (int i = 0; i < whole->near_count; i++)
        add_bundle(&batch, whole->near[i]);
}

static void map_tile(void *data, size_t index, int thread)
{
    const map_job *job = data;
    const ics_piles *piles = job->ladder.near->piles;
    const tile of = job->tiles[index];
    double nodes[ORDER], x[GRID], y[GRID], bx[GRID] = {0}, by[GRID] = {0};
    summing grid = {job,
                    {x, y, GRID},
                    box_of(job, of),
                    bx,
                    by,
                    job->blocks + 2 * ICS_PROBE_BATCH * job->ladder.current_length * (size_t)thread,
                    job->near + (size_t)piles->roots[piles->count] * (size_t)thread,
                    0};
    const ics_vector low = grid.box.low, sides = ics_box_sides(grid.box);
    for (int i = 0; i < ORDER; i++)
        nodes[i] = (1 + cos(ICS_PI * (i + 0.5) / ORDER)) / 2;
    for (int k = 0; k < GRID; k++) {
        x[k] = low.x + sides.x * nodes[k / ORDER];
        y[k] = low.y + sides.y * nodes[k % ORDER];
    }
    for (int pile = 0; pile < piles->count && !ics_should_stop(job->work); pile++)
        add_bundle(&grid, piles->roots[pile]);
    add_near(&grid, of);
    for (size_t i = of.first; i < of.first + of.count; i++) {
        double across[ORDER], up[ORDER];
        ics_lagrange(ORDER, nodes, sides.x > 0 ? (job->x[i] - low.x) / sides.x : 0, across);
        ics_lagrange(ORDER, nodes, sides.y > 0 ? (job->y[i] - low.y) / sides.y : 0, up);
        for (int k = 0; k < GRID; k++) {
            job->bx[i] += across[k / ORDER] * up[k % ORDER] * bx[k];
            job->by[i] += across[k / ORDER] * up[k % ORDER] * by[k];
        }
    }
}

ics_code ics_sheets_map(const ics_ladder *ladder, float *currents, ics_points points, ics_work *work,
                        double *bx, double *by)
{
    const ics_piles *piles = ladder->near->piles;
    const size_t count = points.count, threads = (size_t)work->threads;
    ics_arena *arena = &work->arena;
    map_job job = {*ladder,
                   currents,
                   work,
                   ICS_NEW(arena, double, count),
                   ICS_NEW(arena, double, count),
                   ICS_ZEROED(arena, double, count),
                   ICS_ZEROED(arena, double, count),
                   ICS_NEW(arena, size_t, count),
                   .blocks = ICS_NEW(arena, float, 2 * ICS_PROBE_BATCH * ladder->current_length * threads),
                   .near = ICS_NEW(arena, int, (size_t)piles->roots[piles->count] * threads)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    job.ladder.lowest = 0;
    for (size_t sheet = 0; sheet < (size_t)piles->sheets->count; sheet++)
        ics_ladder_restrict(&job.ladder, currents + sheet * ladder->current_length);
    for (int pile = 0; pile < piles->count; pile++)
        ics_pile_gather(piles, pile, currents, ladder->current_length);
    memcpy(job.x, points.x, count * sizeof *job.x);
    memcpy(job.y, points.y, count * sizeof *job.y);
    for (size_t i = 0; i < count; i++)
        job.origins[i] = i;
    cut_tiles(&job, (tile){0, count}, arena);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, job.tile_count, map_tile, &job);
    for (size_t i = 0; i < count; i++) {
        bx[job.origins[i]] += job.bx[i];
        by[job.origins[i]] += job.by[i];
    }
    return ics_should_stop(work) ? ICS_INTERRUPTED : ICS_OK;
}
