#include "solve/drive/coupling/turns.h"

#include "base/keyset.h"
#include "base/numeric.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* The last few turns of a row screen the rest, so the current changes there as the logarithm of the distance
 * from a point this many turns beyond the end. */
static const double END_OFFSET = 0.5;

/* The weight of even spacing beside that logarithm. */
static const double EVEN_WEIGHT = 2;

typedef struct {
    int kind, strand;
    double height;
} ranked;

typedef struct {
    const ics_device *device;
    const ics_symmetry *symmetry;
    ics_turns *turns;
    ranked *order;
} chooser;

static int by_kind_and_height(const void *one, const void *other)
{
    const ranked *a = one, *b = other;
    return a->kind != b->kind ? a->kind - b->kind : (a->height > b->height) - (a->height < b->height);
}

/* Strands of a kind lie straight above each other, and have one current and one law. */
static void rank_strands(chooser *self, ics_arena *arena)
{
    const ics_device *device = self->device;
    ics_keyset kinds = {.arena = arena, .words = 8};
    for (int s = 0; s < device->strands; s++) {
        const ics_placed_tape *tape = &device->tapes[s];
        const ics_circuit *circuit = ics_circuit_of(device, s);
        const bool own_current = device->ring || ics_conductor_of(device, s)->parallel;
        int64_t key[8] = {llrint(ics_along(tape->along, tape->centre) * 0x1p30 / tape->width),
                          circuit->medium, own_current ? device->strand[s].circuit : -1 - circuit->conductor};
        memcpy(
            key + 3,
            (double[]){tape->along.x, tape->along.y, tape->width, tape->thickness, device->strand[s].scale},
            5 * sizeof *key);
        self->order[s] = (ranked){ics_keyset_number(&kinds, key), s, ics_across(tape->along, tape->centre)};
    }
    qsort(self->order, (size_t)device->strands, sizeof *self->order, by_kind_and_height);
}

static bool is_solved(const chooser *self, int at)
{
    const int strand = self->order[at].strand;
    return self->symmetry->strand[self->symmetry->images[strand].solved] == strand;
}

/* Whether the strand at `at` carries on an even row that began at `first`. */
static bool continues(const chooser *self, int first, int at)
{
    const ranked *order = self->order;
    if (at == self->device->strands || order[at].kind != order[first].kind ||
        is_solved(self, at) != is_solved(self, first))
        return false;
    const double step = order[first + 1].height - order[first].height;
    return fabs(order[at].height - order[at - 1].height - step) < 1e-6 * step;
}

/* Whether the strand at `at` is next to a row's end, and of its kind. */
static bool runs_on(const chooser *self, int at, int first, int count)
{
    const ranked *order = self->order;
    return count > 1 && at >= 0 && at < self->device->strands && order[at].kind == order[first].kind &&
           !is_solved(self, at) &&
           fabs(order[at].height - order[at < first ? first : at - 1].height) <
               1.5 * (order[first + 1].height - order[first].height);
}

/* A row that runs on into its mirror image has no end there, and is laid out as half of a longer one. */
static void place_row(const chooser *self, int first, int count)
{
    const int before = runs_on(self, first - 1, first, count) ? count : 0,
              after = runs_on(self, first + count, first, count) ? count : 0;
    const double last = before + count + after - 1;
    for (int i = 0; i < count; i++) {
        const double at = before + i;
        self->turns->places[self->order[first + i].strand] =
            log((at + END_OFFSET) / (last - at + END_OFFSET)) + EVEN_WEIGHT * at / ics_max(last, 1);
    }
}

/* Keeps the strand at `at` in a row, and blends those since the one at `before`, which was the last kept. */
static void keep_strand(ics_turns *turns, const ranked *order, int before, int at)
{
    assert(before < at);
    turns->rows[turns->count] = turns->row_count;
    turns->strands[turns->count] = order[at].strand;
    for (int i = before + 1; i < at; i++)
        turns->blends[order[i].strand] =
            (ics_blend){{turns->count - 1, turns->count}, (double)(i - before) / (at - before), false};
    turns->blends[order[at].strand] = (ics_blend){{turns->count, turns->count}, 0, false};
    turns->count++;
}

/* The kept strands are evenly spaced in `places`, as nearly as whole strands allow. */
static void keep_in_row(const chooser *self, int first, int count, double per_row)
{
    ics_turns *turns = self->turns;
    const ranked *order = self->order + first;
    place_row(self, first, count);
    const bool keeps_all = count < 1.3 * per_row,
               is_half = runs_on(self, first - 1, first, count) || runs_on(self, first + count, first, count);
    const int steps = (int)lround((per_row - 1) * (is_half ? 0.75 : 1));
    const double start = turns->places[order[0].strand], end = turns->places[order[count - 1].strand];
    int before = -1;
    for (int at = 0, step = 0; at < count; at++) {
        bool is_kept = keeps_all || at == count - 1;
        if (!is_kept) {
            const double halfway =
                (turns->places[order[at].strand] + turns->places[order[at + 1].strand]) / 2;
            for (; start + (end - start) * step / steps < halfway; step++)
                is_kept = true;
        }
        if (is_kept) {
            keep_strand(turns, order, before, at);
            before = at;
        }
    }
    turns->row_count++;
}

static void find_runs(const chooser *self)
{
    ics_turns *turns = self->turns;
    for (int first = 0, end; first < self->device->strands; first = end) {
        const ics_blend *blend = &turns->blends[self->order[first].strand];
        for (end = first + 1; blend->kept[0] != blend->kept[1] && continues(self, first, end); end++) {
            const ics_blend *next = &turns->blends[self->order[end].strand];
            if (next->kept[0] != blend->kept[0] || next->kept[1] != blend->kept[1] ||
                next->reversed != blend->reversed)
                break;
        }
        turns->runs[turns->run_count++] =
            (ics_run){self->order[first].strand, self->order[end - 1].strand, end - first};
    }
}

ics_code ics_choose_turns(const ics_device *device, const ics_symmetry *symmetry, double per_row,
                          const double *row_factors, ics_arena *arena, ics_turns *turns)
{
    const int strands = device->strands;
    *turns = (ics_turns){.strands = ICS_NEW(arena, int, strands),
                         .lengths = ICS_ZEROED(arena, double, strands),
                         .rows = ICS_NEW(arena, int, strands),
                         .blends = ICS_NEW(arena, ics_blend, strands),
                         .runs = ICS_NEW(arena, ics_run, strands),
                         .places = ICS_NEW(arena, double, strands)};
    chooser self = {device, symmetry, turns, ICS_NEW(arena, ranked, strands)};
    if (!arena->failed)
        rank_strands(&self, arena);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int first = 0, end; first < strands; first = end) {
        for (end = first + 1; continues(&self, first, end);)
            end++;
        if (is_solved(&self, first))
            keep_in_row(&self, first, end - first, per_row * row_factors[turns->row_count]);
    }
    for (int s = 0; s < strands; s++) {
        ics_blend *blend = &turns->blends[s];
        const int original = symmetry->strand[symmetry->images[s].solved];
        *blend = turns->blends[original];
        turns->places[s] = turns->places[original];
        blend->reversed = symmetry->images[s].reversed;
        turns->lengths[blend->kept[0]] += (1 - blend->share) * device->strand[s].length;
        turns->lengths[blend->kept[1]] += blend->share * device->strand[s].length;
    }
    find_runs(&self);
    return ICS_OK;
}
