#include "field/fast_sum/far.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ORDER = 16 };

/* A cluster's Chebyshev points. They stand for its members: a leaf's sheet points, or its children's grids.
 */
typedef struct ics_grid {
    int nx, ny;
    size_t at;
    size_t members, member_count;
    double *basis; /* for each member, nx and then ny Lagrange values */
} grid;

typedef struct {
    ics_far *far;
    int first; /* cluster of the depth in hand */
} level_job;

static size_t grid_size(const grid *of)
{
    return (size_t)of->nx * (size_t)of->ny;
}

/* The points that a side needs, when a pole may be as close as the gap. */
static int order_for(double side, double gap, double accuracy)
{
    const double reach = 2 * gap / side;
    return (int)ics_clamp(ceil(-log(accuracy) / log(reach + sqrt(reach * reach + 1))), 1, MOST_ORDER);
}

static void chebyshev_points(int n, double *points)
{
    for (int i = 0; i < n; i++)
        points[i] = cos(ICS_PI * (i + 0.5) / n);
}

static void place_points(void *data, size_t cluster, int thread)
{
    (void)thread;
    const ics_far *far = data;
    const ics_cluster *own = &far->tree->clusters[cluster];
    const grid *g = &far->grids[cluster];
    const ics_vector sides = ics_box_sides(own->box);
    double xs[MOST_ORDER] = {0}, ys[MOST_ORDER] = {0};
    chebyshev_points(g->nx, xs);
    chebyshev_points(g->ny, ys);
    for (size_t k = 0; k < grid_size(g); k++) {
        far->x[g->at + k] = own->box.low.x + sides.x * (1 + xs[k / (size_t)g->ny]) / 2;
        far->y[g->at + k] = own->box.low.y + sides.y * (1 + ys[k % (size_t)g->ny]) / 2;
    }
    const ics_piles *piles = far->tree->piles;
    for (int place = own->begin; place < own->end && !own->children; place++) {
        const int *members = piles->members + ics_pile_root(piles, far->tree->order[place])->first;
        for (size_t point = far->starts[place], k = 0; point < far->starts[place + 1]; point++, k++) {
            const ics_placed_tape *sheet = &piles->sources[members[k / ICS_FAR_POINTS]];
            const ics_vector at = ics_on_tape(sheet, sheet->width / 2 * far->nodes[k % ICS_FAR_POINTS], 0);
            far->x[point] = at.x;
            far->y[point] = at.y;
        }
    }
}

static void fill_basis(void *data, size_t cluster, int thread)
{
    (void)thread;
    const ics_far *far = data;
    const ics_box box = far->tree->clusters[cluster].box;
    const ics_vector sides = ics_box_sides(box);
    const grid *g = &far->grids[cluster];
    double xs[MOST_ORDER], ys[MOST_ORDER], *basis = g->basis;
    chebyshev_points(g->nx, xs);
    chebyshev_points(g->ny, ys);
    for (size_t k = g->members; k < g->members + g->member_count; k++, basis += g->nx + g->ny) {
        ics_lagrange(g->nx, xs, 2 * (far->x[k] - box.low.x) / sides.x - 1, basis);
        ics_lagrange(g->ny, ys, 2 * (far->y[k] - box.low.y) / sides.y - 1, basis + g->nx);
    }
}

/* Returns the number of points in all. */
static size_t lay_out_grids(ics_far *far, double accuracy)
{
    const ics_tree *tree = far->tree;
    size_t points = far->starts[0] = 0;
    for (int place = 0; place < tree->piles->count; place++)
        far->starts[place + 1] = points +=
            (size_t)ics_pile_root(tree->piles, tree->order[place])->count * ICS_FAR_POINTS;
    for (int c = 0; c < tree->count; c++) {
        const ics_vector sides = ics_box_sides(tree->clusters[c].box);
        const double gap = ICS_DISTANT_GAP * ics_max(sides.x, sides.y);
        far->grids[c] =
            (grid){order_for(sides.x, gap, accuracy), order_for(sides.y, gap, accuracy), .at = points};
        points += grid_size(&far->grids[c]);
    }
    for (int c = 0; c < tree->count; c++) {
        const ics_cluster *own = &tree->clusters[c];
        grid *g = &far->grids[c];
        const grid *children = &far->grids[own->children];
        g->members = own->children ? children->at : far->starts[own->begin];
        g->member_count = own->children ? grid_size(children) + grid_size(children + 1)
                                        : far->starts[own->end] - far->starts[own->begin];
        g->basis = ICS_NEW(&far->work->arena, double, g->member_count *(size_t)(g->nx + g->ny));
    }
    return points;
}

ics_code ics_far_build(const ics_tree *tree, const ics_pairing *pairing, double accuracy, ics_work *work,
                       ics_far *far)
{
    *far = (ics_far){.tree = tree,
                     .pairing = pairing,
                     .work = work,
                     .grids = ICS_NEW(&work->arena, grid, tree->count),
                     .starts = ICS_NEW(&work->arena, size_t, tree->piles->count + 1)};
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    double weights[ICS_FAR_POINTS];
    ics_gauss_rule(ICS_FAR_POINTS, far->nodes, weights);
    const size_t points = lay_out_grids(far, accuracy);
    double **arrays[] = {&far->x, &far->y, &far->current, &far->bx, &far->by};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_NEW(&work->arena, double, points);
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (size_t)tree->count, place_points, far);
    ics_parallel_for(work->threads, (size_t)tree->count, fill_basis, far);
    return ICS_OK;
}

static void gather_currents(void *data, size_t index, int thread)
{
    (void)thread;
    const level_job *job = data;
    const grid *g = &job->far->grids[(size_t)job->first + index];
    double *restrict onto = memset(job->far->current + g->at, 0, grid_size(g) * sizeof *onto);
    const double *basis = g->basis;
    for (size_t k = 0; k < g->member_count; k++, basis += g->nx + g->ny)
        for (int i = 0; i < g->nx; i++) {
            const double share = job->far->current[g->members + k] * basis[i];
            for (int j = 0; j < g->ny; j++)
                onto[i * g->ny + j] += share * basis[g->nx + j];
        }
}

static void spread_field(void *data, size_t index, int thread)
{
    (void)thread;
    const level_job *job = data;
    const ics_far *far = job->far;
    const grid *g = &far->grids[(size_t)job->first + index];
    const double *basis = g->basis, *bx = far->bx + g->at, *by = far->by + g->at;
    if (!far->tree->clusters[(size_t)job->first + index].solved)
        return;
    for (size_t k = g->members; k < g->members + g->member_count; k++, basis += g->nx + g->ny) {
        ics_vector sum = {0, 0};
        for (int i = 0; i < g->nx; i++) {
            ics_vector row = {0, 0};
            for (int j = 0; j < g->ny; j++) {
                row.x += basis[g->nx + j] * bx[i * g->ny + j];
                row.y += basis[g->nx + j] * by[i * g->ny + j];
            }
            sum = (ics_vector){sum.x + basis[i] * row.x, sum.y + basis[i] * row.y};
        }
        far->bx[k] += sum.x;
        far->by[k] += sum.y;
    }
}

static void add_field(const ics_far *far, size_t at, size_t count, size_t from, size_t sources)
{
    const ics_kernels *kernels = far->work->kernels;
    (far->tree->piles->sheets->ring ? kernels->ring_sum : kernels->line_sum)(
        (ics_points){far->x + at, far->y + at, count}, (ics_points){far->x + from, far->y + from, sources},
        far->current + from, far->bx + at, far->by + at);
}

static void clear_field(const ics_far *far, size_t at, size_t count)
{
    memset(far->bx + at, 0, count * sizeof *far->bx);
    memset(far->by + at, 0, count * sizeof *far->by);
}

static void sum_at_cluster(void *data, size_t cluster, int thread)
{
    (void)thread;
    const ics_far *far = data;
    const ics_lists *distant = &far->pairing->distant, *apart = &far->pairing->apart;
    const ics_cluster *own = &far->tree->clusters[cluster];
    const grid *g = &far->grids[cluster];
    clear_field(far, g->at, grid_size(g));
    for (size_t i = distant->first[cluster]; i < distant->first[cluster + 1]; i++) {
        const grid *source = &far->grids[distant->items[i]];
        const bool fewer = source->member_count < grid_size(source);
        add_field(far, g->at, grid_size(g), fewer ? source->members : source->at,
                  fewer ? source->member_count : grid_size(source));
    }
    for (int place = own->begin; place < own->end && !own->children; place++) {
        const int pile = far->tree->order[place];
        const size_t *starts = far->starts;
        clear_field(far, starts[place], starts[place + 1] - starts[place]);
        for (size_t i = apart->first[pile]; i < apart->first[pile + 1]; i += 2)
            add_field(far, starts[place], ICS_FAR_POINTS, starts[apart->items[i]],
                      starts[apart->items[i + 1]] - starts[apart->items[i]]);
    }
}

/* Runs a task on the clusters of one depth, from `start` in the given direction, and returns where it ended.
 */
static int sweep_depth(ics_far *far, int start, int direction, ics_task *task)
{
    const ics_cluster *clusters = far->tree->clusters;
    int end = start;
    while (end >= 0 && end < far->tree->count && clusters[end].depth == clusters[start].depth)
        end += direction;
    level_job job = {far, direction > 0 ? start : end + 1};
    ics_parallel_for(far->work->threads, (size_t)abs(end - start), task, &job);
    return end;
}

void ics_far_apply(ics_far *far)
{
    /* The root is distant from nothing, so its grid is left out. */
    for (int c = far->tree->count - 1; c > 0;)
        c = sweep_depth(far, c, -1, gather_currents);
    ics_parallel_for(far->work->threads, (size_t)far->tree->count, sum_at_cluster, far);
    for (int c = 1; c < far->tree->count;)
        c = sweep_depth(far, c, 1, spread_field);
}
