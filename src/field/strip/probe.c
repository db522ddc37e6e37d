#include "field/strip/probe.h"

#include "base/numeric.h"
#include "base/parallel.h"

void ics_add_source_field(const ics_ladder *ladder, int level, int source, const float *currents,
                          ics_points points, const ics_kernels *kernels, float *block, double *bx, double *by)
{
    const ics_piles *piles = ladder->near->piles;
    const ics_placed_tape *sheet = &piles->sources[source];
    const ics_rung *rung = &ladder->rungs[level];
    double u[ICS_PROBE_BATCH], v[ICS_PROBE_BATCH];
    for (size_t i = 0; i < ICS_PROBE_BATCH; i++) {
        const size_t point = i < points.count ? i : 0;
        const ics_vector offset = ics_minus((ics_vector){points.x[point], points.y[point]}, sheet->centre);
        u[i] = ics_along(sheet->along, offset);
        v[i] = ics_across(sheet->along, offset);
    }
    const ics_sheet_view view = ics_view_of(sheet, piles->sheets->ring, &rung->panels,
                                            (ics_points){u, v, ICS_PROBE_BATCH}, (ics_vector){1, 0});
    _Alignas(64) float sums[2 * ICS_PROBE_BATCH];
    kernels->sheet_block(&view, block);
    kernels->block_sum(&(ics_block_sum){2 * ICS_PROBE_BATCH, rung->panels.nodes, ladder->current_length,
                                        block, &(ics_block_term){0, source}, .count = 1},
                       currents + rung->currents_at, sums);
    for (size_t i = 0; i < points.count; i++) {
        bx[i] += sums[i];
        by[i] += sums[ICS_PROBE_BATCH + i];
    }
}

/* Beyond LUMP_WIDTHS of its width, a sheet is its current lumped at LUMP_POINTS, to about 1e-7. */
enum { LUMP_POINTS = 6, LUMP_WIDTHS = 3 };

typedef struct {
    const ics_ladder *ladder;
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
    const size_t first = batch * ICS_PROBE_BATCH,
                 count = ics_min_size(ICS_PROBE_BATCH, job->points.count - first), n = job->panels->nodes;
    float *block = job->scratch + 2 * ICS_PROBE_BATCH * n * (size_t)thread;
    int summed = 0;
    for (int source = 0; source < job->sheets->count; source++) {
        const ics_placed_tape *sheet = &job->sheets->sheets[source];
        if (!is_near(job, first, count, sheet))
            continue;
        add_lumps(job, first, count, summed, source);
        summed = source + 1;
        ics_add_source_field(job->ladder, job->ladder->top, source, job->currents,
                             (ics_points){job->points.x + first, job->points.y + first, count}, job->kernels,
                             block, job->bx + first, job->by + first);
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
        const float *currents = job->currents + (s + 1) * job->ladder->current_length - n;
        for (size_t i = 0; i < n; i++)
            for (size_t k = 0; k < LUMP_POINTS; k++)
                job->lumps[s * LUMP_POINTS + k] +=
                    job->panels->weight[i] * sheet->width / 2 * currents[i] * basis[i][k];
    }
    return true;
}

ics_code ics_sheets_field(const ics_ladder *ladder, const float *currents, ics_points points, ics_work *work,
                          double *bx, double *by)
{
    const ics_panels *panels = &ladder->rungs[ladder->top].panels;
    probe_job job = {
        ladder,
        ladder->near->piles->sheets,
        panels,
        currents,
        points,
        work->kernels,
        ICS_NEW(&work->arena, float, 2 * ICS_PROBE_BATCH * panels->nodes * (size_t)work->threads),
        bx,
        .by = by};
    if (!lump_sheets(&job, &work->arena))
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (points.count + ICS_PROBE_BATCH - 1) / ICS_PROBE_BATCH, probe_batch,
                     &job);
    return ICS_OK;
}
