#include "solve/drive/coupling/coupling.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* Two Gauss points stand for a run of strands from this many of its heights away. */
static const double RUN_GAP = 1.5;

/* From each of these gaps, in widths, one moment fewer keeps the flux to about 1e-4. Within the first,
 * strands act cell by cell. */
static const double moment_gaps[] = {1, 3, 8, 30};
enum { NEAR = ICS_MOMENTS + 1 };

/* Up to the first count of cells, all are one block. More have blocks of whole rows, up to the second. */
enum { ONE_BLOCK = 290, LARGEST_BLOCK = 680 };

typedef struct {
    const ics_coupling *coupling;
    double nodes[ICS_MOMENTS], to_moments[ICS_MOMENTS][ICS_MOMENTS];
    ics_effect (*far)[ICS_MOMENTS][ICS_MOMENTS]; /* for each thread, of each kept strand, at the nodes */
    size_t kept;                                 /* in hand */
    void (*visit)(const void *self, const ics_placed_tape *source, ics_blend blend, double count, int order);
} coupler;

/* The share of the cells that lie within a depth of the edge. Three fifths follow the root of the depth up to
 * the front, and the rest grow geometrically beyond it. */
static double share_within(double depth, double front)
{
    return 0.6 * sqrt(depth * (1 + front) / (depth + front)) + 0.4 * log1p(depth / front) / log1p(1 / front);
}

static void lay_edges(size_t across, double front, double *edges)
{
    for (size_t k = 0; 2 * k <= across; k++) {
        double low = 0, high = 1;
        for (int halving = 0; halving < 50; halving++)
            *(share_within((low + high) / 2, front) < 2 * (double)k / (double)across ? &low : &high) =
                (low + high) / 2;
        edges[k] = -(edges[across - k] = 2 * k == across ? 0 : 1 - low);
    }
}

static void legendre_at(double x, double *values)
{
    values[0] = 1;
    values[1] = x;
    for (int k = 2; k < ICS_MOMENTS; k++)
        values[k] = ((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k;
}

static ics_placed_tape part_of(const ics_placed_tape *tape, double from, double to)
{
    return (ics_placed_tape){ics_on_tape(tape, (from + to) * tape->width / 4, 0), tape->along,
                             (to - from) * tape->width / 2, 0};
}

static ics_vector middle_of(const ics_coupling *self, const ics_placed_tape *tape, size_t cell)
{
    return part_of(tape, self->edges[cell], self->edges[cell + 1]).centre;
}

/* On the strand in hand, between places across it and across the source. */
static ics_effect effect_on(const coupler *job, const double *own, const ics_placed_tape *source,
                            const double *other)
{
    const ics_device *device = job->coupling->setting->device;
    const int strand = job->coupling->turns.strands[job->kept];
    const ics_placed_tape target = part_of(&device->tapes[strand], own[0], own[1]),
                          from = part_of(source, other[0], other[1]);
    const ics_effect made = ics_effect_between(&target, &from, device->ring);
    return (ics_effect){made.flux * ics_conductor_of(device, strand)->direction /
                            (device->ring ? device->strand[strand].length : 1),
                        {ICS_MU0_OVER_2PI * ics_along(target.along, made.b),
                         ICS_MU0_OVER_2PI * ics_across(target.along, made.b)}};
}

static void add_entry(const coupler *job, size_t cell, size_t other, size_t its_cell, double weight,
                      ics_effect made)
{
    const ics_band *band = &job->coupling->bands[job->kept];
    const size_t entry = cell * band->stride + (other - band->first) * job->coupling->across + its_cell;
    band->flux[entry] += weight * made.flux;
    band->bpar[entry] += (float)(weight * made.b.x);
    band->bperp[entry] += (float)(weight * made.b.y);
}

/* `count` strands at the place of this one. */
static void add_source(const void *data, const ics_placed_tape *source, ics_blend blend, double count,
                       int order)
{
    const coupler *job = data;
    const double *edges = job->coupling->edges, *nodes = job->nodes;
    const size_t n = order == NEAR ? job->coupling->across : ICS_MOMENTS;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const ics_effect made = order == NEAR ? effect_on(job, edges + i, source, edges + j)
                                                  : effect_on(job, (double[]){nodes[i], nodes[i]}, source,
                                                              (double[]){nodes[j], nodes[j]});
            for (int side = 0; side <= (blend.share > 0); side++) {
                const size_t other = (size_t)blend.kept[side], place = blend.reversed ? n - 1 - j : j;
                const double weight = count * (side ? blend.share : 1 - blend.share);
                if (order == NEAR)
                    add_entry(job, i, other, place, weight, made);
                else
                    job->far[other][i][place] = ics_plus_effect(job->far[other][i][place], weight, made);
            }
        }
}

static void note_source(const void *data, const ics_placed_tape *source, ics_blend blend, double count,
                        int order)
{
    (void)source, (void)count;
    const coupler *job = data;
    uint8_t *orders = job->coupling->bands[job->kept].orders;
    for (int side = 0; side < 2; side++)
        orders[blend.kept[side]] = (uint8_t)ics_max(orders[blend.kept[side]], order);
}

/* The strand at a place in a run, which need not be a whole one. */
static ics_placed_tape tape_in(const ics_coupling *self, const ics_run *run, double place, ics_blend *blend)
{
    const ics_placed_tape *tapes = self->setting->device->tapes;
    const double along = run->count > 1 ? place / (run->count - 1) : 0;
    ics_placed_tape tape = tapes[run->first];
    tape.centre.x += along * (tapes[run->last].centre.x - tape.centre.x);
    tape.centre.y += along * (tapes[run->last].centre.y - tape.centre.y);
    *blend = self->turns.blends[run->first];
    blend->share += along * (self->turns.blends[run->last].share - blend->share);
    return tape;
}

static void visit_run(const coupler *job, const ics_run *run, int first, int count)
{
    const ics_coupling *self = job->coupling;
    const ics_device *device = self->setting->device;
    const ics_placed_tape *target = &device->tapes[self->turns.strands[job->kept]];
    const double middle = first + (count - 1) / 2.0;
    ics_blend blend;
    ics_placed_tape slab = tape_in(self, run, middle, &blend);
    slab.thickness =
        2 * fabs(ics_across(slab.along, ics_minus(slab.centre, tape_in(self, run, first, &blend).centre)));
    const double gap = ics_tapes_gap(&slab, target);
    if (count > 2 && gap < RUN_GAP * slab.thickness) {
        visit_run(job, run, first, count / 2);
        visit_run(job, run, first + count / 2, count - count / 2);
        return;
    }
    const int points = count > 1 ? 2 : 1;
    int order = NEAR;
    for (int k = 0; k < ICS_COUNT(moment_gaps); k++)
        order -= gap > moment_gaps[k] * ics_max(slab.width, target->width);
    for (int k = 0; k < points; k++) {
        const ics_placed_tape source =
            tape_in(self, run, middle + (2 * k - 1) * sqrt((count * (double)count - 1) / 12), &blend);
        job->visit(job, &source, blend,
                   ics_conductor_of(device, run->first)->direction * (double)count / points, order);
    }
}

static void visit_all(const coupler *job)
{
    const ics_turns *turns = &job->coupling->turns;
    for (const ics_run *run = turns->runs;
         run < turns->runs + turns->run_count && !ics_should_stop(job->coupling->setting->work); run++)
        visit_run(job, run, 0, run->count);
}

static void measure_band(void *data, size_t kept, int thread)
{
    (void)thread;
    coupler job = *(const coupler *)data;
    const ics_coupling *self = job.coupling;
    ics_band *band = &self->bands[job.kept = kept];
    job.visit = note_source;
    visit_all(&job);
    band->first = self->blocks[band->block];
    band->end = self->blocks[band->block + 1];
    for (size_t other = 0; other < (size_t)self->turns.count; other++)
        if (band->orders[other] == NEAR) {
            band->first = ics_min_size(band->first, other);
            band->end = other < band->end ? band->end : other + 1;
        }
    memset(band->orders + band->first, 0, band->end - band->first);
    band->stride = (band->end - band->first) * self->across;
}

/* sum[i][j] is over a and b of left[i][a] middle[a][b] right[j][b]; this gives one row of it, before `right`.
 */
static void times_row(const double *left, const ics_effect middle[ICS_MOMENTS][ICS_MOMENTS], ics_effect *row)
{
    memset(row, 0, ICS_MOMENTS * sizeof *row);
    for (int a = 0; a < ICS_MOMENTS; a++)
        for (int b = 0; b < ICS_MOMENTS; b++)
            row[b] = ics_plus_effect(row[b], left[a], middle[a][b]);
}

static ics_effect times_column(const ics_effect *row, const double *right)
{
    ics_effect sum = {0};
    for (int b = 0; b < ICS_MOMENTS; b++)
        sum = ics_plus_effect(sum, right[b], row[b]);
    return sum;
}

/* From values at the nodes to moments; and for a strand within the band, on to its cells. */
static void store_far(const coupler *job)
{
    const ics_coupling *self = job->coupling;
    const ics_band *band = &self->bands[job->kept];
    float *far = band->far;
    for (size_t other = 0; other < (size_t)self->turns.count; other++) {
        ics_effect moments[ICS_MOMENTS][ICS_MOMENTS], row[ICS_MOMENTS];
        for (int a = 0; a < ICS_MOMENTS; a++) {
            times_row(job->to_moments[a], job->far[other], row);
            for (int b = 0; b < ICS_MOMENTS; b++)
                moments[a][b] = times_column(row, job->to_moments[b]);
        }
        for (int a = 0; a < band->orders[other]; a++)
            for (int b = 0; b < band->orders[other]; b++, far += 3)
                memcpy(
                    far,
                    (float[]){(float)moments[a][b].flux, (float)moments[a][b].b.x, (float)moments[a][b].b.y},
                    3 * sizeof *far);
        for (size_t i = 0; i < self->across && other >= band->first && other < band->end; i++) {
            times_row(self->legendre[i], moments, row);
            for (size_t j = 0; j < self->across; j++)
                add_entry(job, i, other, j, 1, times_column(row, self->legendre[j]));
        }
    }
}

static void add_applied(const ics_coupling *self, size_t kept)
{
    const ics_case *c = self->setting->c;
    const ics_device *device = self->setting->device;
    const int strand = self->turns.strands[kept];
    const ics_placed_tape *tape = &device->tapes[strand];
    ics_vector driven = {1, 0}, steady = {c->field.axial, 0};
    if (!device->ring) {
        ics_sincos_degrees(c->drive->angle, &driven.x, &driven.y);
        ics_sincos_degrees(c->field.angle, &steady.x, &steady.y);
        steady = (ics_vector){c->field.magnitude * steady.x, c->field.magnitude * steady.y};
    }
    for (size_t i = 0, cell = kept * self->across; i < self->across; i++, cell++) {
        const ics_vector at = middle_of(self, tape, i);
        ics_vector b = steady;
        ics_add_background(c, self->setting->work, (ics_points){&at.x, &at.y, 1}, &b.x, &b.y);
        self->steady[cell] = (ics_vector){ics_along(tape->along, b), ics_across(tape->along, b)};
        self->stretches[cell] = device->ring ? at.y / tape->centre.y : 1;
        const double flux = device->ring ? at.y * self->stretches[cell] / 2 : ics_across(driven, at);
        self->driven[cell] =
            (ics_effect){ics_conductor_of(device, strand)->direction / ICS_MU0_OVER_2PI * flux,
                         {ics_along(tape->along, driven), ics_across(tape->along, driven)}};
    }
}

static void fill_band(void *data, size_t kept, int thread)
{
    coupler job = *(const coupler *)data;
    const ics_coupling *self = job.coupling;
    const ics_band *band = &self->bands[job.kept = kept];
    const size_t entries = self->across * band->stride;
    job.far = memset(job.far + (ptrdiff_t)thread * self->turns.count, 0,
                     (size_t)self->turns.count * sizeof *job.far);
    job.visit = add_source;
    visit_all(&job);
    store_far(&job);
    add_applied(self, kept);
    const double *common = memcpy(band->flux + entries, band->flux + self->across / 2 * band->stride,
                                  band->stride * sizeof *common);
    for (double *row = band->flux; row < common; row += band->stride)
        self->setting->work->kernels->combine(band->stride, 1, row, -1, common, row);
}

static void find_centre(const ics_coupling *self)
{
    const ics_device *device = self->setting->device;
    for (int s = 0; s < device->strands; s++)
        for (size_t i = 0; i < self->across; i++) {
            const ics_blend *blend = &self->turns.blends[s];
            const ics_vector at = middle_of(self, &device->tapes[s], i);
            const double squared = ics_along(at, at), b = ics_conductor_of(device, s)->direction * ICS_MU0 /
                                                          2 * at.y * at.y / (squared * sqrt(squared));
            const size_t cell = blend->reversed ? self->across - 1 - i : i;
            self->centre[(size_t)blend->kept[0] * self->across + cell] += (1 - blend->share) * b;
            self->centre[(size_t)blend->kept[1] * self->across + cell] += blend->share * b;
            self->centre_size[(size_t)blend->kept[0] * self->across + cell] += (1 - blend->share) * fabs(b);
            self->centre_size[(size_t)blend->kept[1] * self->across + cell] += blend->share * fabs(b);
        }
}

/* Circuits that share by voltage are tied too closely for blocks. */
static void cut_blocks(ics_coupling *self)
{
    const size_t count = (size_t)self->turns.count;
    const bool is_one = self->cells <= ONE_BLOCK || ics_shares_by_voltage(self->setting->device);
    for (size_t kept = 1; kept < count && !is_one; kept++) {
        const size_t filled = (kept - self->blocks[self->block_count]) * self->across;
        if (filled + self->across > LARGEST_BLOCK ||
            (self->turns.rows[kept] != self->turns.rows[kept - 1] && 2 * filled > ONE_BLOCK))
            self->blocks[++self->block_count] = kept;
        self->bands[kept].block = self->block_count;
    }
    self->blocks[++self->block_count] = count;
}

static ics_code make_bands(ics_coupling *self, coupler *job, ics_arena *arena)
{
    const size_t count = (size_t)self->turns.count;
    const int threads = self->setting->work->threads;
    for (size_t kept = 0; kept < count; kept++)
        if (!(self->bands[kept].orders = ICS_ZEROED(arena, uint8_t, count)))
            return ICS_OUT_OF_MEMORY;
    ics_parallel_for(threads, count, measure_band, job);
    for (ics_band *band = self->bands; band < self->bands + count && !arena->failed; band++) {
        size_t far = 0;
        for (size_t other = 0; other < count; other++)
            far += (size_t)3 * band->orders[other] * band->orders[other];
        band->flux = ICS_ZEROED(arena, double, (self->across + 1) * band->stride);
        band->bpar = ICS_ZEROED(arena, float, self->across * band->stride);
        band->bperp = ICS_ZEROED(arena, float, self->across * band->stride);
        band->far = ICS_NEW(arena, float, far);
    }
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    if (!ics_should_stop(self->setting->work))
        ics_parallel_for(threads, count, fill_band, job);
    return ics_should_stop(self->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}

ics_code ics_coupling_build(ics_coupling *self, double front, ics_arena *arena)
{
    const size_t count = (size_t)self->turns.count;
    self->cells = count * self->across;
    self->edges = ICS_NEW(arena, double, self->across + 1);
    self->legendre = ics_arena_alloc(arena, self->across, sizeof *self->legendre);
    self->bands = ICS_ZEROED(arena, ics_band, count);
    self->blocks = ICS_ZEROED(arena, size_t, count + 1);
    self->driven = ICS_NEW(arena, ics_effect, self->cells);
    self->steady = ICS_NEW(arena, ics_vector, self->cells);
    self->stretches = ICS_NEW(arena, double, self->cells);
    self->centre = ICS_ZEROED(arena, double, self->cells);
    self->centre_size = ICS_ZEROED(arena, double, self->cells);
    coupler job = {
        self, .far = ics_arena_alloc(arena, (size_t)self->setting->work->threads * count, sizeof *job.far)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    lay_edges(self->across, front, self->edges);
    for (size_t i = 0; i < self->across; i++)
        legendre_at((self->edges[i] + self->edges[i + 1]) / 2, self->legendre[i]);
    double weights[ICS_MOMENTS], values[ICS_MOMENTS];
    ics_gauss_rule(ICS_MOMENTS, job.nodes, weights);
    for (int i = 0; i < ICS_MOMENTS; i++) {
        legendre_at(job.nodes[i], values);
        for (int a = 0; a < ICS_MOMENTS; a++)
            job.to_moments[a][i] = (a + 0.5) * weights[i] * values[a];
    }
    if (self->setting->device->ring)
        find_centre(self);
    cut_blocks(self);
    return make_bands(self, &job, arena);
}
