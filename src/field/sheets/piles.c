#include "field/sheets/piles.h"

#include "base/keyset.h"
#include "base/numeric.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_STAND_INS = 12 };

typedef struct {
    int pile, sheet;
    double height;
} ranked_sheet;

typedef struct {
    ics_piles *piles;
    ics_arena *arena;
    int stand_ins, bundle_count;
    double nodes[MOST_STAND_INS];
} builder;

static int by_pile_and_height(const void *one, const void *other)
{
    const ranked_sheet *a = one, *b = other;
    return a->pile != b->pile       ? a->pile - b->pile
           : a->height != b->height ? (a->height > b->height) - (a->height < b->height)
                                    : a->sheet - b->sheet;
}

static ranked_sheet *rank_sheets(const ics_sheets *sheets, bool piled, ics_arena *arena)
{
    ranked_sheet *ranked = ICS_NEW(arena, ranked_sheet, sheets->count);
    ics_keyset seen = {.arena = arena, .words = 6};
    bool in_order = true;
    for (int i = 0; ranked && i < sheets->count; i++) {
        const ics_placed_tape *sheet = &sheets->sheets[i];
        int64_t key[6] = {llrint(ics_along(sheet->along, sheet->centre) * 0x1p30 / sheet->width),
                          [5] = sheets->sections ? sheets->sections[i] : 0};
        memcpy(key + 1,
               (double[]){sheet->along.x + 0.0, sheet->along.y + 0.0, sheet->width, sheet->thickness},
               4 * sizeof *key);
        ranked[i] = (ranked_sheet){piled ? ics_keyset_number(&seen, key) : i, i,
                                   ics_across(sheet->along, sheet->centre)};
        in_order &= !i || by_pile_and_height(ranked + i - 1, ranked + i) < 0;
    }
    if (ranked && !in_order)
        qsort(ranked, (size_t)sheets->count, sizeof *ranked, by_pile_and_height);
    return ranked;
}

static ics_vector between(ics_vector a, ics_vector b, double share)
{
    return (ics_vector){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static void share_out(const builder *self, ics_bundle *bundle)
{
    const ics_piles *piles = self->piles;
    const ics_bundle *children = &piles->bundles[bundle->children];
    float *shares = bundle->shares =
        ICS_NEW(self->arena, float, (children[0].count + children[1].count) * bundle->count);
    for (const ics_bundle *child = children; shares && child < children + 2; child++)
        for (int m = child->first; m < child->first + child->count; m++) {
            const ics_vector offset =
                ics_minus(piles->sources[piles->members[m]].centre, bundle->slab.centre);
            double basis[MOST_STAND_INS];
            ics_lagrange(bundle->count, self->nodes,
                         2 * ics_across(bundle->slab.along, offset) / bundle->slab.thickness, basis);
            for (int k = 0; k < bundle->count; k++)
                *shares++ = (float)basis[k];
        }
}

/* The lower half holds a power of two of full leaves, so that the bundles of a regular pile lie alike. */
static void fill_bundle(builder *self, ics_bundle *bundle, int first, int count)
{
    ics_piles *piles = self->piles;
    const ics_sheets *sheets = piles->sheets;
    const ics_placed_tape *low = &sheets->sheets[piles->members[first]],
                          *high = &sheets->sheets[piles->members[first + count - 1]];
    *bundle = (ics_bundle){first, count,
                           .slab = {between(low->centre, high->centre, 0.5), low->along, low->width,
                                    ics_across(low->along, ics_minus(high->centre, low->centre))}};
    if (count <= self->stand_ins) {
        for (int m = first; m < first + count; m++)
            bundle->solved |= ics_is_solved_sheet(sheets, piles->members[m]);
        return;
    }
    int lower = self->stand_ins;
    while (2 * lower < count)
        lower *= 2;
    bundle->first = piles->source_count;
    bundle->count = self->stand_ins;
    for (int k = 0; k < self->stand_ins; k++, piles->source_count++) {
        piles->members[piles->source_count] = piles->source_count;
        piles->sources[piles->source_count] = *low;
        piles->sources[piles->source_count].centre =
            between(low->centre, high->centre, (1 + self->nodes[k]) / 2);
    }
    ics_bundle *children = &piles->bundles[bundle->children = self->bundle_count];
    self->bundle_count += 2;
    fill_bundle(self, children, first, lower);
    fill_bundle(self, children + 1, first + lower, count - lower);
    bundle->solved = children[0].solved || children[1].solved;
    share_out(self, bundle);
}

/* Interpolation errs as rho^-points for a pole on the Bernstein ellipse rho. */
static int stand_ins_for(double accuracy)
{
    const double reach = 1 + 2 * ICS_BUNDLE_GAP, rho = reach + sqrt(reach * reach - 1);
    return (int)ics_clamp(ceil(-log(accuracy) / log(rho)), 3, MOST_STAND_INS);
}

ics_code ics_piles_build(const ics_sheets *sheets, double accuracy, ics_arena *arena, ics_piles *piles)
{
    const int count = sheets->count, most_sources = accuracy > 0 ? 2 * count : count;
    *piles = (ics_piles){.sheets = sheets,
                         .roots = ICS_NEW(arena, int, count + 1),
                         .bundles = ICS_NEW(arena, ics_bundle, count),
                         .sections = ICS_NEW(arena, int, count),
                         .source_count = count,
                         .sources = ICS_NEW(arena, ics_placed_tape, most_sources),
                         .members = ICS_NEW(arena, int, most_sources)};
    const ranked_sheet *ranked = rank_sheets(sheets, accuracy > 0, arena);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    builder self = {piles, arena, accuracy > 0 ? stand_ins_for(accuracy) : 1, 0, {0}};
    if (accuracy > 0)
        ics_gauss_rule(self.stand_ins, self.nodes, (double[MOST_STAND_INS]){0});
    memcpy(piles->sources, sheets->sheets, (size_t)count * sizeof *piles->sources);
    for (int first = 0, end = 0; first < count; first = end) {
        for (; end < count && ranked[end].pile == ranked[first].pile; end++)
            piles->members[end] = ranked[end].sheet;
        piles->sections[piles->count] = sheets->sections ? sheets->sections[ranked[first].sheet] : 0;
        piles->roots[piles->count++] = self.bundle_count;
        fill_bundle(&self, &piles->bundles[self.bundle_count++], first, end - first);
    }
    piles->roots[piles->count] = self.bundle_count;
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static void add_scaled(size_t length, float scale, const float *restrict from, float *restrict onto)
{
    for (size_t i = 0; i < length; i++)
        onto[i] += scale * from[i];
}

static void exchange(const ics_piles *piles, const ics_bundle *bundle, bool upward, float *rows,
                     size_t length)
{
    const ics_bundle *children = &piles->bundles[bundle->children];
    const float *share = bundle->shares;
    for (const ics_bundle *child = children; child < children + 2; child++)
        for (int m = child->first; m < child->first + child->count; m++)
            for (int k = 0; k < bundle->count; k++, share++) {
                float *member = rows + (size_t)piles->members[m] * length,
                      *stand_in = rows + (size_t)(bundle->first + k) * length;
                if (upward)
                    add_scaled(length, *share, member, stand_in);
                else if (child->solved)
                    add_scaled(length, *share, stand_in, member);
            }
}

void ics_pile_gather(const ics_piles *piles, int pile, float *rows, size_t length)
{
    for (int b = piles->roots[pile + 1] - 1; b >= piles->roots[pile]; b--) {
        const ics_bundle *bundle = &piles->bundles[b];
        if (!bundle->children)
            continue;
        memset(rows + (size_t)bundle->first * length, 0, (size_t)bundle->count * length * sizeof *rows);
        exchange(piles, bundle, true, rows, length);
    }
}

void ics_pile_spread(const ics_piles *piles, int pile, float *rows, size_t length)
{
    for (int b = piles->roots[pile]; b < piles->roots[pile + 1]; b++)
        if (piles->bundles[b].children && piles->bundles[b].solved)
            exchange(piles, &piles->bundles[b], false, rows, length);
}
