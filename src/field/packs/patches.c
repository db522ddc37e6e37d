#include "field/packs/patches.h"

#include "base/numeric.h"

#include <assert.h>
#include <stdlib.h>

/* The filaments' straight field is summed over all pairs, which limits their number. */
enum { MOST_PATCHES = 2047 };

/* At first a leaf has this many filaments on its longer side, and more for each radius of a bend in it. */
static const double LEAST_ORDER = 4, ORDER_PER_RADIUS = 2.5;

/* In radii of the bend: a patch is always cut above the first, and above the second if it has no room for
 * all the filaments that it needs. */
static const double LARGEST_PATCH = 2.5, SMALL_PATCH = 0.5;

/* A gap is cut at where smearing current over it would move the field by this many tolerances. Ic moves about
 * ten times less. */
static const double GAP_EFFECT = 1;

/* Filaments on the two sides of a narrower gap, as a share of its length, would see each other singly. */
static const double NARROWEST_GAP = 0.08;

/* A strand's extent along one axis. */
typedef struct {
    double low, high;
    int strand;
} extent;

/* Between two groups of a patch's strands, in their order along an axis. */
typedef struct {
    bool along_x;
    int before;    /* strands on the low side; 0 if they all overlap */
    double widest; /* of all the gaps along that axis */
} cut;

typedef struct {
    const ics_patch_request *request;
    ics_patches *made;
    extent *extents;
    double growth;
} builder;

static ics_box box_of_middle(const builder *self, int strand)
{
    ics_placed_tape tape = self->request->setting->device->tapes[strand];
    tape.thickness = 0;
    return ics_tape_box(&tape);
}

static void add_patch(builder *self, int *strands, int count)
{
    assert(count > 0);
    const ics_symmetry *symmetry = self->request->setting->symmetry;
    ics_patch *patch = &self->made->patches[self->made->count++];
    *patch = (ics_patch){box_of_middle(self, *strands), .strands = strands, .strand_count = count};
    for (int i = 0; i < count; i++) {
        patch->box = ics_box_union(patch->box, box_of_middle(self, strands[i]));
        patch->has_solved |= symmetry->strand[symmetry->images[strands[i]].solved] == strands[i];
    }
    const ics_vector sides = ics_box_sides(patch->box);
    patch->size = hypot(sides.x, sides.y);
}

static int by_start(const void *one, const void *other)
{
    const extent *a = one, *b = other;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return a->strand - b->strand;
}

static void sort_extents(const builder *self, const ics_patch *patch, bool along_x)
{
    for (int i = 0; i < patch->strand_count; i++) {
        const ics_box box = box_of_middle(self, patch->strands[i]);
        self->extents[i] = along_x ? (extent){box.low.x, box.high.x, patch->strands[i]}
                                   : (extent){box.low.y, box.high.y, patch->strands[i]};
    }
    qsort(self->extents, (size_t)patch->strand_count, sizeof *self->extents, by_start);
}

/* The widest gap, and of those that are about as wide the one nearest to the middle. */
static cut find_cut(const builder *self, const ics_patch *patch, bool along_x)
{
    sort_extents(self, patch, along_x);
    const extent *extents = self->extents;
    const ics_vector sides = ics_box_sides(patch->box);
    const double length = along_x ? sides.x : sides.y, touching = 1e-9 * patch->size;
    cut found = {.along_x = along_x};
    double reached = extents->high, best_merit = 0;
    for (int i = 1; i < patch->strand_count && length > touching; i++) {
        const double gap = extents[i].low - reached, below = extents[i].low - extents->low - gap / 2,
                     merit = (gap + 2 * touching) * ics_min(below, length - below);
        if (gap > -touching && merit > (1 + 1e-6) * best_merit) {
            best_merit = merit;
            found.before = i;
        }
        found.widest = ics_max(found.widest, gap);
        reached = ics_max(reached, extents[i].high);
    }
    return found;
}

/* A bend adds curvature / 2 times the currents' straight potential to their field. This is about what the
 * current that filaments put into a gap adds in that way, over the field that Ampere's law gives. */
static double effect_of_gap(const builder *self, const ics_patch *patch, cut at, double radius)
{
    const ics_vector sides = ics_box_sides(patch->box), whole = ics_box_sides(self->made->patches->box);
    const double across_gap = at.along_x ? sides.x : sides.y, along_gap = at.along_x ? sides.y : sides.x;
    if (!at.before || !(at.widest > NARROWEST_GAP * along_gap))
        return 0;
    const double share_in_patch = (double)patch->strand_count / self->request->strand_count,
                 share_in_gap =
                     share_in_patch * at.widest / across_gap * at.widest / ics_max(at.widest, along_gap);
    return share_in_gap * (whole.x + whole.y) / (2 * ICS_PI * radius);
}

static double longest_side(const ics_patch *patch)
{
    const ics_vector sides = ics_box_sides(patch->box);
    return ics_max(sides.x, sides.y);
}

static double wanted_order(const builder *self, const ics_patch *patch, double radius)
{
    return self->growth * (LEAST_ORDER + ORDER_PER_RADIUS * longest_side(patch) / radius);
}

/* Its `before` is 0 where the patch is to be a leaf. */
static cut choose_cut(const builder *self, const ics_patch *patch, double radius)
{
    const cut in_x = find_cut(self, patch, true), in_y = find_cut(self, patch, false);
    const double of_x = effect_of_gap(self, patch, in_x, radius),
                 of_y = effect_of_gap(self, patch, in_y, radius);
    if (ics_max(of_x, of_y) > GAP_EFFECT * self->request->setting->c->solver.tolerance)
        return of_x >= of_y ? in_x : in_y;
    const double radii = longest_side(patch) / radius;
    const bool is_full = wanted_order(self, patch, radius) > ics_most_order(patch->box);
    if (radii <= (is_full ? SMALL_PATCH : LARGEST_PATCH))
        return (cut){0};
    const ics_vector sides = ics_box_sides(patch->box);
    return sides.x >= sides.y ? in_x : in_y;
}

static void divide(builder *self, ics_patch *patch, cut at)
{
    sort_extents(self, patch, at.along_x);
    for (int i = 0; i < patch->strand_count; i++)
        patch->strands[i] = self->extents[i].strand;
    patch->children = self->made->count;
    add_patch(self, patch->strands, at.before);
    add_patch(self, patch->strands + at.before, patch->strand_count - at.before);
}

static ics_code lay_grids(const builder *self, ics_patch *patch, double radius)
{
    const int fineness = self->request->fineness, coarse_order = 3 + (fineness + 1) / 2;
    patch->grids[ICS_COARSE] = ics_lay_filaments(patch->box, coarse_order, 2 + (fineness > 0));
    /* Two filaments across a thin pack miss its second moment, which is some ppm of a sphere's field. */
    const int least_across = self->request->setting->c->dsv > 0 ? 3 + fineness / 3 : 2;
    if (!patch->children)
        patch->grids[ICS_FINE] =
            ics_lay_filaments(patch->box, wanted_order(self, patch, radius), least_across);
    patch->core = patch->children ? 0 : ics_filament_core(&patch->grids[ICS_FINE], 0);
    const bool follows_bend = ORDER_PER_RADIUS * longest_side(patch) / radius <= ics_most_order(patch->box);
    return patch->children || follows_bend ? ICS_OK : ICS_TOLERANCE_NOT_MET;
}

static void lay_row(ics_patches *made, ics_arena *arena)
{
    for (int grid = 0; grid < ICS_GRIDS; grid++)
        for (ics_patch *patch = made->patches; patch < made->patches + made->count; patch++) {
            patch->starts[grid] = made->row_length;
            made->row_length += (size_t)patch->grids[grid].count;
        }
    const size_t count = made->patches->starts[ICS_COARSE];
    double *x = ICS_NEW(arena, double, count), *y = ICS_NEW(arena, double, count);
    made->fine = (ics_points){x, y, count};
    for (const ics_patch *patch = made->patches; patch < made->patches + made->count && x && y; patch++)
        for (int k = 0; k < patch->grids[ICS_FINE].count; k++) {
            const ics_vector place = ics_filament_at(&patch->grids[ICS_FINE], k);
            x[patch->starts[ICS_FINE] + (size_t)k] = place.x;
            y[patch->starts[ICS_FINE] + (size_t)k] = place.y;
        }
}

static void link_grids(ics_patches *made, ics_arena *arena)
{
    for (ics_patch *patch = made->patches; patch < made->patches + made->count; patch++) {
        const ics_filaments *coarse = &patch->grids[ICS_COARSE];
        if (!patch->children) {
            patch->fine_on_coarse = ics_basis_of_filaments(coarse, &patch->grids[ICS_FINE], arena);
            continue;
        }
        for (ics_patch *child = &made->patches[patch->children]; child < &made->patches[patch->children + 2];
             child++)
            child->coarse_on_parent = ics_basis_of_filaments(coarse, &child->grids[ICS_COARSE], arena);
    }
}

ics_code ics_patches_build(const ics_patch_request *request, ics_patches *patches)
{
    ics_arena *arena = &request->setting->work->arena;
    const int count = request->strand_count, most = (int)ics_min(MOST_PATCHES, 2 * count - 1);
    *patches = (ics_patches){.patches = ICS_NEW(arena, ics_patch, most)};
    int *strands = ICS_NEW(arena, int, count);
    builder self = {request, patches, ICS_NEW(arena, extent, count), pow(2, request->fineness / 2.0)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    add_patch(&self, memcpy(strands, request->strands, (size_t)count * sizeof *strands), count);
    for (ics_patch *patch = patches->patches; patch < patches->patches + patches->count; patch++) {
        const double radius = ics_bend_radius(request->bends, patch->box);
        const cut at = choose_cut(&self, patch, radius);
        if (at.before && patches->count + 2 <= most)
            divide(&self, patch, at);
        ICS_TRY(lay_grids(&self, patch, radius));
    }
    lay_row(patches, arena);
    link_grids(patches, arena);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

void ics_patches_gather(const ics_patches *patches, double *currents)
{
    for (int p = patches->count - 1; p >= 0; p--) {
        const ics_patch *patch = &patches->patches[p];
        double *coarse = currents + patch->starts[ICS_COARSE];
        memset(coarse, 0, (size_t)patch->grids[ICS_COARSE].count * sizeof *coarse);
        if (!patch->children)
            ics_basis_gather(&patch->fine_on_coarse, currents + patch->starts[ICS_FINE], coarse);
        for (int k = 0; k < 2 && patch->children; k++) {
            const ics_patch *child = &patches->patches[patch->children + k];
            ics_basis_gather(&child->coarse_on_parent, currents + child->starts[ICS_COARSE], coarse);
        }
    }
}

void ics_patches_spread(const ics_patches *patches, double (*vectors)[3])
{
    for (const ics_patch *patch = patches->patches; patch < patches->patches + patches->count; patch++) {
        double(*coarse)[3] = vectors + patch->starts[ICS_COARSE];
        if (!patch->children)
            ics_basis_spread(&patch->fine_on_coarse, coarse, vectors + patch->starts[ICS_FINE]);
        for (int k = 0; k < 2 && patch->children; k++) {
            const ics_patch *child = &patches->patches[patch->children + k];
            ics_basis_spread(&child->coarse_on_parent, coarse, vectors + child->starts[ICS_COARSE]);
        }
    }
}
