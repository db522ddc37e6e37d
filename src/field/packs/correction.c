#include "field/packs/correction.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/packs/straight.h"

#include <assert.h>

/* Three Gauss points err by about 2e-5 on a step this long beside its distance, and two on the shorter one.
 */
static const double LONGEST_STEP = 0.8, SHORT_STEP = 0.2;

/* Beside a near stretch, coarse filaments stand for a patch from this many of its sizes away. */
static const double COARSE_REACH = 2;

/* No distance counts as less than this many of a filament's cores. The potential of a filament peaks within
 * its core, and its field does not. */
static const double NEAREST_FOR_FIELD = 3, NEAREST_FOR_POTENTIAL = 1;

/* Short runs keep the sums of floats exact enough. */
enum { LONGEST_RUN = 2048 };

enum { MOST_COARSE = 64 };

/* A span as it is seen from afar. */
typedef struct ics_afar {
    ics_span span;
    ics_point middle;
    double length;
    size_t first, count; /* of its elements */
} afar;

/* Places in a patch's own frame, which is its section's, moved to its middle. */
typedef struct {
    float *x, *y, *z;
} places;

/* The filaments of a solved coil's patch, as the kernel takes them. */
typedef struct ics_targets {
    places grids[ICS_GRIDS];
    float *cores, *groups; /* of the fine ones; the cores are squared */
} targets;

typedef struct {
    const ics_correction *correction;
    const ics_kernels *kernels;
    ics_section section;
    ics_frame frame;
    double (*near)[3]; /* along t, n and l */
    double (*far)[3];  /* along x, y and z */
} walk;

static ics_element element_of(ics_point at, ics_point current)
{
    return (ics_element){{(float)at.x, (float)at.y, (float)at.z},
                         {(float)current.x, (float)current.y, (float)current.z}};
}

static size_t list_spans(ics_correction *self, const ics_coil *coil, size_t elements)
{
    const ics_patches *patches = &coil->solved->patches;
    const int cells = coil->loop.count;
    afar *spans = self->spans + self->span_count;
    for (int cell = 0; cell < cells; cell++) {
        const double from = coil->loop.cells[cell].from, to = coil->loop.cells[cell].to;
        const ics_frame frame = ics_coil_frame(coil, (from + to) / 2);
        for (int p = 0; p < patches->count; p++) {
            const ics_patch *patch = &patches->patches[p];
            const ics_filaments *grid = &patch->grids[ICS_COARSE];
            assert(grid->count <= MOST_COARSE);
            spans[p * cells + cell] = (afar){{coil, patch, cell},
                                             ics_in_frame(&frame, ics_patch_middle(patch)),
                                             ics_patch_speed(patch, &frame) * (to - from),
                                             .count = (size_t)(3 * grid->count - grid->ny)};
        }
    }
    self->span_count += (size_t)patches->count * (size_t)cells;
    for (; spans < self->spans + self->span_count; spans++) {
        spans->first = elements;
        elements += spans->count;
    }
    return elements;
}

static void lay_targets(const ics_patch *patch, ics_arena *arena, targets *made)
{
    const ics_vector middle = ics_patch_middle(patch);
    for (int grid = 0; grid < ICS_GRIDS; grid++) {
        const ics_filaments *filaments = &patch->grids[grid];
        const size_t padded = ics_round_up((size_t)filaments->count, 16);
        float *x = ICS_ZEROED(arena, float, 5 * padded + 1), *y = x + padded, *z = y + padded;
        if (!x)
            return;
        made->grids[grid] = (places){x, y, z};
        for (int k = 0; k < filaments->count; k++) {
            const ics_vector place = ics_minus(ics_filament_at(filaments, k), middle);
            x[k] = (float)place.x;
            y[k] = (float)place.y;
        }
        if (grid != ICS_FINE)
            continue;
        made->cores = z + padded;
        made->groups = made->cores + padded;
        for (int k = 0; k < filaments->count; k++) {
            made->cores[k] = (float)pow(ics_filament_core(filaments, k), 2);
            made->groups[k] = (float)ics_filament_group(filaments, k).first;
        }
    }
}

ics_code ics_correction_build(const ics_coils *coils, ics_correction *correction)
{
    ics_work *work = coils->setting->work;
    *correction = (ics_correction){coils, ics_pack_frame(coils->coils->pack, 0).at, .threads = work->threads};
    size_t spans = 0, elements = 0;
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->count; coil++) {
        const ics_patches *patches = &coil->solved->patches;
        spans += (size_t)patches->count * (size_t)coil->loop.count;
        correction->most_patches = (int)ics_max(correction->most_patches, patches->count);
        if (patches->row_length > correction->row_length)
            correction->row_length = patches->row_length;
    }
    correction->spans = ICS_NEW(&work->arena, afar, spans);
    correction->targets = ICS_NEW(&work->arena, targets, coils->solved_count * correction->most_patches);
    correction->rows = ics_arena_alloc(&work->arena, 2 * correction->row_length * (size_t)work->threads,
                                       sizeof *correction->rows);
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    for (int c = 0; c < coils->count; c++)
        elements = list_spans(correction, &coils->coils[c], elements);
    for (int c = 0; c < coils->solved_count; c++)
        for (int p = 0; p < coils->coils[c].patches.count; p++)
            lay_targets(&coils->coils[c].patches.patches[p], &work->arena,
                        &correction->targets[c * correction->most_patches + p]);
    correction->elements = ICS_NEW(&work->arena, ics_element, elements);
    return work->arena.failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static void load_span(void *data, size_t index, int thread)
{
    (void)thread;
    const ics_correction *self = data;
    const afar *own = &self->spans[index];
    const ics_cell *cell = &own->span.coil->loop.cells[own->span.cell];
    const double middle = (cell->from + cell->to) / 2, half = (cell->to - cell->from) / 2;
    const int count = own->span.patch->grids[ICS_COARSE].count;
    ics_piece pieces[3 * MOST_COARSE], *second = pieces + count;
    ics_span_pieces(own->span, ICS_COARSE, middle - half / sqrt(3), half, pieces);
    ics_span_pieces(own->span, ICS_COARSE, middle + half / sqrt(3), half, second);
    ics_span_crossings(own->span, ICS_COARSE, second + count);
    for (size_t k = 0; k < own->count; k++)
        self->elements[own->first + k] =
            element_of(ics_add(pieces[k].at, -1, self->origin), pieces[k].current);
}

void ics_correction_load(const ics_correction *correction)
{
    ics_parallel_for(correction->coils->setting->work->threads, correction->span_count, load_span,
                     (void *)correction);
}

static const ics_patch *child_of(const ics_coil *coil, const ics_patch *patch, int which)
{
    assert(patch->children);
    return &coil->solved->patches.patches[patch->children + which];
}

static bool is_wanted(const walk *self, const ics_patch *target)
{
    return target->has_solved || self->section.potential;
}

/* How a target patch and a source span meet across a gap. */
typedef struct {
    int target_grid, source_grid;
    bool cuts_target,
        cuts_source; /* at most one: it is too near for its coarse filaments, and has children */
} meeting;

static meeting meet(const ics_patch *target, const ics_patch *source, double gap)
{
    const bool target_near = gap < COARSE_REACH * target->size,
               source_near = gap < COARSE_REACH * source->size;
    meeting how = {target_near ? ICS_FINE : ICS_COARSE, source_near ? ICS_FINE : ICS_COARSE,
                   .cuts_source = source_near && source->children};
    how.cuts_target = target_near && target->children && (!how.cuts_source || target->size > source->size);
    how.cuts_source &= !how.cuts_target;
    return how;
}

static void add_pieces(const walk *self, const ics_patch *target, int grid, const ics_piece *pieces,
                       int count, bool has_cores)
{
    const ics_coil *coil = self->section.coil;
    const ptrdiff_t index = (coil - self->correction->coils->coils) * self->correction->most_patches +
                            (target - coil->patches.patches);
    const targets *laid = &self->correction->targets[index];
    const ics_point middle = ics_in_frame(&self->frame, ics_patch_middle(target));
    ics_element elements[ICS_MOST_FILAMENTS];
    for (int k = 0; k < count; k++)
        elements[k] = element_of(ics_along_frame(&self->frame, ics_add(pieces[k].at, -1, middle)),
                                 ics_along_frame(&self->frame, pieces[k].current));
    const places at = laid->grids[grid];
    self->kernels->element_sum(&(ics_element_sum){at.x, at.y, at.z, (size_t)target->grids[grid].count,
                                                  elements, (size_t)count, has_cores ? laid->cores : NULL,
                                                  laid->groups, self->section.potential},
                               self->near + target->starts[grid]);
}

/* From a target to the box round a source's corners, at one place of the source. */
static double gap_to(const walk *self, const ics_patch *target, const ics_patch *source,
                     const ics_frame *frame)
{
    ics_box plane = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    double behind = HUGE_VAL, ahead = -HUGE_VAL;
    for (int corner = 0; corner < 4; corner++) {
        const ics_point at = ics_in_frame(frame, ics_patch_corner(source, corner)),
                        seen = ics_along_frame(&self->frame, ics_add(at, -1, self->frame.at));
        plane = ics_box_union(plane, (ics_box){{seen.x, seen.y}, {seen.x, seen.y}});
        behind = ics_min(behind, seen.z);
        ahead = ics_max(ahead, seen.z);
    }
    const double across = ics_box_gap(plane, target->box), along = ics_max(0, ics_max(behind, -ahead));
    return sqrt(across * across + along * along);
}

static void sum_stretch(const walk *self, const ics_patch *target, ics_span source, meeting how, double from,
                        double to, bool is_short)
{
    static const double two_points[][2] = {{-0.57735026918962576, 1}, {0.57735026918962576, 1}},
                        three_points[][2] = {
                            {-ICS_PANEL_NODE, 5. / 9}, {0, 8. / 9}, {ICS_PANEL_NODE, 5. / 9}};
    const double(*rule)[2] = is_short ? two_points : three_points;
    const double middle = (from + to) / 2, half = (to - from) / 2;
    const bool is_own =
        source.coil == self->section.coil && source.patch == target && how.target_grid == ICS_FINE;
    for (int k = 0; k < (is_short ? 2 : 3); k++) {
        ics_piece pieces[ICS_MOST_FILAMENTS];
        ics_span_pieces(source, how.source_grid, middle + half * rule[k][0], half * rule[k][1], pieces);
        add_pieces(self, target, how.target_grid, pieces, source.patch->grids[how.source_grid].count, is_own);
    }
}

/* Halves the stretch, or one of the two patches, until a Gauss rule on a pair of grids serves. */
static void add_stretch(const walk *self, const ics_patch *target, ics_span source, double from, double to)
{
    if (!is_wanted(self, target))
        return;
    const double middle = (from + to) / 2;
    const ics_frame frame = ics_coil_frame(source.coil, middle);
    const double length = (to - from) * ics_patch_speed(source.patch, &frame),
                 gap = gap_to(self, target, source.patch, &frame),
                 nearest =
                     target->core * (self->section.potential ? NEAREST_FOR_POTENTIAL : NEAREST_FOR_FIELD);
    const meeting how = meet(target, source.patch, gap);
    const bool is_long = length > LONGEST_STEP * ics_max(gap, nearest);
    if (how.cuts_target && (!is_long || length < target->size)) {
        for (int k = 0; k < 2; k++)
            add_stretch(self, child_of(self->section.coil, target, k), source, from, to);
    } else if (how.cuts_source && (!is_long || length < source.patch->size)) {
        for (int k = 0; k < 2; k++)
            add_stretch(self, target,
                        (ics_span){source.coil, child_of(source.coil, source.patch, k), source.cell}, from,
                        to);
    } else if (is_long) {
        add_stretch(self, target, source, from, middle);
        add_stretch(self, target, source, middle, to);
    } else {
        sum_stretch(self, target, source, how, from, to, length < SHORT_STEP * gap);
    }
}

/* The frame is the source's, where its span starts. */
static void add_crossings(const walk *self, const ics_patch *target, ics_span source, const ics_frame *frame)
{
    if (!is_wanted(self, target))
        return;
    const meeting how = meet(target, source.patch, gap_to(self, target, source.patch, frame));
    for (int k = 0; k < 2 && how.cuts_target; k++)
        add_crossings(self, child_of(self->section.coil, target, k), source, frame);
    for (int k = 0; k < 2 && how.cuts_source; k++)
        add_crossings(self, target,
                      (ics_span){source.coil, child_of(source.coil, source.patch, k), source.cell}, frame);
    if (how.cuts_target || how.cuts_source)
        return;
    ics_piece pieces[ICS_MOST_FILAMENTS];
    add_pieces(self, target, how.target_grid, pieces, ics_span_crossings(source, how.source_grid, pieces),
               false);
}

static void add_near(const walk *self, const ics_patch *target, ics_span source)
{
    const ics_cell *cell = &source.coil->loop.cells[source.cell];
    add_stretch(self, target, source, cell->from, cell->to);
    /* The potential of what crosses a tape lies across it too, and so adds nothing to the energy. */
    if (self->section.potential)
        return;
    const ics_frame start = ics_coil_frame(source.coil, cell->from);
    add_crossings(self, target, source, &start);
}

static void add_far(const walk *self, const ics_patch *target, const afar *first, const afar *past)
{
    const ics_filaments *grid = &target->grids[ICS_COARSE];
    float x[MOST_COARSE] = {0}, y[MOST_COARSE] = {0}, z[MOST_COARSE] = {0};
    for (int k = 0; k < grid->count; k++) {
        const ics_point at =
            ics_add(ics_in_frame(&self->frame, ics_filament_at(grid, k)), -1, self->correction->origin);
        x[k] = (float)at.x;
        y[k] = (float)at.y;
        z[k] = (float)at.z;
    }
    const size_t end = past[-1].first + past[-1].count;
    for (size_t start = first->first; start < end; start += LONGEST_RUN)
        self->kernels->element_sum(
            &(ics_element_sum){x, y, z, (size_t)grid->count, self->correction->elements + start,
                               ics_min_size(LONGEST_RUN, end - start), .potential = self->section.potential},
            self->far + target->starts[ICS_COARSE]);
}

typedef enum { FAR, NEAR, CUT_TARGET, CUT_SOURCE } approach;

static approach approach_to(const ics_patch *target, ics_point middle, const afar *source)
{
    const ics_patch *patch = source->span.patch;
    const double larger = ics_max(target->size, patch->size),
                 gap = ics_length(ics_add(source->middle, -1, middle)) -
                       (target->size + patch->size + source->length) / 2;
    if (gap >= ics_max(larger, 2 * source->length))
        return FAR;
    if (target->children && target->size > source->length && (!patch->children || target->size > patch->size))
        return CUT_TARGET;
    return patch->children && patch->size > source->length ? CUT_SOURCE : NEAR;
}

/* The spans are of one patch of one coil, in cells that follow each other. */
static void add_spans(const walk *self, const ics_patch *target, const afar *first, const afar *past)
{
    if (!is_wanted(self, target))
        return;
    const ics_point middle = ics_in_frame(&self->frame, ics_patch_middle(target));
    const ics_coil *coil = first->span.coil;
    for (const afar *end = first; first < past; first = end) {
        const approach how = approach_to(target, middle, end++);
        while (end < past && approach_to(target, middle, end) == how)
            end++;
        if (how == FAR)
            add_far(self, target, first, end);
        for (const afar *each = first; each < end && how == NEAR; each++)
            add_near(self, target, each->span);
        for (int k = 0; k < 2 && how == CUT_TARGET; k++)
            add_spans(self, child_of(self->section.coil, target, k), first, end);
        for (int k = 0; k < 2 && how == CUT_SOURCE; k++) {
            const ptrdiff_t to_child =
                (child_of(coil, first->span.patch, k) - first->span.patch) * coil->loop.count;
            add_spans(self, target, first + to_child, end + to_child);
        }
    }
}

double (*ics_correction_at(const ics_correction *correction, ics_section section, int thread))[3]
{
    assert(section.coil->solved == section.coil && thread < correction->threads);
    const ics_coils *coils = correction->coils;
    const ics_patches *patches = &section.coil->patches;
    double(*rows)[3] = correction->rows + 2 * correction->row_length * (size_t)thread;
    memset(rows, 0, 2 * patches->row_length * sizeof *rows);
    const walk self = {correction, coils->setting->work->kernels,
                       section,    ics_coil_frame(section.coil, section.u),
                       rows,       rows + patches->row_length};
    const afar *spans = correction->spans;
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->count; coil++) {
        add_spans(&self, patches->patches, spans, spans + coil->loop.count);
        spans += (ptrdiff_t)coil->solved->patches.count * coil->loop.count;
    }
    for (size_t k = patches->fine.count; k < patches->row_length; k++) {
        const ics_point far =
            ics_along_frame(&self.frame, (ics_point){self.far[k][0], self.far[k][1], self.far[k][2]});
        self.near[k][0] += far.x;
        self.near[k][1] += far.y;
        self.near[k][2] += far.z;
    }
    ics_patches_spread(patches, self.near);
    const double *currents = section.coil->currents + (size_t)section.station * patches->row_length;
    for (const ics_patch *leaf = patches->patches; leaf < patches->patches + patches->count; leaf++)
        if (leaf->has_solved && !leaf->children && !section.potential)
            ics_subtract_straight_field(patches, leaf, currents, self.kernels,
                                        self.near + leaf->starts[ICS_FINE]);
    return self.near;
}
