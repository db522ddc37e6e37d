#include "field/strip/near.h"

#include "base/keyset.h"
#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* Numbers the sheets by their size and direction. */
static int32_t *classify(const ics_sheets *sheets, ics_arena *arena)
{
    int32_t *kinds = ICS_NEW(arena, int32_t, sheets->count);
    ics_keyset seen = {.arena = arena, .words = 4};
    for (int i = 0; kinds && i < sheets->count; i++) {
        const ics_placed_tape *sheet = &sheets->sheets[i];
        int64_t key[4];
        memcpy(key, (double[]){sheet->along.x, sheet->along.y, sheet->width, sheet->thickness}, sizeof key);
        kinds[i] = ics_keyset_number(&seen, key);
    }
    return kinds;
}

ics_code ics_near_plan(const ics_sheets *sheets, const ics_lists *lists, ics_arena *arena, ics_near *near)
{
    const size_t terms = lists->first[sheets->solved_count];
    *near = (ics_near){sheets, lists->first, ICS_NEW(arena, ics_block_term, terms),
                       ics_arena_alloc(arena, terms, sizeof *near->pairs), 0};
    const int32_t *kinds = classify(sheets, arena);
    ics_keyset placings = {.arena = arena, .words = 4};
    for (int solved = 0; solved < sheets->solved_count && !arena->failed; solved++) {
        const int target = sheets->solved[solved];
        const double resolution = 0x1p32 / sheets->sheets[target].width;
        for (size_t i = lists->first[solved]; i < lists->first[solved + 1]; i++) {
            const int source = lists->items[i];
            const ics_vector offset = ics_minus(sheets->sheets[target].centre, sheets->sheets[source].centre);
            int64_t key[4] = {llrint(offset.x * resolution), llrint(offset.y * resolution),
                              (int64_t)kinds[target] << 32 | kinds[source]};
            if (sheets->ring)
                memcpy(&key[3], &sheets->sheets[source].centre.y, sizeof *key);
            near->terms[i] = (ics_block_term){ics_keyset_number(&placings, key), source};
            if (placings.count > near->block_count)
                memcpy(near->pairs[near->block_count++], (int[]){target, source}, sizeof *near->pairs);
        }
    }
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

size_t ics_near_targets(const ics_panels *panels)
{
    return ics_round_up(panels->nodes + 2, 8);
}

/* For targets in the source's own frame, whose field is wanted in a frame with the axis `along`. */
static ics_sheet_view view_of(const ics_sheets *sheets, int source, const ics_panels *panels,
                              ics_points targets, ics_vector along)
{
    const ics_placed_tape *sheet = &sheets->sheets[source];
    return (ics_sheet_view){.targets = targets,
                            .edges = panels->edges,
                            .panels = panels->count,
                            .half_width = sheet->width / 2,
                            .turn_cosine = ics_along(sheet->along, along),
                            .turn_sine = ics_across(sheet->along, along),
                            .ring = sheets->ring,
                            .radius = sheet->centre.y,
                            .cosine = sheet->along.x,
                            .sine = sheet->along.y};
}

typedef struct {
    const ics_near *near;
    const ics_panels *panels;
    const ics_work *work;
    float *blocks;
    double *scratch;
} block_job;

static void fill_block(void *data, size_t block, int thread)
{
    const block_job *job = data;
    const ics_sheets *sheets = job->near->sheets;
    const ics_panels *panels = job->panels;
    const ics_placed_tape *target = &sheets->sheets[job->near->pairs[block][0]],
                          *source = &sheets->sheets[job->near->pairs[block][1]];
    const size_t count = ics_near_targets(panels);
    double *u = job->scratch + 2 * count * (size_t)thread, *v = u + count;
    ics_sheet_view view =
        view_of(sheets, job->near->pairs[block][1], panels, (ics_points){u, v, count}, target->along);
    const ics_vector offset = ics_minus(target->centre, source->centre);
    const double u0 = ics_along(source->along, offset), v0 = ics_across(source->along, offset);
    /* Two points in a slab are a third of its thickness apart on average, so its own Bperp is, to first
     * order, a sheet's at that distance. */
    view.own = target == source;
    const double own_offset = target->thickness / 3;
    /* A sheet's field is infinite at its edge. That of a slab, at its edge, is the sheet's this far inside.
     */
    const double edge = target->width / 2 - target->thickness / (2 * M_E);
    for (size_t i = 0; i < count; i++) {
        const double s = i < panels->nodes    ? target->width / 2 * panels->position[i]
                         : i == panels->nodes ? -edge
                                              : edge;
        u[i] = u0 + s * view.turn_cosine;
        v[i] = view.own ? (i < panels->nodes ? own_offset : 0) : v0 + s * view.turn_sine;
    }
    if (!ics_should_stop(job->work))
        job->work->kernels->sheet_block(&view, job->blocks + block * 2 * count * panels->nodes);
}

float *ics_near_blocks(const ics_near *near, const ics_panels *panels, ics_work *work)
{
    const size_t rows = 2 * ics_near_targets(panels);
    block_job job = {near, panels, work,
                     ICS_NEW(&work->arena, float, near->block_count *rows * panels->nodes),
                     ICS_NEW(&work->arena, double, rows *(size_t)work->threads)};
    if (work->arena.failed)
        return NULL;
    ics_parallel_for(work->threads, near->block_count, fill_block, &job);
    return job.blocks;
}

/* Beyond LUMP_WIDTHS of its width, a sheet is its current lumped at LUMP_POINTS, to about 1e-7. */
enum { PROBE_BATCH = 8, LUMP_POINTS = 6, LUMP_WIDTHS = 3 };

typedef struct {
    const ics_sheets *sheets;
    const ics_panels *panels;
    const float *currents;
    ics_points points;
    const ics_kernels *kernels;
    float *scratch;
    double *bx, *by;
    double *lump_x, *lump_y, *lumps; /* of each sheet */
} probe_job;

static void add_lumps(const probe_job *job, size_t first, size_t count, int from, int to)
{
    const size_t at = (size_t)from * LUMP_POINTS;
    (job->sheets->ring ? job->kernels->ring_sum : job->kernels->line_sum)(
        (ics_points){job->points.x + first, job->points.y + first, count},
        (ics_points){job->lump_x + at, job->lump_y + at, (size_t)(to - from) * LUMP_POINTS}, job->lumps + at,
        job->bx + first, job->by + first);
}

static bool is_near(const probe_job *job, size_t first, size_t count, const ics_placed_tape *sheet)
{
    bool near = false;
    for (size_t i = first; i < first + count; i++) {
        const ics_vector offset = ics_minus((ics_vector){job->points.x[i], job->points.y[i]}, sheet->centre);
        near |= ics_along(offset, offset) < LUMP_WIDTHS * LUMP_WIDTHS * sheet->width * sheet->width;
    }
    return near;
}

static void probe_batch(void *data, size_t batch, int thread)
{
    const probe_job *job = data;
    const size_t first = batch * PROBE_BATCH, count = ics_min_size(PROBE_BATCH, job->points.count - first),
                 n = job->panels->nodes;
    float *block = job->scratch + 2 * PROBE_BATCH * n * (size_t)thread;
    int summed = 0;
    for (int source = 0; source < job->sheets->count; source++) {
        const ics_placed_tape *sheet = &job->sheets->sheets[source];
        if (!is_near(job, first, count, sheet))
            continue;
        add_lumps(job, first, count, summed, source);
        summed = source + 1;
        double u[PROBE_BATCH], v[PROBE_BATCH];
        for (size_t i = 0; i < PROBE_BATCH; i++) {
            const size_t point = first + (i < count ? i : 0);
            const ics_vector offset =
                ics_minus((ics_vector){job->points.x[point], job->points.y[point]}, sheet->centre);
            u[i] = ics_along(sheet->along, offset);
            v[i] = ics_across(sheet->along, offset);
        }
        const ics_sheet_view view =
            view_of(job->sheets, source, job->panels, (ics_points){u, v, PROBE_BATCH}, (ics_vector){1, 0});
        _Alignas(64) float sums[2 * PROBE_BATCH];
        job->kernels->sheet_block(&view, block);
        job->kernels->block_sum(
            &(ics_block_sum){2 * PROBE_BATCH, n, block, job->currents, &(ics_block_term){0, source}, 1},
            sums);
        for (size_t i = 0; i < count; i++) {
            job->bx[first + i] += sums[i];
            job->by[first + i] += sums[PROBE_BATCH + i];
        }
    }
    add_lumps(job, first, count, summed, job->sheets->count);
}

static bool lump_sheets(probe_job *job, ics_arena *arena)
{
    const size_t n = job->panels->nodes, total = (size_t)job->sheets->count * LUMP_POINTS;
    double nodes[LUMP_POINTS], weights[LUMP_POINTS],
        (*basis)[LUMP_POINTS] = ics_arena_alloc(arena, n, sizeof *basis);
    job->lump_x = ICS_NEW(arena, double, total);
    job->lump_y = ICS_NEW(arena, double, total);
    job->lumps = ICS_ZEROED(arena, double, total);
    if (arena->failed)
        return false;
    ics_gauss_rule(LUMP_POINTS, nodes, weights);
    for (size_t i = 0; i < n; i++)
        ics_lagrange(LUMP_POINTS, nodes, job->panels->position[i], basis[i]);
    for (size_t s = 0; s < (size_t)job->sheets->count; s++) {
        const ics_placed_tape *sheet = &job->sheets->sheets[s];
        for (size_t k = 0; k < LUMP_POINTS; k++) {
            const ics_vector at = ics_on_tape(sheet, sheet->width / 2 * nodes[k], 0);
            job->lump_x[s * LUMP_POINTS + k] = at.x;
            job->lump_y[s * LUMP_POINTS + k] = at.y;
        }
        for (size_t i = 0; i < n; i++)
            for (size_t k = 0; k < LUMP_POINTS; k++)
                job->lumps[s * LUMP_POINTS + k] +=
                    job->panels->weight[i] * sheet->width / 2 * job->currents[s * n + i] * basis[i][k];
    }
    return true;
}

ics_code ics_sheets_field(const ics_sheets *sheets, const ics_panels *panels, const float *currents,
                          ics_points points, ics_work *work, double *bx, double *by)
{
    probe_job job = {sheets,
                     panels,
                     currents,
                     points,
                     work->kernels,
                     ICS_NEW(&work->arena, float, 2 * PROBE_BATCH * panels->nodes * (size_t)work->threads),
                     bx,
                     .by = by};
    if (!lump_sheets(&job, &work->arena))
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (points.count + PROBE_BATCH - 1) / PROBE_BATCH, probe_batch, &job);
    return ICS_OK;
}
