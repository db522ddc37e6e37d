#include "field/fast_sum/tree.h"

#include "base/numeric.h"

enum { LEAF_SHEETS = 12 };

static void measure(const ics_tree *tree, ics_cluster *cluster, ics_box *centres)
{
    const ics_sheets *sheets = tree->sheets;
    for (int at = cluster->begin; at < cluster->end; at++) {
        const int sheet = tree->order[at];
        const ics_box own = ics_tape_box(&sheets->sheets[sheet]),
                      point = {sheets->sheets[sheet].centre, sheets->sheets[sheet].centre};
        cluster->box = at > cluster->begin ? ics_box_union(cluster->box, own) : own;
        *centres = at > cluster->begin ? ics_box_union(*centres, point) : point;
        cluster->solved |= sheets->solved[sheets->images[sheet].solved] == sheet;
    }
}

/* Halves the longer side, keeping the sheets' order within each half. Returns where the second starts. */
static int split(ics_tree *tree, const ics_cluster *cluster, ics_box centres)
{
    const ics_vector sides = ics_box_sides(centres);
    const bool by_x = sides.x > sides.y;
    /* Off the exact middle, so that rounding does not scatter a row of sheets to both sides. */
    const double middle = by_x ? centres.low.x + 0.500001 * sides.x : centres.low.y + 0.500001 * sides.y;
    int low = cluster->begin, high = 0;
    for (int at = cluster->begin; at < cluster->end; at++) {
        const int sheet = tree->order[at];
        const ics_vector centre = tree->sheets->sheets[sheet].centre;
        if ((by_x ? centre.x : centre.y) <= middle)
            tree->order[low++] = sheet;
        else
            tree->place[high++] = sheet;
    }
    memcpy(tree->order + low, tree->place, (size_t)high * sizeof *tree->order);
    return low;
}

ics_code ics_tree_build(const ics_sheets *sheets, ics_arena *arena, ics_tree *tree)
{
    *tree = (ics_tree){sheets, ICS_NEW(arena, ics_cluster, 2 * sheets->count), 1,
                       ICS_NEW(arena, int, sheets->count), ICS_NEW(arena, int, sheets->count)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int sheet = 0; sheet < sheets->count; sheet++)
        tree->order[sheet] = sheet;
    tree->clusters[0] = (ics_cluster){.end = sheets->count};
    for (ics_cluster *cluster = tree->clusters; cluster < tree->clusters + tree->count; cluster++) {
        ics_box centres = {{0, 0}, {0, 0}};
        measure(tree, cluster, &centres);
        const int middle =
            cluster->end - cluster->begin > LEAF_SHEETS ? split(tree, cluster, centres) : cluster->end;
        if (middle == cluster->begin || middle == cluster->end)
            continue;
        cluster->children = tree->count;
        tree->clusters[tree->count++] =
            (ics_cluster){.begin = cluster->begin, .end = middle, .depth = cluster->depth + 1};
        tree->clusters[tree->count++] =
            (ics_cluster){.begin = middle, .end = cluster->end, .depth = cluster->depth + 1};
    }
    for (int at = 0; at < sheets->count; at++)
        tree->place[tree->order[at]] = at;
    return ICS_OK;
}
