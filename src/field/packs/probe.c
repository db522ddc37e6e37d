#include "field/packs/probe.h"

#include "base/numeric.h"
#include "base/parallel.h"

/* Three Gauss points serve a stretch this long beside its distance. A point on a tape ends the halving at the
 * tape's thickness. */
static const double LONGEST_STEP = 0.5;
static const double gauss_weights[3] = {5. / 9, 8. / 9, 5. / 9};

typedef struct {
    const ics_coils *coils;
    const ics_field *field;
    const double *j;
    const ics_point *points;
    ics_point *b;
} probe_job;

typedef struct {
    const probe_job *job;
    ics_point at, b;
    double doubt;  /* in tesla: the field of a tape that the point is inside, which a sheet gets wrong */
    ics_span span; /* of a leaf */
    /* The panel in hand. */
    ics_placed_tape panel;
    double currents[3]; /* per width, at its nodes */
} probing;

static void add_piece(probing *self, ics_piece piece, double core)
{
    const ics_point offset = ics_add(self->at, -1, piece.at);
    const double squared = ics_dot(offset, offset) + core * core;
    self->b =
        ics_add(self->b, ICS_MU0_OVER_2PI / 2 / (squared * sqrt(squared)), ics_cross(piece.current, offset));
}

/* Of the panel in hand, between two places from -1 to 1 across it. */
static void add_panel(probing *self, double from, double to, double left, double right)
{
    const double middle = (from + to) / 2, centre = (left + right) / 2, half_width = self->panel.width / 2;
    const ics_vector place = ics_on_tape(&self->panel, centre * half_width, 0);
    ics_frame frame = ics_coil_frame(self->span.coil, middle);
    const double length = (to - from) * ics_length(ics_velocity(&frame, place)),
                 width = (right - left) * half_width,
                 reach = LONGEST_STEP * ics_length(ics_add(self->at, -1, ics_in_frame(&frame, place)));
    if (ics_max(length, width) > ics_max(reach, self->panel.thickness)) {
        add_panel(self, from, length > width ? middle : to, left, length > width ? right : centre);
        add_panel(self, length > width ? middle : from, to, length > width ? left : centre, right);
        return;
    }
    if (reach < LONGEST_STEP * self->panel.thickness)
        self->doubt = ics_max(self->doubt, ICS_MU0 * fabs(self->currents[1]) / 2);
    for (int k = 0; k < 3; k++) {
        frame = ics_coil_frame(self->span.coil, middle + (k - 1) * ICS_PANEL_NODE * (to - from) / 2);
        for (int i = 0; i < 3; i++) {
            const double across = centre + (i - 1) * ICS_PANEL_NODE * (right - left) / 2,
                         t = across / ICS_PANEL_NODE;
            const double current = self->currents[0] * t * (t - 1) / 2 + self->currents[1] * (1 - t * t) +
                                   self->currents[2] * t * (t + 1) / 2;
            const ics_vector at = ics_on_tape(&self->panel, across * half_width, 0);
            add_piece(self,
                      (ics_piece){
                          ics_in_frame(&frame, at),
                          ics_scaled(current * gauss_weights[i] * gauss_weights[k] * width * (to - from) / 4,
                                     ics_velocity(&frame, at))},
                      self->panel.thickness / 10);
        }
    }
}

static void add_tapes(probing *self, double from, double to)
{
    const ics_field *field = self->job->field;
    const ics_setting *setting = field->setting;
    const size_t nodes = field->first[1];
    const double *j =
        self->job->j + (size_t)self->span.coil->loop.cells[self->span.cell].station * field->nodes;
    for (int k = 0; k < self->span.patch->strand_count; k++) {
        const int strand = self->span.patch->strands[k];
        const ics_image image = setting->symmetry->images[strand];
        const ics_placed_tape *tape = &setting->device->tapes[strand];
        for (size_t node = (size_t)image.solved * nodes; node < (size_t)(image.solved + 1) * nodes;
             node += 3) {
            const ics_vector middle = field->locate(field, node + 1);
            const double side = image.reversed ? -1 : 1,
                         width = 2 * (field->locate(field, node + 2).x - middle.x) / ICS_PANEL_NODE;
            self->panel = (ics_placed_tape){ics_on_tape(tape, side * middle.x, middle.y),
                                            {side * tape->along.x, side * tape->along.y},
                                            width,
                                            tape->thickness};
            for (size_t i = 0; i < 3; i++)
                self->currents[i] = ics_conductor_of(setting->device, strand)->direction * j[node + i] *
                                    field->area[node + i] / (gauss_weights[i] * width / 2);
            add_panel(self, from, to, -1, 1);
        }
    }
}

/* The filaments stand for the tapes from a few of their spacings away. */
static void add_stretch(probing *self, double from, double to)
{
    const ics_patch *leaf = self->span.patch;
    const ics_filaments *grid = &leaf->grids[ICS_FINE];
    const double middle = (from + to) / 2, enough = 4 * leaf->size / ics_max(grid->nx, grid->ny);
    const ics_frame frame = ics_coil_frame(self->span.coil, middle);
    const ics_point offset = ics_add(self->at, -1, frame.at);
    const ics_vector place = {ics_dot(offset, frame.t), ics_dot(offset, frame.n)};
    const double length = (to - from) * ics_patch_speed(leaf, &frame),
                 gap = hypot(ics_box_gap(grid->box, (ics_box){place, place}), ics_dot(offset, frame.l));
    if (length > LONGEST_STEP * ics_max(gap, enough)) {
        add_stretch(self, from, middle);
        add_stretch(self, middle, to);
    } else if (gap < enough) {
        add_tapes(self, from, to);
    } else {
        for (int k = 0; k < 3; k++) {
            ics_piece pieces[ICS_MOST_FILAMENTS];
            ics_span_pieces(self->span, ICS_FINE, middle + (k - 1) * ICS_PANEL_NODE * (to - from) / 2,
                            gauss_weights[k] * (to - from) / 2, pieces);
            for (int i = 0; i < grid->count; i++)
                add_piece(self, pieces[i], 0);
        }
    }
}

static void add_leaf(probing *self, const ics_coil *coil, const ics_patch *leaf)
{
    for (int cell = 0; cell < coil->loop.count; cell++) {
        self->span = (ics_span){coil, leaf, cell};
        add_stretch(self, coil->loop.cells[cell].from, coil->loop.cells[cell].to);
        ics_piece pieces[ICS_MOST_FILAMENTS];
        const int count = ics_span_crossings(self->span, ICS_FINE, pieces);
        for (int i = 0; i < count; i++)
            add_piece(self, pieces[i], leaf->size / leaf->grids[ICS_FINE].nx);
    }
}

static void probe_point(void *data, size_t index, int thread)
{
    (void)thread;
    const probe_job *job = data;
    const ics_coils *coils = job->coils;
    probing self = {job, job->points[index], .b = job->b[index]};
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->count; coil++) {
        const ics_patches *patches = &coil->solved->patches;
        for (int p = 0; p < patches->count && !ics_should_stop(coils->setting->work); p++)
            if (!patches->patches[p].children)
                add_leaf(&self, coil, &patches->patches[p]);
    }
    const bool is_known =
        self.doubt <= ics_field_accuracy(coils->setting->c->solver.tolerance) * ics_length(self.b);
    job->b[index] = is_known ? self.b : (ics_point){NAN, NAN, NAN};
}

ics_code ics_packs_field(const ics_coils *coils, const ics_field *field, const double *j,
                         const ics_point *points, size_t count, ics_point *b)
{
    ics_parallel_for(field->setting->work->threads, count, probe_point,
                     &(probe_job){coils, field, j, points, b});
    return ics_should_stop(field->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}
