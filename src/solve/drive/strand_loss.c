#include "solve/drive/strand_loss.h"

#include "base/numeric.h"

#include <assert.h>

/* The polynomial through the two kept strands on either side of a strand, or as many as its row has. */
static double curve_at(const ics_turns *turns, const double *of_kept, int strand)
{
    const int below = turns->blends[strand].kept[0], above = turns->blends[strand].kept[1];
    assert(above == below + 1 && turns->rows[above] == turns->rows[below]);
    const int row = turns->rows[below];
    const int first = below > 0 && turns->rows[below - 1] == row ? below - 1 : below,
              last = above + 1 < turns->count && turns->rows[above + 1] == row ? above + 1 : above;
    double sum = 0;
    for (int k = first; k <= last; k++) {
        double term = of_kept[k];
        for (int other = first; other <= last; other++) {
            const double place = turns->places[turns->strands[other]];
            if (other != k)
                term *= (turns->places[strand] - place) / (turns->places[turns->strands[k]] - place);
        }
        sum += term;
    }
    /* Where the loss falls steeply to nothing, a cubic can pass below zero. */
    return ics_max(sum, ics_min(of_kept[below], of_kept[above]) / 2);
}

/* Over the kept strands from `first` up to `end`. */
static double mean_depth(const ics_coupling *coupling, const double *cell_losses, size_t first, size_t end)
{
    double moment = 0, loss = 0;
    for (size_t cell = first * coupling->across; cell < end * coupling->across; cell++) {
        const double *edges = coupling->edges + cell % coupling->across,
                     own = coupling->turns.lengths[cell / coupling->across] * cell_losses[cell];
        moment += own * (1 - fabs(edges[0] + edges[1]) / 2);
        loss += own;
    }
    return moment / loss;
}

ics_code ics_sum_losses(const ics_coupling *coupling, const double *cell_losses, ics_drive_history *history)
{
    const ics_device *device = coupling->setting->device;
    const ics_turns *turns = &coupling->turns;
    ics_arena *arena = &coupling->setting->work->arena;
    double *of_kept = ICS_ZEROED(arena, double, turns->count);
    history->strand_loss = ICS_NEW(arena, double, device->strands);
    history->row_count = turns->row_count;
    history->bends = ICS_ZEROED(arena, ics_row_bend, turns->row_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t cell = 0; cell < coupling->cells; cell++)
        of_kept[cell / coupling->across] += cell_losses[cell];
    history->loss = 0;
    for (int s = 0; s < device->strands; s++) {
        const ics_blend *blend = &turns->blends[s];
        const double length = device->strand[s].length,
                     line = (1 - blend->share) * of_kept[blend->kept[0]] +
                            blend->share * of_kept[blend->kept[1]],
                     curve = blend->share > 0 ? curve_at(turns, of_kept, s) : line;
        history->strand_loss[s] = length * curve;
        history->loss += length * curve;
        ics_row_bend *bend = &history->bends[turns->rows[blend->kept[0]]];
        bend->largest = ics_max(bend->largest, length * fabs(curve - line));
        bend->sum += length * (curve - line);
    }
    size_t hottest = 0;
    for (size_t kept = 1; kept < (size_t)turns->count; kept++)
        if (history->strand_loss[turns->strands[kept]] > history->strand_loss[turns->strands[hottest]])
            hottest = kept;
    history->depth = mean_depth(coupling, cell_losses, 0, (size_t)turns->count);
    history->hottest_depth = mean_depth(coupling, cell_losses, hottest, hottest + 1);
    return ICS_OK;
}

double ics_hottest_loss(const ics_drive_history *history, int strands)
{
    double hottest = 0;
    for (int s = 0; s < strands; s++)
        hottest = ics_max(hottest, history->strand_loss[s]);
    return hottest;
}
