#include "field/filament/filament.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/filament/toeplitz.h"

enum { TARGETS_PER_TASK = 64 };

typedef struct {
    ics_field field;
    size_t elements;
    ics_toeplitz *toeplitz;   /* NULL when the sum is direct */
    double *x, *y, *currents; /* of every strand's lines, for the direct sum */
} filament_field;

typedef struct {
    const filament_field *self;
    size_t tasks_per_strand;
    ics_vector applied;
    double *bpar, *bperp;
} direct_job;

static void add_field(const filament_field *self, ics_points targets, double *bx, double *by)
{
    const ics_setting *setting = self->field.setting;
    const ics_points sources = {self->x, self->y, (size_t)setting->device->strands * self->elements};
    const ics_kernels *kernels = setting->work->kernels;
    (setting->device->ring ? kernels->ring_sum : kernels->line_sum)(targets, sources, self->currents, bx, by);
}

static void sum_at_targets(void *data, size_t task, int thread)
{
    (void)thread;
    const direct_job *job = data;
    const filament_field *self = job->self;
    const ics_setting *setting = self->field.setting;
    const size_t solved = task / job->tasks_per_strand,
                 offset = task % job->tasks_per_strand * TARGETS_PER_TASK;
    const size_t strand = (size_t)setting->symmetry->strand[solved], line = strand * self->elements + offset;
    const ics_points targets = {self->x + line, self->y + line,
                                ics_min_size(TARGETS_PER_TASK, self->elements - offset)};

    double bx[TARGETS_PER_TASK] = {0}, by[TARGETS_PER_TASK] = {0};
    if (!ics_should_stop(setting->work))
        add_field(self, targets, bx, by);
    const ics_vector along = setting->device->tapes[strand].along;
    for (size_t i = 0, node = solved * self->elements + offset; i < targets.count; i++, node++) {
        const ics_vector b = {bx[i] + job->applied.x, by[i] + job->applied.y};
        const ics_vector background =
            self->field.background ? self->field.background[node] : (ics_vector){0, 0};
        job->bpar[node] = ics_along(along, b) + background.x;
        job->bperp[node] = ics_across(along, b) + background.y;
    }
}

static void load_currents(const filament_field *self, const double *j)
{
    const ics_field *field = &self->field;
    const ics_setting *setting = field->setting;
    const size_t m = self->elements;
    for (size_t s = 0; s < (size_t)setting->device->strands; s++) {
        const ics_image image = setting->symmetry->images[s];
        const size_t first = field->first[image.solved];
        const double area = ics_conductor_of(setting->device, (int)s)->direction * field->area[first];
        for (size_t i = 0; i < m; i++)
            self->currents[s * m + i] = area * j[first + (image.reversed ? m - 1 - i : i)];
    }
}

static ics_code apply_direct(ics_field *field, const double *j, ics_vector applied, double *bpar,
                             double *bperp)
{
    const filament_field *self = (filament_field *)field;
    const ics_setting *setting = field->setting;
    const size_t m = self->elements;
    load_currents(self, j);
    direct_job job = {self, (m + TARGETS_PER_TASK - 1) / TARGETS_PER_TASK, applied, bpar, bperp};
    ics_parallel_for(setting->work->threads, (size_t)setting->symmetry->count * job.tasks_per_strand,
                     sum_at_targets, &job);
    return ics_should_stop(setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

static ics_code apply_toeplitz(ics_field *field, const double *j, ics_vector applied, double *bpar,
                               double *bperp)
{
    ics_toeplitz_apply(((filament_field *)field)->toeplitz, j, applied, bpar, bperp);
    return ICS_OK;
}

/* In widths from the middle of the tape. */
static double line_position(size_t line, size_t elements)
{
    return ((double)(line % elements) + 0.5) / (double)elements - 0.5;
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const size_t m = ((const filament_field *)field)->elements;
    const ics_setting *setting = field->setting;
    return (ics_vector){
        setting->device->tapes[setting->symmetry->strand[node / m]].width * line_position(node, m), 0};
}

static ics_code place_lines(filament_field *self)
{
    const ics_device *device = self->field.setting->device;
    ics_arena *arena = &self->field.setting->work->arena;
    const size_t m = self->elements, lines = (size_t)device->strands * m;
    self->x = ICS_NEW(arena, double, lines);
    self->y = ICS_NEW(arena, double, lines);
    self->currents = ICS_NEW(arena, double, lines);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t line = 0; line < lines; line++) {
        const ics_placed_tape *tape = &device->tapes[line / m];
        const ics_vector at = ics_on_tape(tape, tape->width * line_position(line, m), 0);
        self->x[line] = at.x;
        self->y[line] = at.y;
    }
    return ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                      double *by)
{
    filament_field *self = (filament_field *)field;
    if (!self->x)
        ICS_TRY(place_lines(self));
    load_currents(self, j);
    ics_fill_uniform(applied, points.count, bx, by);
    add_field(self, points, bx, by);
    return ICS_OK;
}

ics_code ics_filament_create(const ics_setting *setting, ics_field **created)
{
    filament_field *self = ICS_ZEROED(&setting->work->arena, filament_field, 1);
    if (!self)
        return ICS_OUT_OF_MEMORY;
    const size_t m = self->elements = (size_t)setting->c->solver.elements;
    ICS_TRY(ics_field_init(&self->field, setting, m));
    for (int g = 0; g < setting->symmetry->count; g++) {
        const ics_placed_tape *tape = &setting->device->tapes[setting->symmetry->strand[g]];
        const double area = tape->width * tape->thickness / (double)m;
        for (size_t i = 0; i < m; i++)
            self->field.area[(size_t)g * m + i] = area;
    }
    double *positions = setting->background ? ICS_NEW(&setting->work->arena, double, m) : NULL;
    for (size_t i = 0; positions && i < m; i++)
        positions[i] = 2 * line_position(i, m);
    if (positions)
        self->field.background =
            ics_background_across(setting->background, positions, m, 1, &setting->work->arena);
    *created = &self->field;
    self->field.probe = probe;
    self->field.locate = locate;
    if (ics_toeplitz_pays(setting->device, m)) {
        self->field.apply = apply_toeplitz;
        return ics_toeplitz_create(setting, m, &self->toeplitz);
    }
    self->field.apply = apply_direct;
    return place_lines(self);
}
