#include "field/corc/corc.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/corc/waves.h"
#include "field/sheets/sheets.h"
#include "field/sheets/slab.h"
#include "field/strip/blocks.h"

/* On the first level: the waves' cutoff times the width, which the longest panel's three nodes can follow;
 * and the most stations. Each level doubles both. */
static const double FIRST_CUTOFF = 6, FIRST_MOST_STATIONS = 256;

/* The tape towards falling azimuth, itself, and the one towards rising. */
enum { NEIGHBOURS = 3 };

typedef struct {
    ics_field field;
    ics_stations stations;
    const ics_period *period;
    ics_panels panels;
    ics_waves waves;
    size_t targets;
    float *blocks;     /* for each layer and neighbour: the short waves' field */
    float *currents;   /* per width */
    int threads;       /* that it was made for */
    float *sums;       /* a block's rows for each thread */
    ics_vector *turns; /* the cosine and sine of each node's azimuth at the first station */

    const double *j;
    ics_point applied;
    ics_components b;
} corc_field;

static const ics_helix *helix_of(const ics_device *device, int strand)
{
    const ics_helix *helix = device->helices;
    while (strand >= helix->first_strand + helix->tapes)
        helix++;
    return helix;
}

/* From one tape's middle to the next's, square to their run. */
static double spacing_of(const ics_helix *helix)
{
    return 2 * ICS_PI * helix->radius * ics_lay(helix).y / helix->tapes;
}

static void fill_block(corc_field *self, const ics_helix *helix, int neighbour, double *u, float *block)
{
    const ics_placed_tape *tape = self->field.setting->device->tapes;
    const ics_panels *panels = &self->panels;
    const double half = tape->width / 2, edge = half - ics_edge_inset(tape->thickness);
    double *v = u + self->targets;
    for (size_t i = 0; i < self->targets; i++) {
        u[i] = (i < panels->nodes    ? half * panels->position[i]
                : i == panels->nodes ? -edge
                                     : edge) +
               (neighbour - 1) * spacing_of(helix);
        v[i] = i < panels->nodes ? ics_own_height(tape->thickness) : 0;
    }
    ics_sheet_view view = ics_view_of(tape, false, panels, (ics_points){u, v, self->targets}, tape->along);
    view.own = true;
    self->field.setting->work->kernels->sheet_block(&view, block);
    for (size_t node = 0; node < panels->nodes; node++)
        for (size_t i = 0; i < self->targets; i++)
            block[(2 * node + 1) * self->targets + i] -=
                (float)(ICS_MU0_OVER_2PI * half * panels->weight[node] *
                        ics_waves_kernel(self->waves.cutoff, u[i] - half * panels->position[node]));
}

static void add_applied(const corc_field *self, const ics_helix *helix, size_t station)
{
    const int turns = self->period->turns[helix - self->field.setting->device->helices];
    const double angle = 2 * ICS_PI * turns * (double)station / self->stations.count;
    const ics_vector turn = {cos(angle), sin(angle)}, across = {self->applied.x, self->applied.y},
                     lay = ics_lay(helix), seen = {ics_along(turn, across), ics_across(turn, across)};
    const size_t first = (size_t)helix->first_strand * self->panels.nodes;
    for (size_t node = first; node < first + (size_t)helix->tapes * self->panels.nodes; node++) {
        const size_t at = station * self->field.nodes + node;
        const double round = ics_across(self->turns[node], seen);
        self->b.bpar[at] += lay.x * self->applied.z - lay.y * round;
        self->b.bperp[at] += ics_along(self->turns[node], seen);
        self->b.blong[at] += lay.x * round + lay.y * self->applied.z;
    }
}

/* A cut square to the run meets the next tape at another height. */
static void add_short_waves(const corc_field *self, const ics_helix *helix, size_t station, float *sums)
{
    const ics_device *device = self->field.setting->device;
    const int stations = self->stations.count, layer = (int)(helix - device->helices),
              shift = (int)lround(remainder(spacing_of(helix) * ics_lay(helix).x / self->period->length, 1) *
                                  stations);
    const size_t n = self->panels.nodes;
    for (int tape = 0; tape < helix->tapes; tape++) {
        ics_block_term terms[NEIGHBOURS];
        for (int k = 0; k < NEIGHBOURS; k++)
            terms[k] =
                (ics_block_term){NEIGHBOURS * layer + k,
                                 ((int)station + stations - (k - 1) * shift) % stations * device->strands +
                                     helix->first_strand + (tape + helix->tapes + k - 1) % helix->tapes};
        self->field.setting->work->kernels->block_sum(
            &(ics_block_sum){2 * self->targets, n, n, self->blocks, terms, .count = NEIGHBOURS},
            self->currents, sums);
        const size_t at = station * self->field.nodes + (size_t)(helix->first_strand + tape) * n;
        for (size_t side = 0; side < 2; side++) {
            const size_t end = at + side * (n - 1);
            self->b.edges[at / n * 2 + side] =
                (ics_vector){self->b.bpar[end], self->b.bperp[end] + sums[self->targets + n + side]};
        }
        for (size_t i = 0; i < n; i++)
            self->b.bperp[at + i] += sums[self->targets + i];
    }
}

static void finish_station(void *data, size_t station, int thread)
{
    const corc_field *self = data;
    const ics_device *device = self->field.setting->device;
    for (const ics_helix *helix = device->helices; helix < device->helices + device->helix_count; helix++) {
        add_applied(self, helix, station);
        add_short_waves(self, helix, station, self->sums + 2 * self->targets * (size_t)thread);
    }
}

static void load_station(void *data, size_t station, int thread)
{
    (void)thread;
    const corc_field *self = data;
    const double thickness = self->field.setting->device->tapes->thickness;
    for (size_t at = station * self->field.nodes; at < (station + 1) * self->field.nodes; at++)
        self->currents[at] = (float)(thickness * self->j[at] + 1e-10); /* clear of slow subnormals */
}

static void load(corc_field *self, const double *j)
{
    self->j = j;
    ics_parallel_for(self->field.setting->work->threads, (size_t)self->stations.count, load_station, self);
    ics_waves_load(&self->waves, self->currents);
}

static ics_code apply(ics_field *field, const double *j, ics_components b)
{
    corc_field *self = (corc_field *)field;
    self->b = b;
    ICS_TRY(ics_applied_in_space(field->setting, &(ics_point){0, 0, 0}, 1, &self->applied));
    load(self, j);
    ics_waves_at_nodes(&self->waves, b);
    ics_parallel_for(self->threads, (size_t)self->stations.count, finish_station, self);
    return ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, const ics_point *points, size_t count, ics_point *b)
{
    corc_field *self = (corc_field *)field;
    load(self, j);
    for (size_t i = 0; i < count && !ics_should_stop(field->setting->work); i++)
        b[i] = ics_add(b[i], 1, ics_waves_at(&self->waves, points[i]));
    return ics_should_stop(field->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const corc_field *self = (const corc_field *)field;
    return (ics_vector){self->waves.half_width * self->panels.position[node % self->panels.nodes], 0};
}

static void inherit(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    (void)coarse;
    ics_panels_refine(&((const corc_field *)fine)->panels, from, to, (size_t)fine->setting->device->strands);
}

static ics_site site(const ics_field *field, size_t g, int station, ics_vector place)
{
    const corc_field *self = (const corc_field *)field;
    const ics_helix *helix = helix_of(field->setting->device, (int)g);
    const ics_vector lay = ics_lay(helix);
    const ics_point at = ics_on_helix(helix, (int)g - helix->first_strand,
                                      self->period->length * station / self->stations.count, place.x),
                    n = {at.x / helix->radius, at.y / helix->radius, 0},
                    l = {-lay.x * n.y, lay.x * n.x, lay.y};
    return (ics_site){at, ics_cross(n, l), n, l,
                      field->setting->device->strand[g].length / self->stations.count};
}

static void describe_nodes(corc_field *self)
{
    const ics_device *device = self->field.setting->device;
    const size_t n = self->panels.nodes, strands = (size_t)device->strands;
    for (size_t g = 0, node = 0; g < strands; g++)
        for (size_t i = 0; i < n; i++, node++) {
            const ics_site first = site(&self->field, g, 0, locate(&self->field, node));
            self->turns[node] = (ics_vector){first.n.x, first.n.y};
            self->field.area[node] =
                self->panels.weight[i] * self->waves.half_width * device->tapes->thickness;
            self->field.spread[node] = ICS_MU0 * device->tapes->thickness;
        }
    for (size_t g = 0; g < strands; g++) {
        const double step = self->period->length / ics_lay(helix_of(device, (int)g)).y / self->stations.count;
        for (size_t station = 0; station < (size_t)self->stations.count; station++) {
            self->stations.shares[station * strands + g] = 1.0 / self->stations.count;
            self->stations.positions[station * strands + g] = (double)station * step;
        }
    }
}

/* Enough to hold one layer's waves as another sees them, and the angles of an applied field. */
static size_t stations_for(const ics_setting *setting, const ics_period *period, int level, double cutoff)
{
    double orders = 0;
    for (const ics_helix *helix = setting->device->helices;
         helix < setting->device->helices + setting->device->helix_count; helix++)
        orders = ics_max(orders, cutoff * helix->radius * ics_lay(helix).y);
    const double wanted =
        ics_min(ics_max(1.5 * orders * period->span, ics_max(4 * period->span, 16) * (1 << level)),
                FIRST_MOST_STATIONS * (1 << level));
    size_t stations = 1;
    while (period->span && (double)stations < 0.8 * wanted)
        stations *= 2;
    return stations;
}

static ics_code refine(ics_field *field, ics_field **finer);

static ics_code create_level(const ics_setting *setting, const ics_period *period, const corc_field *coarse,
                             ics_field **created)
{
    const ics_device *device = setting->device;
    const int level = coarse ? coarse->field.level + 1 : 0;
    ics_arena *arena = &setting->work->arena;
    corc_field *self = ICS_ZEROED(arena, corc_field, 1);
    if (!self || !ics_panels_build(level, coarse ? &coarse->panels : NULL, arena, &self->panels))
        return ICS_OUT_OF_MEMORY;
    ics_field *field = *created = &self->field;
    ICS_TRY(ics_field_init(field, setting, self->panels.nodes));
    self->period = period;
    self->threads = setting->work->threads;
    self->waves = (ics_waves){setting, period, &self->panels, device->tapes->width / 2,
                              .cutoff = FIRST_CUTOFF * (1 << level) / device->tapes->width};
    const size_t stations = stations_for(setting, period, level, self->waves.cutoff),
                 each = stations * (size_t)device->strands;
    ICS_TRY(ics_waves_build(&self->waves, stations));
    self->stations =
        (ics_stations){(int)stations, true,  0,   ICS_NEW(arena, double, each), ICS_NEW(arena, double, each),
                       apply,         probe, site};
    field->spread = ICS_NEW(arena, double, field->nodes);
    field->level = level;
    field->model_error = ics_thin_sheet_error(device->tapes) + period->error;
    field->stations = &self->stations;
    field->locate = locate;
    field->refine = refine;
    field->inherit = inherit;
    self->targets = ics_round_up(self->panels.nodes + 2, 8);
    const size_t block = 2 * self->targets * self->panels.nodes;
    self->blocks = ICS_NEW(arena, float, NEIGHBOURS *block *(size_t)device->helix_count);
    self->currents = ICS_NEW(arena, float, stations * field->nodes);
    self->sums = ICS_NEW(arena, float, 2 * self->targets * (size_t)setting->work->threads);
    self->turns = ICS_NEW(arena, ics_vector, field->nodes);
    double *places = ICS_NEW(arena, double, 2 * self->targets);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (int k = 0; k < NEIGHBOURS * device->helix_count; k++)
        fill_block(self, &device->helices[k / NEIGHBOURS], k % NEIGHBOURS, places,
                   self->blocks + (size_t)k * block);
    describe_nodes(self);
    return ICS_OK;
}

/* Each level costs eight times the one before, unless nothing changes along the tapes. */
static ics_code refine(ics_field *field, ics_field **finer)
{
    const corc_field *self = (corc_field *)field;
    const bool hopeless = field->level >= 2 && field->model_error > field->setting->c->solver.tolerance;
    if (hopeless || field->level + 1 == (self->period->span ? 6 : ICS_LEVELS))
        return ICS_TOLERANCE_NOT_MET;
    return create_level(field->setting, self->period, self, finer);
}

ics_code ics_corc_create(const ics_setting *setting, ics_field **created)
{
    ics_period *period = ICS_NEW(&setting->work->arena, ics_period, 1);
    if (!period)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_find_period(setting, period));
    return create_level(setting, period, NULL, created);
}
