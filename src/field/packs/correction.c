#include "field/packs/correction.h"

#include "base/numeric.h"
#include "base/parallel.h"

/* Three Gauss points err by about 2e-5 on a step this long beside its distance, and two on the shorter one.
 */
static const double LONGEST_STEP = 0.8, SHORT_STEP = 0.2;

/* A filament's own field is taken at this share of its spacing from it. That makes a row or a square lattice
 * of filaments give the logarithm of a continuous current. So is the field of those that lie beside it
 * across a thin pack, where they are far closer than along it. */
static const double CORE = 0.16;

typedef struct ics_span {
    const ics_coil *coil;
    int cell;
    ics_point middle;
    double length, size;
    size_t first, count; /* of its elements */
} span;

/* A cross-section whose field is wanted. */
typedef struct {
    const ics_kernels *kernels;
    const ics_coil *coil;
    ics_frame frame; /* at the middle of its box */
    ics_box box;     /* in that frame */
    double finest;   /* spacing of its filaments */
    float x[ICS_MOST_FILAMENTS], y[ICS_MOST_FILAMENTS], z[ICS_MOST_FILAMENTS], cores[ICS_MOST_FILAMENTS],
        groups[ICS_MOST_FILAMENTS];
    double (*b)[3];
} section;

static ics_point turned(const ics_frame *frame, ics_point v)
{
    return (ics_point){ics_dot(v, frame->t), ics_dot(v, frame->n), ics_dot(v, frame->l)};
}

static ics_element element_of(ics_point at, ics_point current)
{
    return (ics_element){{(float)at.x, (float)at.y, (float)at.z},
                         {(float)current.x, (float)current.y, (float)current.z}};
}

ics_code ics_correction_build(const ics_coils *coils, ics_correction *correction)
{
    ics_arena *arena = &coils->setting->work->arena;
    *correction =
        (ics_correction){coils, ics_pack_frame(coils->coils->pack, 0).at,
                         ICS_NEW(arena, span, coils->count * (size_t)coils->coils->loop.count), 0, NULL};
    size_t elements = 0;
    for (const ics_coil *coil = coils->coils; correction->spans && coil < coils->coils + coils->count; coil++)
        for (int k = 0; k < coil->loop.count; k++) {
            const ics_cell *cell = &coil->loop.cells[k];
            const ics_frame frame = ics_pack_frame(coil->pack, (cell->from + cell->to) / 2);
            const size_t count = (size_t)(3 * coil->grids[ICS_COARSE].count - coil->grids[ICS_COARSE].ny);
            correction->spans[correction->span_count++] =
                (span){coil,
                       k,
                       ics_in_frame(&frame, ics_coil_middle(coil)),
                       ics_coil_speed(coil, &frame) * (cell->to - cell->from),
                       ics_filaments_size(coil->grids),
                       elements,
                       count};
            elements += count;
        }
    correction->elements = ICS_NEW(arena, ics_element, elements);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static void load_span(void *data, size_t index, int thread)
{
    (void)thread;
    const ics_correction *self = data;
    const span *own = &self->spans[index];
    const ics_cell *cell = &own->coil->loop.cells[own->cell];
    const double middle = (cell->from + cell->to) / 2, half = (cell->to - cell->from) / 2;
    const int count = own->coil->grids[ICS_COARSE].count;
    ics_piece pieces[ICS_MOST_FILAMENTS], *second = pieces + count;
    ics_coil_pieces(own->coil, ICS_COARSE, own->cell, middle - half / sqrt(3), half, pieces);
    ics_coil_pieces(own->coil, ICS_COARSE, own->cell, middle + half / sqrt(3), half, second);
    ics_coil_crossings(own->coil, ICS_COARSE, own->cell, second + count);
    for (size_t k = 0; k < own->count; k++)
        self->elements[own->first + k] =
            element_of(ics_add(pieces[k].at, -1, self->origin), pieces[k].current);
}

void ics_correction_load(const ics_correction *correction)
{
    ics_parallel_for(correction->coils->setting->work->threads, correction->span_count, load_span,
                     (void *)correction);
}

static void add_pieces(const section *at, const ics_piece *pieces, int count, bool own)
{
    ics_element elements[ICS_MOST_FILAMENTS];
    for (int k = 0; k < count; k++)
        elements[k] = element_of(turned(&at->frame, ics_add(pieces[k].at, -1, at->frame.at)),
                                 turned(&at->frame, pieces[k].current));
    at->kernels->element_sum(&(ics_element_sum){at->x, at->y, at->z, (size_t)at->coil->grids->count, elements,
                                                (size_t)count, own ? at->cores : NULL, at->groups},
                             at->b);
}

/* From the section to the box round a coil's corners, at one place. */
static double gap_to(const section *at, const ics_coil *coil, const ics_frame *frame)
{
    ics_box plane = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    double behind = HUGE_VAL, ahead = -HUGE_VAL;
    for (int corner = 0; corner < 4; corner++) {
        const ics_point p =
            turned(&at->frame, ics_add(ics_in_frame(frame, ics_coil_corner(coil, corner)), -1, at->frame.at));
        plane = ics_box_union(plane, (ics_box){{p.x, p.y}, {p.x, p.y}});
        behind = ics_min(behind, p.z);
        ahead = ics_max(ahead, p.z);
    }
    return hypot(ics_box_gap(plane, at->box), ics_max(0, ics_max(behind, -ahead)));
}

static void add_stretch(const section *at, const span *source, double from, double to)
{
    const double middle = (from + to) / 2, half = (to - from) / 2;
    const ics_frame frame = ics_pack_frame(source->coil->pack, middle);
    const double length = 2 * half * ics_coil_speed(source->coil, &frame),
                 gap = gap_to(at, source->coil, &frame);
    if (length > LONGEST_STEP * ics_max(gap, at->finest / 2)) {
        add_stretch(at, source, from, middle);
        add_stretch(at, source, middle, to);
        return;
    }
    const bool is_short = length < SHORT_STEP * gap;
    for (int k = -1; k <= 1; k += 1 + is_short) {
        ics_piece pieces[ICS_MOST_FILAMENTS];
        ics_coil_pieces(source->coil, ICS_FINE, source->cell,
                        middle + k * half * (is_short ? 1 / sqrt(3) : ICS_PANEL_NODE),
                        is_short ? half : half * (k ? 5 : 8) / 9, pieces);
        add_pieces(at, pieces, source->coil->grids->count, source->coil == at->coil);
    }
}

static void add_near(const section *at, const span *source)
{
    ics_piece pieces[ICS_MOST_FILAMENTS];
    add_stretch(at, source, source->coil->loop.cells[source->cell].from,
                source->coil->loop.cells[source->cell].to);
    add_pieces(at, pieces, ics_coil_crossings(source->coil, ICS_FINE, source->cell, pieces), false);
}

static void subtract_straight(const section *at, const ics_coil *source, int station)
{
    double x[2][ICS_MOST_FILAMENTS], y[2][ICS_MOST_FILAMENTS], bx[ICS_MOST_FILAMENTS] = {0},
                                                               by[ICS_MOST_FILAMENTS] = {0};
    const ics_filaments *grids[2] = {at->coil->grids, source->grids};
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < grids[side]->count; k++) {
            x[side][k] = ics_filament_at(grids[side], k).x;
            y[side][k] = ics_filament_at(grids[side], k).y;
        }
    at->kernels->line_sum((ics_points){x[0], y[0], (size_t)grids[0]->count},
                          (ics_points){x[1], y[1], (size_t)grids[1]->count},
                          source->currents[ICS_FINE] + (ptrdiff_t)station * grids[1]->count, bx, by);
    for (int k = 0; k < grids[0]->count; k++) {
        at->b[k][0] -= bx[k];
        at->b[k][1] -= by[k];
        for (int other = 0; other < grids[0]->count && source == at->coil; other++) {
            if (other == k || at->groups[other] != at->groups[k])
                continue;
            const ics_vector offset = {x[0][k] - x[0][other], y[0][k] - y[0][other]};
            const double squared = ics_along(offset, offset),
                         softened = ICS_MU0_OVER_2PI *
                                    source->currents[ICS_FINE][station * grids[0]->count + other] *
                                    (1 / squared - 1 / (squared + at->cores[k]));
            at->b[k][0] -= softened * offset.y;
            at->b[k][1] += softened * offset.x;
        }
    }
}

static void lay_section(section *at, int station)
{
    const ics_filaments *grid = at->coil->grids;
    const ics_cell *cell = &at->coil->loop.cells[station];
    const ics_vector middle = ics_coil_middle(at->coil);
    at->frame = ics_pack_frame(at->coil->pack, (cell->from + cell->to) / 2);
    at->frame.at = ics_in_frame(&at->frame, middle);
    at->box = (ics_box){ics_minus(grid->box.low, middle), ics_minus(grid->box.high, middle)};
    const ics_vector sides = ics_box_sides(grid->box);
    const bool is_flat = sides.x * grid->ny >= sides.y * grid->nx;
    at->finest = ics_min(grid->nx > 1 ? grid->x[1] - grid->x[0] : HUGE_VAL,
                         grid->ny > 1 ? grid->y[1] - grid->y[0] : HUGE_VAL);
    for (int k = 0; k < grid->count; k++) {
        const ics_vector place = ics_minus(ics_filament_at(grid, k), middle);
        const double core = CORE * ics_max(grid->dx[k / grid->ny], grid->dy[k % grid->ny]);
        at->x[k] = (float)place.x;
        at->y[k] = (float)place.y;
        at->groups[k] = (float)(is_flat ? k / grid->ny : k % grid->ny);
        at->cores[k] = (float)(core * core);
    }
}

void ics_correction_at(const ics_correction *correction, const ics_coil *coil, int station, double (*fine)[3],
                       double (*coarse)[3])
{
    const ics_coils *coils = correction->coils;
    section at = {coils->setting->work->kernels, coil, .b = fine};
    lay_section(&at, station);
    enum { MOST_COARSE = 64 };
    const ics_filaments *grid = &coil->grids[ICS_COARSE];
    float x[MOST_COARSE] = {0}, y[MOST_COARSE] = {0}, z[MOST_COARSE] = {0};
    double far[MOST_COARSE][3] = {{0}};
    for (int k = 0; k < grid->count; k++) {
        const ics_point p =
            ics_add(ics_in_frame(&at.frame, ics_minus(ics_filament_at(grid, k), ics_coil_middle(coil))), -1,
                    correction->origin);
        x[k] = (float)p.x;
        y[k] = (float)p.y;
        z[k] = (float)p.z;
    }
    const double size = ics_filaments_size(grid);
    ics_element_sum sum = {x, y, z, (size_t)grid->count, correction->elements, 0, NULL, NULL};
    for (const span *each = correction->spans; each < correction->spans + correction->span_count; each++) {
        const double gap =
            ics_length(ics_add(each->middle, -1, at.frame.at)) - (size + each->size + each->length) / 2;
        const bool near = gap < ics_max(ics_max(size, each->size), 2 * each->length);
        sum.element_count += near ? 0 : each->count;
        if (near)
            add_near(&at, each);
        /* Short runs keep the sums of floats exact enough. */
        if (near || sum.element_count > 2048 || each + 1 == correction->spans + correction->span_count) {
            at.kernels->element_sum(&sum, far);
            sum.elements = correction->elements + each->first + each->count;
            sum.element_count = 0;
        }
    }
    for (int k = 0; k < grid->count; k++) {
        const ics_point b = turned(&at.frame, (ics_point){far[k][0], far[k][1], far[k][2]});
        memcpy(coarse[k], (double[]){coarse[k][0] + b.x, coarse[k][1] + b.y, coarse[k][2] + b.z},
               sizeof *coarse);
    }
    for (const ics_coil *other = coils->coils; other < coils->coils + coils->solved_count; other++)
        if (other->pack->section == coil->pack->section)
            subtract_straight(&at, other, station);
}
