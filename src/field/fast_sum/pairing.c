#include "field/fast_sum/pairing.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* Up to this many piles, exact blocks for all cost less than the other two ways do. */
enum { ALL_NEAR_PILES = 16 };

typedef struct {
    int32_t target, source;
} cluster_pair;

typedef struct {
    cluster_pair *pairs;
    size_t count, capacity;
} pair_list;

typedef struct {
    const ics_tree *tree;
    ics_arena *arena;
    pair_list distant, touching;
    ics_lists neighbours; /* for each leaf: leaves */
    ics_vector per_axis;  /* of the ellipse round a sheet, in its widths, within which others are near */
    ics_pairing *out;
} sorter;

static double longest_side(ics_box box)
{
    return ics_max(box.high.x - box.low.x, box.high.y - box.low.y);
}

static void note_pair(ics_arena *arena, pair_list *list, int target, int source)
{
    cluster_pair *grown = ics_arena_grow(arena, list->pairs, list->count, &list->capacity, sizeof *grown);
    if (grown)
        (list->pairs = grown)[list->count++] = (cluster_pair){target, source};
}

static void descend(sorter *self, int target, int source)
{
    const ics_cluster *t = &self->tree->clusters[target], *s = &self->tree->clusters[source];
    if (!t->solved || self->arena->failed)
        return;
    if (!self->out->all_near && ics_box_gap(t->box, s->box) >=
                                    ICS_DISTANT_GAP * ics_max(longest_side(t->box), longest_side(s->box))) {
        note_pair(self->arena, &self->distant, target, source);
    } else if (!t->children && !s->children) {
        note_pair(self->arena, &self->touching, target, source);
    } else if (!s->children || (t->children && longest_side(t->box) >= longest_side(s->box))) {
        descend(self, t->children, source);
        descend(self, t->children + 1, source);
    } else {
        descend(self, target, s->children);
        descend(self, target, s->children + 1);
    }
}

/* Turns counts, which are held one place up, into starts, and makes room for the items. */
static bool open_lists(ics_arena *arena, ics_lists *lists, int targets)
{
    for (int t = 0; t < targets; t++)
        lists->first[t + 1] += lists->first[t];
    return (lists->items = ICS_NEW(arena, int32_t, lists->first[targets]));
}

static bool group_by_target(ics_arena *arena, const pair_list *list, int targets, ics_lists *lists)
{
    lists->first = ICS_ZEROED(arena, size_t, targets + 1);
    size_t *filled = ICS_ZEROED(arena, size_t, targets);
    if (arena->failed)
        return false;
    for (size_t i = 0; i < list->count; i++)
        lists->first[list->pairs[i].target + 1]++;
    if (!open_lists(arena, lists, targets))
        return false;
    for (size_t i = 0; i < list->count; i++)
        lists->items[lists->first[list->pairs[i].target] + filled[list->pairs[i].target]++] =
            list->pairs[i].source;
    return true;
}

/* Whether b reaches into the ellipse round a, which is scaled here to the unit circle. */
static bool intrudes(ics_vector per_axis, const ics_placed_tape *a, const ics_placed_tape *b)
{
    const ics_vector offset = ics_minus(b->centre, a->centre);
    const double sx = per_axis.x / a->width, sy = per_axis.y / a->width;
    const ics_vector centre = {sx * ics_along(a->along, offset), sy * ics_across(a->along, offset)};
    const ics_vector span = {sx * b->width * ics_along(a->along, b->along),
                             sy * b->width * ics_across(a->along, b->along)};
    const double t = ics_clamp(-ics_along(span, centre) / ics_along(span, span), -0.5, 0.5);
    const ics_vector nearest = {centre.x + t * span.x, centre.y + t * span.y};
    return ics_along(nearest, nearest) < 1;
}

/* Counts a pile's near piles and runs, or lists them once there is room. */
static void sort_pile(const sorter *self, size_t leaf, int pile)
{
    const ics_tree *tree = self->tree;
    const ics_bundle *target = ics_pile_root(tree->piles, pile);
    ics_lists *near = &self->out->near, *apart = &self->out->apart;
    size_t near_count = 0, apart_count = 0;
    int run_end = -1;
    for (size_t i = self->neighbours.first[leaf]; i < self->neighbours.first[leaf + 1]; i++) {
        const ics_cluster *other = &tree->clusters[self->neighbours.items[i]];
        for (int at = other->begin; at < other->end; at++) {
            if (tree->piles->sections[tree->order[at]] != tree->piles->sections[pile])
                continue;
            const ics_bundle *source = ics_pile_root(tree->piles, tree->order[at]);
            if (self->out->all_near || target->count > 1 || source->count > 1 ||
                intrudes(self->per_axis, &source->slab, &target->slab) ||
                intrudes(self->per_axis, &target->slab, &source->slab)) {
                if (near->items)
                    near->items[near->first[pile] + near_count] = tree->order[at];
                near_count++;
                continue;
            }
            apart_count += at == run_end ? 0 : 2;
            if (apart->items && at != run_end)
                apart->items[apart->first[pile] + apart_count - 2] = at;
            run_end = at + 1;
            if (apart->items)
                apart->items[apart->first[pile] + apart_count - 1] = run_end;
        }
    }
    if (!near->items) {
        near->first[pile + 1] = near_count;
        apart->first[pile + 1] = apart_count;
    }
}

static void sort_leaf(void *data, size_t leaf, int thread)
{
    (void)thread;
    const sorter *self = data;
    const ics_cluster *cluster = &self->tree->clusters[leaf];
    for (int at = cluster->begin; at < cluster->end && !cluster->children; at++)
        if (ics_pile_root(self->tree->piles, self->tree->order[at])->solved)
            sort_pile(self, leaf, self->tree->order[at]);
}

ics_code ics_pair_piles(const ics_tree *tree, double accuracy, ics_work *work, ics_pairing *pairing)
{
    ics_arena *arena = &work->arena;
    const int piles = tree->piles->count;
    *pairing = (ics_pairing){.near.first = ICS_ZEROED(arena, size_t, piles + 1),
                             .apart.first = ICS_ZEROED(arena, size_t, piles + 1),
                             .all_near = piles <= ALL_NEAR_PILES || tree->piles->sheets->sections};
    /* Interpolation along a sheet errs as rho^-points for a pole on the Bernstein ellipse rho. */
    const double rho = pow(accuracy, -1.0 / ICS_FAR_POINTS);
    sorter self = {
        .tree = tree, .arena = arena, .per_axis = {4 / (rho + 1 / rho), 4 / (rho - 1 / rho)}, .out = pairing};
    descend(&self, 0, 0);
    if (!group_by_target(arena, &self.distant, tree->count, &pairing->distant) ||
        !group_by_target(arena, &self.touching, tree->count, &self.neighbours))
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (size_t)tree->count, sort_leaf, &self);
    if (!open_lists(arena, &pairing->near, piles) || !open_lists(arena, &pairing->apart, piles))
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (size_t)tree->count, sort_leaf, &self);
    pairing->all_near = !self.distant.count && !pairing->apart.first[piles];
    return ICS_OK;
}
