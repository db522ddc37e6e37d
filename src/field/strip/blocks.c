#include "field/strip/blocks.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/sheets/slab.h"

#include <math.h>

ics_sheet_view ics_view_of(const ics_placed_tape *source, bool ring, const ics_panels *panels,
                           ics_points targets, ics_vector along)
{
    return (ics_sheet_view){.targets = targets,
                            .edges = panels->edges,
                            .panels = panels->count,
                            .half_width = source->width / 2,
                            .turn_cosine = ics_along(source->along, along),
                            .turn_sine = ics_across(source->along, along),
                            .ring = ring,
                            .radius = source->centre.y,
                            .cosine = source->along.x,
                            .sine = source->along.y};
}

typedef struct {
    const ics_placed_tape *sources;
    int (*pairs)[2];
    bool ring, potential;
    const ics_rung *rung;
    const ics_work *work;
    float *blocks;
    double *scratch;
} block_job;

/* Of sheets that lie straight above each other: the second half of the columns, from the first. */
static void mirror_columns(size_t nodes, size_t targets, float *block)
{
    for (size_t column = 0; column < nodes / 2; column++)
        for (size_t component = 0; component < 2; component++) {
            const float *restrict from = block + (2 * column + component) * targets,
                                  sign = component ? -1 : 1;
            float *restrict to = block + (2 * (nodes - 1 - column) + component) * targets;
            for (size_t i = 0; i < nodes; i++)
                to[i] = sign * from[nodes - 1 - i];
            for (size_t i = nodes; i < targets; i++)
                to[i] = sign * from[nodes + (i == nodes)];
        }
}

static void fill_block(void *data, size_t block, int thread)
{
    const block_job *job = data;
    const ics_panels *panels = &job->rung->panels;
    const ics_placed_tape *target = &job->sources[job->pairs[block][0]],
                          *source = &job->sources[job->pairs[block][1]];
    const size_t count = job->rung->targets;
    double *u = job->scratch + 2 * count * (size_t)thread, *v = u + count;
    ics_sheet_view view = ics_view_of(source, job->ring, panels, (ics_points){u, v, count}, target->along);
    const ics_vector offset = ics_minus(target->centre, source->centre);
    const double u0 = ics_along(source->along, offset), v0 = ics_across(source->along, offset);
    view.own = target == source;
    view.potential = job->potential;
    const double own_offset = ics_own_height(target->thickness),
                 edge = target->width / 2 - ics_edge_inset(target->thickness);
    for (size_t i = 0; i < count; i++) {
        const double s = i < panels->nodes    ? target->width / 2 * panels->position[i]
                         : i == panels->nodes ? -edge
                                              : edge;
        u[i] = u0 + s * view.turn_cosine;
        v[i] = view.own ? (i < panels->nodes ? own_offset : 0) : v0 + s * view.turn_sine;
    }
    const bool is_even = u0 == 0 && view.turn_sine == 0 && (!job->ring || view.sine == 0);
    float *weights = job->blocks + block * 2 * count * panels->nodes;
    view.panels /= is_even ? 2 : 1;
    if (ics_should_stop(job->work))
        return;
    job->work->kernels->sheet_block(&view, weights);
    if (is_even)
        mirror_columns(panels->nodes, count, weights);
}

/* Of the pairs that need the level `from` or a finer one. NULL when memory runs out. */
static float *make_blocks(const ics_ladder *ladder, const ics_rung *rung, const ics_pair_set *set, int from,
                          ics_work *work)
{
    const ics_near *near = ladder->near;
    const size_t rows = 2 * rung->targets, count = (size_t)(set->first[ICS_LEVELS] - set->first[from]);
    block_job job = {near->piles->sources,
                     set->pairs + set->first[from],
                     near->piles->sheets->ring && set == &near->exact,
                     ladder->potential,
                     rung,
                     work,
                     ICS_NEW(&work->arena, float, count *rows * rung->panels.nodes),
                     ICS_NEW(&work->arena, double, rows *(size_t)work->threads)};
    if (work->arena.failed)
        return NULL;
    ics_parallel_for(work->threads, count, fill_block, &job);
    return job.blocks;
}

static bool is_straightened(const ics_ladder *ladder, int level)
{
    return ladder->near->piles->sheets->ring && level > ladder->ring_level;
}

ics_code ics_ladder_climb(ics_ladder *ladder, ics_work *work)
{
    const ics_near *near = ladder->near;
    const int top = ++ladder->top;
    ics_rung *rung = &ladder->rungs[top];
    *rung = (ics_rung){.currents_at = ladder->current_length, .fields_at = ladder->field_length};
    if (!ics_panels_build(top, top ? &rung[-1].panels : NULL, &work->arena, &rung->panels))
        return ICS_OUT_OF_MEMORY;
    rung->targets = ics_round_up(rung->panels.nodes + 2, 8);
    ladder->current_length += rung->panels.nodes;
    ladder->field_length += 2 * rung->targets;
    if (!near->exact.first[top] && !is_straightened(ladder, top))
        ladder->lowest = top;
    if (!is_straightened(ladder, top))
        rung->exact = make_blocks(ladder, rung, &near->exact, top, work);
    else
        rung->straight = make_blocks(ladder, rung, &near->straight, top, work);
    if (is_straightened(ladder, top) && !is_straightened(ladder, top - 1))
        rung[-1].straight = make_blocks(ladder, rung - 1, &near->straight, top, work);
    return work->arena.failed ? ICS_OUT_OF_MEMORY : ics_should_stop(work) ? ICS_INTERRUPTED : ICS_OK;
}

void ics_ladder_restrict(const ics_ladder *ladder, float *currents)
{
    for (const ics_rung *rung = ladder->rungs + ladder->top; rung > ladder->rungs + ladder->lowest; rung--)
        ics_panels_restrict(&rung->panels, currents + rung->currents_at, currents + rung[-1].currents_at);
}

void ics_ladder_prolong(const ics_ladder *ladder, float *fields)
{
    for (const ics_rung *rung = ladder->rungs + ladder->lowest + 1; rung <= ladder->rungs + ladder->top;
         rung++)
        for (size_t component = 0; component < 2; component++) {
            const float *coarse = fields + rung[-1].fields_at + component * rung[-1].targets;
            float *fine = fields + rung->fields_at + component * rung->targets;
            ics_panels_add_prolonged(&rung->panels, coarse, fine);
            for (size_t edge = 0; edge < 2; edge++)
                fine[rung->panels.nodes + edge] += coarse[rung[-1].panels.nodes + edge];
        }
}

/* The terms whose levels are from `from` up to `past`, on one rung. */
static ics_block_sum terms_on(const ics_ladder *ladder, int level, bool straight, int target, int from,
                              int past)
{
    const ics_near *near = ladder->near;
    const ics_rung *rung = &ladder->rungs[level];
    const size_t *first = near->first[target];
    return (ics_block_sum){.rows = 2 * rung->targets,
                           .columns = rung->panels.nodes,
                           .stride = ladder->current_length,
                           .blocks = straight ? rung->straight : rung->exact,
                           .terms = near->terms + first[from],
                           .count = first[past] - first[from],
                           .renumbered = straight ? near->straight_of : NULL,
                           .first_block = (straight ? &near->straight : &near->exact)->first[from]};
}

void ics_ladder_sum(const ics_ladder *ladder, const ics_kernels *kernels, int target, const float *currents,
                    float *fields, float *spare, bool together)
{
    for (int level = ladder->lowest; level <= ladder->top; level++) {
        const ics_rung *rung = &ladder->rungs[level];
        const bool straight = is_straightened(ladder, level),
                   last_curved = !straight && level < ladder->top && is_straightened(ladder, level + 1);
        ics_block_sum sum = terms_on(ladder, level, straight, target, level,
                                     level == ladder->top || last_curved ? ICS_LEVELS : level + 1);
        sum.source_step = together ? (size_t)ladder->near->piles->source_count * ladder->current_length : 0;
        sum.sum_step = together ? (size_t)ladder->near->piles->source_count * ladder->field_length : 0;
        kernels->block_sum(&sum, currents + rung->currents_at, fields + rung->fields_at);
        if (!last_curved)
            continue;
        sum = terms_on(ladder, level, true, target, level + 1, ICS_LEVELS);
        kernels->block_sum(&sum, currents + rung->currents_at, spare);
        for (size_t i = 0; i < sum.rows; i++)
            fields[rung->fields_at + i] -= spare[i];
    }
}
