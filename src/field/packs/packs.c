#include "field/packs/packs.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/packs/correction.h"
#include "field/packs/energy.h"
#include "field/packs/links.h"
#include "field/packs/probe.h"
#include "field/strip/strip.h"

/* What the coarsest stations and filaments leave in Ic, in a compact coil. Each fineness halves it. */
static const double FIRST_ERROR = 2e-3;

typedef struct {
    ics_field field;
    ics_stations stations;
    ics_field *straight;
    ics_coils coils;
    double coils_error; /* in Ic, once the coils are no longer refined with the tapes; and 0 until then */
    ics_links links;
    ics_correction correction;
    ics_point **applied; /* for each solved coil: at the fine filaments of each station, along t, n and l */

    ics_components b;
} packs_field;

static double middle_of_cell(const ics_coil *coil, int station)
{
    return (coil->loop.cells[station].from + coil->loop.cells[station].to) / 2;
}

static ics_components at_station(const packs_field *self, size_t station)
{
    const size_t before = station * self->field.nodes;
    return (ics_components){self->b.bpar + before, self->b.bperp + before, self->b.blong + before,
                            self->b.edges + 2 * before / ics_sheet_nodes(self->straight)};
}

static void correct(void *data, size_t task, int thread)
{
    const packs_field *self = data;
    const size_t station = task % (size_t)self->stations.count, index = task / (size_t)self->stations.count;
    const ics_coil *coil = &self->coils.coils[index];
    if (ics_should_stop(self->field.setting->work))
        return;
    const ics_section section = {coil, (int)station, .u = middle_of_cell(coil, (int)station)};
    double(*row)[3] = ics_correction_at(&self->correction, section, thread);
    const ics_point *applied = self->applied[index] + station * coil->patches.fine.count;
    for (size_t k = 0; k < coil->patches.fine.count; k++) {
        row[k][0] += applied[k].x;
        row[k][1] += applied[k].y;
        row[k][2] += applied[k].z;
    }
    ics_links_spread(&self->links, coil, row, at_station(self, station));
}

static ics_code apply(ics_field *field, const double *j, ics_components b)
{
    packs_field *self = (packs_field *)field;
    ics_field *straight = self->straight;
    const size_t stations = (size_t)self->stations.count;
    self->b = b;
    for (size_t station = 0; station < stations; station += ICS_TOGETHER) {
        const ics_components there = at_station(self, station);
        straight->edges = there.edges;
        ICS_TRY(straight->apply_together(straight, j + station * field->nodes,
                                         (ics_vector[ICS_TOGETHER]){{0, 0}}, there.bpar, there.bperp));
    }
    ics_links_gather(&self->links, j);
    ics_correction_load(&self->correction);
    ics_parallel_for((int)ics_min(field->setting->work->threads, self->correction.threads),
                     (size_t)self->coils.solved_count * stations, correct, self);
    return ics_should_stop(field->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, const ics_point *points, size_t count, ics_point *b)
{
    packs_field *self = (packs_field *)field;
    ics_links_gather(&self->links, j);
    return ics_packs_field(&self->coils, field, j, points, count, b);
}

static ics_code energy(ics_field *field, const double *j, double *found)
{
    packs_field *self = (packs_field *)field;
    ics_links_gather(&self->links, j);
    ics_correction_load(&self->correction);
    return ics_packs_energy(&self->correction, self->straight, j, found);
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const ics_field *straight = ((const packs_field *)field)->straight;
    return straight->locate(straight, node);
}

static void inherit(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    const ics_field *straight = ((const packs_field *)fine)->straight;
    straight->inherit(straight, ((const packs_field *)coarse)->straight, from, to);
}

static ics_site site(const ics_field *field, size_t g, int station, ics_vector place)
{
    const packs_field *self = (const packs_field *)field;
    const ics_device *device = field->setting->device;
    const int strand = field->setting->symmetry->strand[g];
    const ics_coil *coil = ics_coil_of(&self->coils, strand);
    const ics_cell *cell = &coil->loop.cells[station];
    const ics_frame frame = ics_coil_frame(coil, middle_of_cell(coil, station));
    const ics_vector along = device->tapes[strand].along,
                     at = ics_on_tape(&device->tapes[strand], place.x, place.y);
    return (ics_site){ics_in_frame(&frame, at), ics_add(ics_scaled(along.x, frame.t), along.y, frame.n),
                      ics_add(ics_scaled(along.x, frame.n), -along.y, frame.t), frame.l,
                      ics_length(ics_velocity(&frame, at)) * (cell->to - cell->from) * coil->loop.count /
                          self->stations.count};
}

static void measure_strand(void *data, size_t g, int thread)
{
    (void)thread;
    const packs_field *self = data;
    const size_t solved = (size_t)self->field.setting->symmetry->count, count = (size_t)self->stations.count;
    const double repeats = (double)self->coils.coils->loop.count / self->stations.count;
    double whole = 0;
    for (size_t k = 0, at = g; k < count; k++, at += solved) {
        const double length = self->stations.shares[at] =
            site(&self->field, g, (int)k, (ics_vector){0, 0}).length;
        self->stations.positions[at] = (whole + length / 2) / repeats;
        whole += length;
    }
    for (size_t at = g; at < count * solved; at += solved)
        self->stations.shares[at] /= whole;
}

static ics_code sample_applied(const packs_field *self, const ics_coil *coil, ics_point **sampled)
{
    const ics_setting *setting = self->field.setting;
    const ics_points fine = coil->patches.fine;
    const size_t all = fine.count * (size_t)self->stations.count;
    ics_point *points = ICS_NEW(&setting->work->arena, ics_point, all),
              *b = *sampled = ICS_NEW(&setting->work->arena, ics_point, all);
    if (!points || !b)
        return ICS_OUT_OF_MEMORY;
    for (int station = 0; station < self->stations.count; station++) {
        const ics_frame frame = ics_coil_frame(coil, middle_of_cell(coil, station));
        for (size_t k = 0; k < fine.count; k++)
            points[(size_t)station * fine.count + k] =
                ics_in_frame(&frame, (ics_vector){fine.x[k], fine.y[k]});
    }
    ICS_TRY(ics_applied_in_space(setting, points, all, b));
    for (int station = 0; station < self->stations.count; station++) {
        const ics_frame frame = ics_coil_frame(coil, middle_of_cell(coil, station));
        for (size_t k = 0; k < fine.count; k++, b++)
            *b = ics_along_frame(&frame, *b);
    }
    return ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer);

/* Completes a level that has its straight field and its coils. */
static ics_code finish_level(const ics_setting *setting, packs_field *self, ics_field **created)
{
    ics_arena *arena = &setting->work->arena;
    const ics_field *straight = self->straight;
    ICS_TRY(ics_links_build(&self->coils, straight, &self->links));
    ICS_TRY(ics_correction_build(&self->coils, &self->correction));
    const size_t stations = (size_t)self->coils.stations, solved = (size_t)setting->symmetry->count;
    self->field = (ics_field){setting,
                              straight->nodes,
                              straight->first,
                              straight->area,
                              straight->spread,
                              straight->level,
                              .model_error = straight->model_error + self->coils_error,
                              .stations = &self->stations,
                              .energy = energy,
                              .locate = locate,
                              .refine = refine,
                              .inherit = inherit};
    self->stations = (ics_stations){self->coils.stations,
                                    setting->device->space == ICS_PATHS,
                                    0.5,
                                    ICS_NEW(arena, double, stations *solved),
                                    ICS_NEW(arena, double, stations *solved),
                                    apply,
                                    probe,
                                    site};
    self->applied = ICS_NEW(arena, ics_point *, self->coils.solved_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int c = 0; c < self->coils.solved_count; c++)
        ICS_TRY(sample_applied(self, &self->coils.coils[c], &self->applied[c]));
    ics_parallel_for(setting->work->threads, solved, measure_strand, self);
    *created = &self->field;
    return ICS_OK;
}

/* Stations and filaments are refined with the tapes up to a usual fineness, and beyond it until Ic all but
 * stops moving. From there only the tapes are, which a sharp peak of Jc may still need. */
static bool coils_are_settled(const packs_field *self)
{
    const double tolerance = self->field.setting->c->solver.tolerance;
    const int usual_fineness = tolerance > 5e-4 ? 4 : 6;
    if (!self->field.knows_last_change || self->coils.fineness < usual_fineness)
        return false;
    return self->coils_error > 0 || self->field.last_change <= tolerance / 2;
}

static ics_code refine(ics_field *field, ics_field **finer)
{
    const packs_field *coarse = (packs_field *)field;
    packs_field *self = ICS_ZEROED(&field->setting->work->arena, packs_field, 1);
    if (!self)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(coarse->straight->refine(coarse->straight, &self->straight));
    if (coils_are_settled(coarse)) {
        const double left = ics_max(ldexp(FIRST_ERROR, -coarse->coils.fineness), field->last_change);
        self->coils = coarse->coils;
        self->coils_error = coarse->coils_error > 0 ? coarse->coils_error : left;
    } else {
        ICS_TRY(ics_coils_refine(&coarse->coils, &self->coils));
    }
    return finish_level(field->setting, self, finer);
}

/* The straight field is of the solved packs alone. */
ics_code ics_packs_create(const ics_setting *setting, ics_field **created)
{
    struct {
        ics_setting setting;
        ics_device device;
    } *part = ics_arena_alloc(&setting->work->arena, 1, sizeof *part);
    packs_field *self = ICS_ZEROED(&setting->work->arena, packs_field, 1);
    if (!part || !self)
        return ICS_OUT_OF_MEMORY;
    part->setting = *setting;
    part->setting.device = &part->device;
    part->device = *setting->device;
    if (part->device.space == ICS_PATHS)
        part->device.strands = setting->symmetry->count;
    ICS_TRY(ics_strip_create(&part->setting, &self->straight));
    ICS_TRY(ics_coils_build(setting, &self->coils));
    return finish_level(setting, self, created);
}
