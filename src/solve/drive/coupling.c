#include "solve/drive/coupling.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <complex.h>
#include <math.h>

/* Two Gauss points stand for a run of strands from this many of its heights away. */
static const double RUN_GAP = 1.5;

/* From a width away, a strand's effect is interpolated from this many points across each of the two. */
enum { FAR_POINTS = 5 };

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

typedef struct {
    double log;             /* of the distance */
    double complex inverse; /* of the offset, as a complex number */
} cell_means;

/* `offset` is between their middles, and the others are their lengths with their directions. */
static cell_means means_between(double complex offset, double complex target, double complex source,
                                double reach)
{
    const double squared = creal(offset) * creal(offset) + cimag(offset) * cimag(offset);
    if (squared == 0)
        return (cell_means){log(cabs(target)) - 1.5, 0};
    const double complex inverse = conj(offset) / squared;
    if (squared > 9 * reach * reach) {
        const double complex spread = (target * target + source * source) * inverse * inverse / 12;
        return (cell_means){log(squared) / 2 - creal(spread) / 2, inverse * (1 + spread)};
    }
    /* Logarithms are taken of the corners over the middle, which keeps clear of their cut. */
    double complex logs = 0, inverses = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double sign = corner == 1 || corner == 2 ? 1 : -1;
        const double complex z = offset +
                                 ((corner & 1 ? target : -target) - (corner & 2 ? source : -source)) / 2,
                             ratio = z * inverse;
        const double complex logarithm = ICS_COMPLEX(
            log(creal(ratio) * creal(ratio) + cimag(ratio) * cimag(ratio) + 1e-300) / 2, carg(ratio));
        logs += sign * z * z * (logarithm - 1.5) / 2;
        inverses += sign * z * (logarithm - 1);
    }
    return (cell_means){log(squared) / 2 + creal(logs / (target * source)), inverses / (target * source)};
}

/* What one ampere does, in units of mu0 / 2 pi. */
typedef struct {
    double flux;
    ics_vector b;
} effect;

/* As in base/simd/ring.h, with the cells' geometric mean distance in the elliptic integrals. */
static effect effect_of_ring(cell_means means, ics_vector at, ics_vector from)
{
    const double distance = exp(means.log), beta = sqrt(distance * distance + 4 * at.y * from.y);
    double a = 1, b = distance / beta, sum = 0;
    const double m = 1 - b * b;
    for (int step = 0; a - b > 1e-8 * a; step++) {
        const double half = (a - b) / 2;
        sum += (double)(1 << step) * half * half;
        b = sqrt(a * b);
        a -= half;
    }
    const double k = ICS_PI / (a + b), e = k * (1 - m / 2 - sum), scale = 2 * from.y * e / beta,
                 rest = (k - e) / beta;
    return (effect){
        2 * ICS_PI * beta * k * sum,
        {scale * cimag(means.inverse) + rest, scale * creal(means.inverse) - rest * (at.x - from.x) / at.y}};
}

static ics_vector middle_of(const ics_coupling *self, const ics_placed_tape *tape, size_t cell)
{
    return ics_on_tape(tape, (self->edges[cell] + self->edges[cell + 1]) * tape->width / 4, 0);
}

typedef struct {
    const ics_coupling *coupling;
    double nodes[FAR_POINTS];
    double (*basis)[FAR_POINTS];           /* at each cell's middle */
    effect (*far)[FAR_POINTS][FAR_POINTS]; /* for each thread, of each kept strand, at the points */
} coupler;

static effect effect_between(const ics_device *device, cell_means means, ics_vector at, ics_vector from)
{
    return device->ring ? effect_of_ring(means, at, from)
                        : (effect){-means.log, {cimag(means.inverse), creal(means.inverse)}};
}

static effect plus(effect sum, double weight, effect more)
{
    return (effect){sum.flux + weight * more.flux,
                    {sum.b.x + weight * more.b.x, sum.b.y + weight * more.b.y}};
}

static void add_far_source(const coupler *job, const ics_placed_tape *target, const ics_placed_tape *source,
                           ics_blend blend, double count)
{
    for (int i = 0; i < FAR_POINTS; i++)
        for (int j = 0; j < FAR_POINTS; j++) {
            const ics_vector at = ics_on_tape(target, job->nodes[i] * target->width / 2, 0),
                             from = ics_on_tape(source, job->nodes[j] * source->width / 2, 0);
            const effect made =
                effect_between(job->coupling->setting->device,
                               means_between(ICS_COMPLEX(at.x - from.x, at.y - from.y), 0, 0, 0), at, from);
            for (int side = 0; side < 2; side++) {
                effect *sum = &job->far[blend.kept[side]][i][blend.reversed ? FAR_POINTS - 1 - j : j];
                *sum = plus(*sum, count * (side ? blend.share : 1 - blend.share), made);
            }
        }
}

static void add_entry(const ics_coupling *self, size_t kept, size_t cell, size_t column, double weight,
                      effect made)
{
    const ics_device *device = self->setting->device;
    const int strand = self->turns.strands[kept];
    const size_t entry = (kept * self->across + cell) * self->stride + column;
    self->flux[entry] += weight * ics_conductor_of(device, strand)->direction /
                         (device->ring ? device->strand[strand].length : 1) * made.flux;
    self->bpar[entry] += (float)(weight * ICS_MU0_OVER_2PI * ics_along(device->tapes[strand].along, made.b));
    self->bperp[entry] +=
        (float)(weight * ICS_MU0_OVER_2PI * ics_across(device->tapes[strand].along, made.b));
}

static void spread_far(const coupler *job, size_t kept)
{
    const size_t n = job->coupling->across;
    for (size_t other = 0; other < (size_t)job->coupling->turns.count; other++)
        for (size_t i = 0; i < n; i++) {
            effect row[FAR_POINTS] = {{0}};
            for (int a = 0; a < FAR_POINTS; a++)
                for (int b = 0; b < FAR_POINTS; b++)
                    row[b] = plus(row[b], job->basis[i][a], job->far[other][a][b]);
            for (size_t j = 0; j < n; j++) {
                effect sum = {0};
                for (int b = 0; b < FAR_POINTS; b++)
                    sum = plus(sum, job->basis[j][b], row[b]);
                add_entry(job->coupling, kept, i, other * n + j, 1, sum);
            }
        }
}

/* `count` strands at the place of this one. */
static void add_source(const ics_coupling *self, size_t kept, const ics_placed_tape *source, ics_blend blend,
                       double count)
{
    const ics_device *device = self->setting->device;
    const ics_placed_tape *target = &device->tapes[self->turns.strands[kept]];
    const size_t n = self->across;
    for (size_t i = 0; i < n; i++) {
        const ics_vector at = middle_of(self, target, i);
        const double own = (self->edges[i + 1] - self->edges[i]) * target->width / 2;
        for (size_t j = 0; j < n; j++) {
            const ics_vector from = middle_of(self, source, j);
            const double other = (self->edges[j + 1] - self->edges[j]) * source->width / 2;
            const cell_means means =
                means_between(ICS_COMPLEX(at.x - from.x, at.y - from.y),
                              own * ICS_COMPLEX(target->along.x, target->along.y),
                              other * ICS_COMPLEX(source->along.x, source->along.y), own + other);
            const effect made = effect_between(device, means, at, from);
            for (int side = 0; side <= (blend.share > 0); side++)
                add_entry(self, kept, i, (size_t)blend.kept[side] * n + (blend.reversed ? n - 1 - j : j),
                          count * (side ? blend.share : 1 - blend.share), made);
        }
    }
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

static void add_run(const coupler *job, size_t kept, const ics_run *run, int first, int count)
{
    const ics_coupling *self = job->coupling;
    const ics_device *device = self->setting->device;
    const ics_placed_tape *target = &device->tapes[self->turns.strands[kept]];
    const double middle = first + (count - 1) / 2.0;
    ics_blend blend;
    ics_placed_tape slab = tape_in(self, run, middle, &blend);
    slab.thickness =
        2 * fabs(ics_across(slab.along, ics_minus(slab.centre, tape_in(self, run, first, &blend).centre)));
    const double gap = ics_tapes_gap(&slab, target);
    if (count > 2 && gap < RUN_GAP * slab.thickness) {
        add_run(job, kept, run, first, count / 2);
        add_run(job, kept, run, first + count / 2, count - count / 2);
        return;
    }
    const int points = count > 1 ? 2 : 1;
    const double each = ics_conductor_of(device, run->first)->direction * (double)count / points;
    for (int k = 0; k < points; k++) {
        const ics_placed_tape source =
            tape_in(self, run, middle + (2 * k - 1) * sqrt((count * (double)count - 1) / 12), &blend);
        if (gap > ics_max(source.width, target->width))
            add_far_source(job, target, &source, blend, each);
        else
            add_source(self, kept, &source, blend, each);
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
        const size_t entry = cell * self->stride + self->cells;
        ics_vector b = steady;
        ics_add_background(c, self->setting->work, (ics_points){&at.x, &at.y, 1}, &b.x, &b.y);
        self->steady[cell] = (ics_vector){ics_along(tape->along, b), ics_across(tape->along, b)};
        self->stretches[cell] = device->ring ? at.y / tape->centre.y : 1;
        self->flux[entry] = ics_conductor_of(device, strand)->direction / ICS_MU0_OVER_2PI *
                            (device->ring ? at.y * self->stretches[cell] / 2 : ics_across(driven, at));
        self->bpar[entry] = (float)ics_along(tape->along, driven);
        self->bperp[entry] = (float)ics_across(tape->along, driven);
    }
}

static void couple_strand(void *data, size_t kept, int thread)
{
    coupler job = *(const coupler *)data;
    const ics_coupling *self = job.coupling;
    job.far = memset(job.far + (ptrdiff_t)thread * self->turns.count, 0,
                     (size_t)self->turns.count * sizeof *job.far);
    const ics_work *work = self->setting->work;
    const size_t first = kept * self->across * self->stride, entries = self->across * self->stride;
    memset(self->flux + first, 0, entries * sizeof *self->flux);
    memset(self->bpar + first, 0, entries * sizeof *self->bpar);
    memset(self->bperp + first, 0, entries * sizeof *self->bperp);
    for (const ics_run *run = self->turns.runs;
         run < self->turns.runs + self->turns.run_count && !ics_should_stop(work); run++)
        add_run(&job, kept, run, 0, run->count);
    spread_far(&job, kept);
    add_applied(self, kept);
    double *middle =
        memcpy(self->middle_flux + kept * self->stride, self->flux + first + self->across / 2 * self->stride,
               self->stride * sizeof *middle);
    for (double *row = self->flux + first; row < self->flux + first + entries; row += self->stride)
        work->kernels->combine(self->stride, 1, row, -1, middle, row);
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
        }
}

ics_code ics_coupling_build(ics_coupling *self, double front, ics_arena *arena)
{
    self->cells = (size_t)self->turns.count * self->across;
    self->stride = ics_round_up(self->cells + 1, 16);
    self->edges = ICS_NEW(arena, double, self->across + 1);
    self->flux = ICS_NEW(arena, double, self->cells * self->stride);
    self->middle_flux = ICS_NEW(arena, double, self->stride *(size_t)self->turns.count);
    self->bpar = ICS_NEW(arena, float, self->cells * self->stride);
    self->bperp = ICS_NEW(arena, float, self->cells * self->stride);
    self->steady = ICS_NEW(arena, ics_vector, self->cells);
    self->stretches = ICS_NEW(arena, double, self->cells);
    self->centre = ICS_ZEROED(arena, double, self->cells);
    coupler job = {self, .basis = ics_arena_alloc(arena, self->across, sizeof *job.basis),
                   .far = ics_arena_alloc(arena,
                                          (size_t)self->setting->work->threads * (size_t)self->turns.count,
                                          sizeof *job.far)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    lay_edges(self->across, front, self->edges);
    ics_gauss_rule(FAR_POINTS, job.nodes, (double[FAR_POINTS]){0});
    for (size_t i = 0; i < self->across; i++)
        ics_lagrange(FAR_POINTS, job.nodes, (self->edges[i] + self->edges[i + 1]) / 2, job.basis[i]);
    ics_parallel_for(self->setting->work->threads, (size_t)self->turns.count, couple_strand, &job);
    if (self->setting->device->ring)
        find_centre(self);
    return ics_should_stop(self->setting->work) ? ICS_INTERRUPTED : ICS_OK;
}
