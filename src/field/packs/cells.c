#include "field/packs/cells.h"

#include "base/numeric.h"

#include <assert.h>

/* Of a racetrack's quarter of an arc, and again of the half of a straight side that leads to it. */
static const double DEMAND_OF_EIGHTH = 2.4;

static double demand_of_bends(const ics_course *course, double place)
{
    const ics_bends *bends = course->bends;
    if (bends->demand) {
        const int step = (int)ics_min(place * bends->steps, bends->steps - 1);
        return bends->demand[step] +
               (place * bends->steps - step) * (bends->demand[step + 1] - bends->demand[step]);
    }
    if (8 * place >= 1 || !(course->straight > 0))
        return DEMAND_OF_EIGHTH * 8 * place;
    const double fadings = course->straight / course->fading;
    return DEMAND_OF_EIGHTH * (1 - log1p(fadings * (1 - 8 * place)) / log1p(fadings));
}

static double demand_at(const ics_course *course, double place)
{
    return demand_of_bends(course, place) + ics_approach_demand(course->approaches, place);
}

double ics_course_demand(const ics_course *course)
{
    if (course->bends->demand)
        return demand_at(course, 1);
    const double of_straight = demand_at(course, 0.125);
    return 2 * ics_max(of_straight, demand_at(course, 0.25) - of_straight);
}

/* Lays the cells from `first` up to `past` between two places, each with the same demand. */
static void cut_evenly(const ics_course *course, double start, double end, int first, int past,
                       ics_cell *cells)
{
    enum { BISECTIONS = 40 };
    const double at_start = demand_at(course, start), whole = demand_at(course, end) - at_start;
    for (int k = first; k < past; k++) {
        const double wanted = at_start + whole * (k + 1 - first) / (past - first),
                     from = k > first ? cells[k - 1].to : start;
        double low = from, high = end;
        for (int pass = 0; pass < BISECTIONS && k + 1 < past; pass++) {
            const double middle = (low + high) / 2;
            if (demand_at(course, middle) < wanted)
                low = middle;
            else
                high = middle;
        }
        cells[k] = (ics_cell){from, high, k};
    }
}

/* Gauss's rule is poor across a joint, so the nearest border of a cell is moved onto each. */
bool ics_cut_path(const ics_course *course, int stations, ics_arena *arena, ics_round *loop)
{
    const ics_bends *bends = course->bends;
    assert(bends->demand);
    *loop = (ics_round){ICS_NEW(arena, ics_cell, stations), stations};
    if (!loop->cells)
        return false;
    double start = 0;
    int first = 0;
    for (const int *joint = bends->joints; joint < bends->joints + bends->joint_count; joint++) {
        const double place = (double)*joint / bends->steps;
        const int border = (int)lround(stations * demand_at(course, place) / demand_at(course, 1));
        if (border <= first || border >= stations)
            continue;
        cut_evenly(course, start, place, first, border, loop->cells);
        start = place;
        first = border;
    }
    cut_evenly(course, start, 1, first, stations, loop->cells);
    return true;
}

bool ics_cut_racetrack(const ics_course *course, int stations, ics_arena *arena, ics_round *loop)
{
    *loop = (ics_round){ICS_NEW(arena, ics_cell, 4 * stations), 4 * stations};
    if (!loop->cells)
        return false;
    const int on_straight = course->straight > 0 ? stations / 2 : 0;
    cut_evenly(course, 0, 0.125, 0, on_straight, loop->cells);
    cut_evenly(course, 0.125, 0.25, on_straight, stations, loop->cells);
    for (int k = 0; k < stations; k++) {
        const double from = loop->cells[k].from, to = loop->cells[k].to;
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
