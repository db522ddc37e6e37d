#include "field/background.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* A cell that is at least its longest side away from a point is summed by a Gauss rule of this order, which
 * then errs by about 4^(-2 ORDER). Nearer cells are halved, down to a size whose share of the field is as
 * small. */
enum { ORDER = 5, POINTS_PER_TASK = 48 };
static const double SMALLEST_CELL = 1e-6;

typedef struct {
    const ics_case *c;
    const ics_kernels *kernels;
    ics_points points;
    double *bx, *by;
    double nodes[ORDER], weights[ORDER];
} summation;

typedef struct {
    ics_box box;
    double current, smallest;
} cell;

static void add_gauss_rule(const summation *self, const cell *from, size_t first, size_t count)
{
    const ics_vector sides = ics_minus(from->box.high, from->box.low);
    double x[ORDER * ORDER], y[ORDER * ORDER], currents[ORDER * ORDER];
    for (int k = 0; k < ORDER * ORDER; k++) {
        x[k] = from->box.low.x + sides.x * (1 + self->nodes[k / ORDER]) / 2;
        y[k] = from->box.low.y + sides.y * (1 + self->nodes[k % ORDER]) / 2;
        currents[k] = from->current * self->weights[k / ORDER] * self->weights[k % ORDER] / 4;
    }
    self->kernels->ring_sum((ics_points){self->points.x + first, self->points.y + first, count},
                            (ics_points){x, y, ORDER * ORDER}, currents, self->bx + first, self->by + first);
}

static ics_box box_of(ics_points points, size_t first, size_t count)
{
    ics_box box = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (size_t i = first; i < first + count; i++)
        box = ics_box_union(box, (ics_box){{points.x[i], points.y[i]}, {points.x[i], points.y[i]}});
    return box;
}

/* Halves the cell or the run of points, whichever is larger, until they are far enough apart. */
static void add_cell(const summation *self, cell from, size_t first, size_t count, ics_box targets)
{
    const ics_vector sides = ics_box_sides(from.box), spread = ics_box_sides(targets);
    const double longest = ics_max(sides.x, sides.y);
    if (ics_box_gap(from.box, targets) >= longest) {
        add_gauss_rule(self, &from, first, count);
    } else if (count > 1 && ics_max(spread.x, spread.y) > longest) {
        add_cell(self, from, first, count / 2, box_of(self->points, first, count / 2));
        add_cell(self, from, first + count / 2, count - count / 2,
                 box_of(self->points, first + count / 2, count - count / 2));
    } else if (longest > from.smallest) {
        from.current /= 2;
        cell other = from;
        if (sides.x > sides.y)
            from.box.high.x = other.box.low.x = from.box.low.x + sides.x / 2;
        else
            from.box.high.y = other.box.low.y = from.box.low.y + sides.y / 2;
        add_cell(self, from, first, count, targets);
        add_cell(self, other, first, count, targets);
    }
}

static double ampere_turns(const ics_solenoid *of)
{
    return isnan(of->ampere_turns) ? of->current_density * of->length * (of->outer_radius - of->inner_radius)
                                   : of->ampere_turns;
}

static void add_at_points(void *data, size_t task, int thread)
{
    (void)thread;
    const summation *self = data;
    const size_t first = task * POINTS_PER_TASK,
                 count = ics_min_size(POINTS_PER_TASK, self->points.count - first);
    for (const ics_solenoid *each = self->c->field.coils;
         each && each < self->c->field.coils + self->c->field.coil_count; each++) {
        const ics_box box = {{each->x - each->length / 2, each->inner_radius},
                             {each->x + each->length / 2, each->outer_radius}};
        add_cell(self,
                 (cell){box, ampere_turns(each), SMALLEST_CELL * ics_min(each->length, each->outer_radius)},
                 first, count, box_of(self->points, first, count));
    }
}

void ics_add_background(const ics_case *c, const ics_work *work, ics_points points, double *bx, double *by)
{
    if (!c->field.coil_count)
        return;
    summation self = {.c = c, .kernels = work->kernels, .points = points, .bx = bx, .by = by};
    ics_gauss_rule(ORDER, self.nodes, self.weights);
    ics_parallel_for(work->threads, (points.count + POINTS_PER_TASK - 1) / POINTS_PER_TASK, add_at_points,
                     &self);
}

bool ics_background_is_mirrored(const ics_case *c, double x)
{
    const ics_solenoid *begin = c->field.coils, *end = begin + c->field.coil_count;
    for (const ics_solenoid *a = begin; a < end; a++) {
        int alike = 0, images = 0;
        for (const ics_solenoid *b = begin; b < end; b++)
            if (a->inner_radius == b->inner_radius && a->outer_radius == b->outer_radius &&
                a->length == b->length && ampere_turns(a) == ampere_turns(b)) {
                alike += fabs(a->x - b->x) <= 1e-12 * a->length;
                images += fabs(a->x + b->x - 2 * x) <= 1e-12 * a->length;
            }
        if (alike != images)
            return false;
    }
    return true;
}

ics_code ics_sample_background(const ics_case *c, const ics_device *device, const ics_symmetry *symmetry,
                               ics_work *work, ics_tape_background *sampled)
{
    const size_t count = (size_t)symmetry->count * ICS_BACKGROUND_POINTS;
    double *x = ICS_ZEROED(&work->arena, double, 4 * count), weights[ICS_BACKGROUND_POINTS];
    sampled->solved = (size_t)symmetry->count;
    sampled->values = ics_arena_alloc(&work->arena, sampled->solved, sizeof *sampled->values);
    if (!x || !sampled->values)
        return ICS_OUT_OF_MEMORY;
    double *y = x + count, *bx = y + count, *by = bx + count;
    ics_gauss_rule(ICS_BACKGROUND_POINTS, sampled->nodes, weights);
    for (size_t i = 0; i < count; i++) {
        const ics_placed_tape *tape = &device->tapes[symmetry->strand[i / ICS_BACKGROUND_POINTS]];
        const ics_vector at =
            ics_on_tape(tape, tape->width / 2 * sampled->nodes[i % ICS_BACKGROUND_POINTS], 0);
        x[i] = at.x;
        y[i] = at.y;
    }
    ics_add_background(c, work, (ics_points){x, y, count}, bx, by);
    for (size_t i = 0; i < count; i++) {
        const ics_vector along = device->tapes[symmetry->strand[i / ICS_BACKGROUND_POINTS]].along,
                         b = {bx[i], by[i]};
        sampled->values[i / ICS_BACKGROUND_POINTS][i % ICS_BACKGROUND_POINTS] =
            (ics_vector){ics_along(along, b), ics_across(along, b)};
    }
    return ICS_OK;
}

ics_vector *ics_background_across(const ics_tape_background *sampled, const double *positions, size_t count,
                                  size_t repeats, ics_arena *arena)
{
    ics_vector *values = ICS_NEW(arena, ics_vector, sampled->solved * repeats * count);
    double(*basis)[ICS_BACKGROUND_POINTS] = ics_arena_alloc(arena, count, sizeof *basis);
    if (!values || !basis)
        return NULL;
    for (size_t i = 0; i < count; i++)
        ics_lagrange(ICS_BACKGROUND_POINTS, sampled->nodes, positions[i], basis[i]);
    for (size_t row = 0; row < sampled->solved * repeats; row++)
        for (size_t i = 0; i < count; i++) {
            const ics_vector *known = sampled->values[row / repeats];
            ics_vector b = {0, 0};
            for (int k = 0; k < ICS_BACKGROUND_POINTS; k++)
                b = (ics_vector){b.x + basis[i][k] * known[k].x, b.y + basis[i][k] * known[k].y};
            values[row * count + i] = b;
        }
    return values;
}
