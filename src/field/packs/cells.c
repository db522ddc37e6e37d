#include "field/packs/cells.h"

#include "base/numeric.h"

#include <assert.h>

/* Lays the cells from `first` up to `past` between two steps, each with the same demand. */
static void cut_evenly(const ics_bends *bends, int start, int end, int first, int past, ics_cell *cells)
{
    const double *demand = bends->demand;
    double from = (double)start / bends->steps;
    for (int k = first, step = start; k < past; k++) {
        const double wanted =
            demand[start] + (demand[end] - demand[start]) * (k + 1 - first) / (past - first);
        while (step + 1 < end && demand[step + 1] < wanted)
            step++;
        const double within_step = (wanted - demand[step]) / (demand[step + 1] - demand[step]),
                     to = (step + within_step) / bends->steps;
        cells[k] = (ics_cell){from, to, k};
        from = to;
    }
}

/* Gauss's rule is poor across a joint, so the nearest border of a cell is moved onto each. */
bool ics_cut_path(const ics_bends *bends, int stations, ics_arena *arena, ics_round *loop)
{
    assert(bends->demand);
    *loop = (ics_round){ICS_NEW(arena, ics_cell, stations), stations};
    if (!loop->cells)
        return false;
    int start = 0, first = 0;
    for (const int *joint = bends->joints; joint < bends->joints + bends->joint_count; joint++) {
        const int border = (int)lround(stations * bends->demand[*joint] / bends->demand[bends->steps]);
        if (border <= first || border >= stations)
            continue;
        cut_evenly(bends, start, *joint, first, border, loop->cells);
        start = *joint;
        first = border;
    }
    cut_evenly(bends, start, bends->steps, first, stations, loop->cells);
    return true;
}

/* Where the k-th cell of the first quarter starts. Half of them are on the straight, if there is one. */
static double racetrack_edge(double straight, double fading, int stations, int k)
{
    const int half = stations / 2;
    if (!(straight > 0))
        return (1 + (double)k / stations) / 8;
    if (k >= half)
        return (double)k / half / 8;
    const double growth = log1p(straight / fading);
    return (1 - expm1(growth * (half - k) / half) / expm1(growth)) / 8;
}

bool ics_cut_racetrack(double straight, double fading, int stations, ics_arena *arena, ics_round *loop)
{
    *loop = (ics_round){ICS_NEW(arena, ics_cell, 4 * stations), 4 * stations};
    if (!loop->cells)
        return false;
    for (int k = 0; k < stations; k++) {
        const double from = racetrack_edge(straight, fading, stations, k),
                     to = racetrack_edge(straight, fading, stations, k + 1);
        loop->cells[k] = (ics_cell){from, to, k};
        loop->cells[2 * stations - 1 - k] = (ics_cell){0.5 - to, 0.5 - from, k};
        loop->cells[2 * stations + k] = (ics_cell){0.5 + from, 0.5 + to, k};
        loop->cells[4 * stations - 1 - k] = (ics_cell){1 - to, 1 - from, k};
    }
    return true;
}

bool ics_mirror_loop(const ics_round *loop, ics_arena *arena, ics_round *image)
{
    *image = (ics_round){ICS_NEW(arena, ics_cell, loop->count), loop->count};
    for (int k = 0; image->cells && k < loop->count; k++) {
        const ics_cell *cell = &loop->cells[loop->count - 1 - k];
        image->cells[k] = (ics_cell){1 - cell->to, 1 - cell->from, cell->station};
    }
    return image->cells;
}
