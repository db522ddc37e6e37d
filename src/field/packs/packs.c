#include "field/packs/packs.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/packs/correction.h"
#include "field/packs/probe.h"
#include "field/sheets/panels.h"
#include "field/strip/strip.h"

/* What a solved coil needs to go between its tapes and its filaments. */
typedef struct {
    ics_basis nodes;    /* of all its strands, on the fine filaments */
    ics_basis fine;     /* those, on the coarse ones */
    ics_point *applied; /* at the fine ones of each station */
} coil_link;

typedef struct {
    ics_field field;
    ics_stations stations;
    ics_field *straight;
    size_t strand_nodes, sheet_nodes;
    ics_coils coils;
    ics_correction correction;
    coil_link *links;
    ics_vector *edges; /* the straight field at each station's sheets' edges */
    double *peaks;     /* of each station of each solved coil */

    const double *j;
    bool with_applied;
    ics_components b;
} packs_field;

/* A node of any strand of a solved coil: where its current density is among the solved ones. */
static size_t solved_node(const packs_field *self, int strand, size_t i)
{
    const ics_image image = self->field.setting->symmetry->images[strand];
    return (size_t)image.solved * self->strand_nodes + (image.reversed ? self->strand_nodes - 1 - i : i);
}

static ics_basis part_of(const packs_field *self, const ics_coil *coil, int strand, size_t first,
                         size_t count)
{
    ics_basis part = self->links[coil - self->coils.coils].nodes;
    part.values += ((size_t)(strand - coil->first_strand) * self->strand_nodes + first) *
                   (size_t)(part.grid->nx + part.grid->ny);
    part.count = count;
    part.run = self->field.setting->device->tapes[strand].along.y == 0 ? count : 1;
    return part;
}

enum { CHUNK = 48 };

static void gather(void *data, size_t task, int thread)
{
    (void)thread;
    const packs_field *self = data;
    const size_t station = task % (size_t)self->stations.count,
                 chunk = ics_min_size(CHUNK, self->sheet_nodes);
    const ics_coil *coil = &self->coils.coils[task / (size_t)self->stations.count];
    double *currents[ICS_GRIDS];
    for (int grid = 0; grid < ICS_GRIDS; grid++)
        currents[grid] = memset(coil->currents[grid] + station * (size_t)coil->grids[grid].count, 0,
                                (size_t)coil->grids[grid].count * sizeof **currents);
    for (int strand = coil->first_strand; strand < coil->first_strand + coil->strands; strand++)
        for (size_t first = 0; first < self->strand_nodes; first += chunk) {
            double own[CHUNK];
            const int direction = ics_conductor_of(self->field.setting->device, strand)->direction;
            for (size_t i = 0; i < chunk; i++) {
                const size_t node = solved_node(self, strand, first + i);
                own[i] = direction * self->field.area[node] * self->j[station * self->field.nodes + node];
            }
            const ics_basis part = part_of(self, coil, strand, first, chunk);
            ics_basis_gather(&part, own, currents[ICS_FINE]);
        }
    ics_basis_gather(&self->links[coil - self->coils.coils].fine, currents[ICS_FINE], currents[ICS_COARSE]);
}

/* Returns the largest B^2 at its edges, which have the correction of the nodes beside them. */
static double spread_over_strand(const packs_field *self, const ics_coil *coil, int strand, size_t station,
                                 const double (*fine)[3])
{
    const ics_vector along = self->field.setting->device->tapes[strand].along;
    const size_t start = station * self->field.nodes + solved_node(self, strand, 0),
                 chunk = ics_min_size(CHUNK, self->sheet_nodes);
    double peak = 0;
    for (size_t first = 0; first < self->strand_nodes; first += chunk) {
        double b[CHUNK][3];
        const ics_basis part = part_of(self, coil, strand, first, chunk);
        ics_basis_spread(&part, fine, memset(b, 0, chunk * sizeof *b));
        for (size_t i = 0, at = start + first; i < chunk; i++, at++) {
            self->b.bpar[at] += ics_along(along, (ics_vector){b[i][0], b[i][1]});
            self->b.bperp[at] += ics_across(along, (ics_vector){b[i][0], b[i][1]});
            self->b.blong[at] = b[i][2];
        }
        for (size_t side = 0; side < 2; side++) {
            if ((first + side * chunk) % self->sheet_nodes)
                continue;
            const double *more = b[side * (chunk - 1)];
            const ics_vector own =
                ics_from_frame(along, self->edges[(start + first) / self->sheet_nodes * 2 + side]);
            const ics_point whole = {own.x + more[0], own.y + more[1], more[2]};
            peak = ics_max(peak, ics_dot(whole, whole));
        }
    }
    return peak;
}

static void correct(void *data, size_t task, int thread)
{
    (void)thread;
    const packs_field *self = data;
    const ics_symmetry *symmetry = self->field.setting->symmetry;
    const size_t station = task % (size_t)self->stations.count;
    const ics_coil *coil = &self->coils.coils[task / (size_t)self->stations.count];
    const coil_link *link = &self->links[coil - self->coils.coils];
    double fine[ICS_MOST_FILAMENTS][3] = {{0}}, coarse[ICS_MOST_FILAMENTS][3] = {{0}};
    if (self->with_applied)
        memcpy(fine, link->applied + station * (size_t)coil->grids->count,
               (size_t)coil->grids->count * sizeof *fine);
    if (!ics_should_stop(self->field.setting->work))
        ics_correction_at(&self->correction, coil, (int)station, fine, coarse);
    ics_basis_spread(&link->fine, coarse, fine);
    self->peaks[task] = 0;
    for (int strand = coil->first_strand; strand < coil->first_strand + coil->strands; strand++)
        if (symmetry->strand[symmetry->images[strand].solved] == strand)
            self->peaks[task] =
                ics_max(self->peaks[task], spread_over_strand(self, coil, strand, station, fine));
}

static size_t load_coils(packs_field *self, const double *j)
{
    const size_t tasks = (size_t)self->coils.solved_count * (size_t)self->stations.count;
    self->j = j;
    ics_parallel_for(self->field.setting->work->threads, tasks, gather, self);
    return tasks;
}

static ics_code apply(ics_field *field, const double *j, bool with_applied, ics_components b)
{
    packs_field *self = (packs_field *)field;
    ics_field *straight = self->straight;
    for (size_t at = 0; at < field->nodes * (size_t)self->stations.count; at += ICS_TOGETHER * field->nodes) {
        straight->edges = self->edges + at / self->sheet_nodes * 2;
        ICS_TRY(straight->apply_together(straight, j + at, (ics_vector[ICS_TOGETHER]){{0, 0}}, b.bpar + at,
                                         b.bperp + at));
    }
    const size_t tasks = load_coils(self, j);
    self->with_applied = with_applied;
    self->b = b;
    ics_correction_load(&self->correction);
    ics_parallel_for(field->setting->work->threads, tasks, correct, self);
    field->edge_peak = 0;
    for (size_t task = 0; task < tasks; task++)
        field->edge_peak = ics_max(field->edge_peak, self->peaks[task]);
    return ics_should_stop(field->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, const ics_point *points, size_t count, ics_point *b)
{
    packs_field *self = (packs_field *)field;
    load_coils(self, j);
    return ics_packs_field(&self->coils, field, j, points, count, b);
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
    const ics_coil *coil = &self->coils.coils[ics_place_of(device, strand).winding];
    const ics_cell *cell = &coil->loop.cells[station];
    const ics_frame frame = ics_pack_frame(coil->pack, (cell->from + cell->to) / 2);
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

static ics_code link_coil(packs_field *self, const ics_coil *coil, coil_link *link)
{
    const ics_setting *setting = self->field.setting;
    ics_arena *arena = &setting->work->arena;
    const ics_filaments *fine = &coil->grids[ICS_FINE], *coarse = &coil->grids[ICS_COARSE];
    const size_t nodes = (size_t)coil->strands * self->strand_nodes, count = (size_t)fine->count,
                 all = count * (size_t)self->stations.count;
    *link = (coil_link){{fine, ICS_NEW(arena, double, nodes *(size_t)(fine->nx + fine->ny)), nodes, 1},
                        {coarse, ICS_NEW(arena, double, count *(size_t)(coarse->nx + coarse->ny)), count, 1},
                        ICS_NEW(arena, ics_point, all)};
    ics_point *points = ICS_NEW(arena, ics_point, all);
    ics_frame *frames = ICS_NEW(arena, ics_frame, self->stations.count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t node = 0; node < nodes; node++) {
        const int strand = coil->first_strand + (int)(node / self->strand_nodes);
        const ics_vector local =
            locate(&self->field, (size_t)setting->symmetry->images[strand].solved * self->strand_nodes +
                                     node % self->strand_nodes);
        ics_basis_set(&link->nodes, node, ics_on_tape(&setting->device->tapes[strand], local.x, 0));
    }
    for (size_t k = 0; k < count; k++)
        ics_basis_set(&link->fine, k, ics_filament_at(fine, (int)k));
    for (int k = 0; k < self->stations.count; k++)
        frames[k] = ics_pack_frame(coil->pack, (coil->loop.cells[k].from + coil->loop.cells[k].to) / 2);
    for (size_t k = 0; k < all; k++)
        points[k] = ics_in_frame(&frames[k / count], ics_filament_at(fine, (int)(k % count)));
    ICS_TRY(ics_applied_in_space(setting, points, all, link->applied));
    for (size_t k = 0; k < all; k++) {
        const ics_frame *frame = &frames[k / count];
        const ics_point b = link->applied[k];
        link->applied[k] = (ics_point){ics_dot(b, frame->t), ics_dot(b, frame->n), ics_dot(b, frame->l)};
    }
    return ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer);

static ics_code create_level(const ics_setting *setting, ics_field *straight, ics_field **created)
{
    ics_arena *arena = &setting->work->arena;
    packs_field *self = ICS_ZEROED(arena, packs_field, 1);
    if (!self)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_coils_build(setting, straight->level, &self->coils));
    ICS_TRY(ics_correction_build(&self->coils, &self->correction));
    const size_t stations = (size_t)self->coils.stations, solved = (size_t)setting->symmetry->count;
    self->field = (ics_field){setting,
                              straight->nodes,
                              straight->first,
                              straight->area,
                              straight->spread,
                              straight->level,
                              .model_error = straight->model_error + self->coils.error,
                              .stations = &self->stations,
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
    self->straight = straight;
    self->strand_nodes = straight->first[1];
    self->sheet_nodes = 3 * ics_panel_count(straight->level);
    self->links = ICS_NEW(arena, coil_link, self->coils.solved_count);
    self->edges = ICS_NEW(arena, ics_vector, stations * straight->nodes / self->sheet_nodes * 2);
    self->peaks = ICS_NEW(arena, double, stations *(size_t)self->coils.solved_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int w = 0; w < self->coils.solved_count; w++)
        ICS_TRY(link_coil(self, &self->coils.coils[w], &self->links[w]));
    ics_parallel_for(setting->work->threads, solved, measure_strand, self);
    *created = &self->field;
    return ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer)
{
    ics_field *straight = ((packs_field *)field)->straight;
    ICS_TRY(straight->refine(straight, &straight));
    return create_level(field->setting, straight, finer);
}

/* The straight field is of the solved packs alone. */
ics_code ics_packs_create(const ics_setting *setting, ics_field **created)
{
    struct {
        ics_setting setting;
        ics_device device;
    } *part = ics_arena_alloc(&setting->work->arena, 1, sizeof *part);
    if (!part)
        return ICS_OUT_OF_MEMORY;
    part->setting = *setting;
    part->setting.device = &part->device;
    part->device = *setting->device;
    if (part->device.space == ICS_PATHS)
        part->device.strands = setting->symmetry->count;
    ics_field *straight;
    ICS_TRY(ics_strip_create(&part->setting, &straight));
    return create_level(setting, straight, created);
}
