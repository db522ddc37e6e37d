#include "field/fast_sum/tree.h"

#include "base/numeric.h"

enum { LEAF_PILES = 12 };

static void measure(const ics_tree *tree, ics_cluster *cluster, ics_box *centres)
{
    for (int at = cluster->begin; at < cluster->end; at++) {
        const ics_bundle *pile = ics_pile_root(tree->piles, tree->order[at]);
        ics_placed_tape whole = pile->slab;
        whole.thickness += tree->piles->sources[tree->piles->members[pile->first]].thickness;
        const ics_box own = ics_tape_box(&whole), point = {whole.centre, whole.centre};
        cluster->box = at > cluster->begin ? ics_box_union(cluster->box, own) : own;
        *centres = at > cluster->begin ? ics_box_union(*centres, point) : point;
        cluster->solved |= pile->solved;
    }
}

/* Halves the longer side, keeping the piles' order within each half. Returns where the second starts. */
static int split(ics_tree *tree, const ics_cluster *cluster, ics_box centres)
{
    const ics_vector sides = ics_box_sides(centres);
    const bool by_x = sides.x > sides.y;
    /* Off the exact middle, so that rounding does not scatter a row of piles to both sides. */
    const double middle = by_x ? centres.low.x + 0.500001 * sides.x : centres.low.y + 0.500001 * sides.y;
    int low = cluster->begin, high = 0;
    for (int at = cluster->begin; at < cluster->end; at++) {
        const int pile = tree->order[at];
        const ics_vector centre = ics_pile_root(tree->piles, pile)->slab.centre;
        if ((by_x ? centre.x : centre.y) <= middle)
            tree->order[low++] = pile;
        else
            tree->place[high++] = pile;
    }
    memcpy(tree->order + low, tree->place, (size_t)high * sizeof *tree->order);
    return low;
}

ics_code ics_tree_build(const ics_piles *piles, ics_arena *arena, ics_tree *tree)
{
    *tree = (ics_tree){piles, ICS_NEW(arena, ics_cluster, 2 * piles->count), 1,
                       ICS_NEW(arena, int, piles->count), ICS_NEW(arena, int, piles->count)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int pile = 0; pile < piles->count; pile++)
        tree->order[pile] = pile;
    tree->clusters[0] = (ics_cluster){.end = piles->count};
    for (ics_cluster *cluster = tree->clusters; cluster < tree->clusters + tree->count; cluster++) {
        ics_box centres = {{0, 0}, {0, 0}};
        measure(tree, cluster, &centres);
        const int middle =
            cluster->end - cluster->begin > LEAF_PILES ? split(tree, cluster, centres) : cluster->end;
        if (middle == cluster->begin || middle == cluster->end)
            continue;
        cluster->children = tree->count;
        tree->clusters[tree->count++] =
            (ics_cluster){.begin = cluster->begin, .end = middle, .depth = cluster->depth + 1};
        tree->clusters[tree->count++] =
            (ics_cluster){.begin = middle, .end = cluster->end, .depth = cluster->depth + 1};
    }
    for (int at = 0; at < piles->count; at++)
        tree->place[tree->order[at]] = at;
    return ICS_OK;
}
