#include "field/corc/waves.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/corc/bessel.h"

#include <complex.h>
#include <stdlib.h>

/* Below this wavenumber across, times the width, a wave's two ends would cancel in floats. */
static const double FLAT = 1e-2;

typedef struct {
    int m, row;
    double across, along_z; /* its wavenumbers */
    double share;           /* that has not faded */
    double complex stream;  /* the present stream function's */
} wave;

typedef struct ics_wave_layer {
    const ics_helix *helix;
    ics_vector lay;
    size_t width; /* its nodes at one station, padded */
    wave *waves;  /* in order of row */
    size_t wave_count;
    ics_reach *reaches;          /* for each layer, of each wave */
    float *analysis, *synthesis; /* blocks between the nodes and the orders */
    float complex *skews;        /* for each row and node of a tape: the wave's phase from its lying aslant */
    float *rows, *scratch;       /* a row for each station; and room for two of any kind */
    float *sums;                 /* for each component and row: the orders' real and then imaginary parts */
    double current;
} layer;

typedef struct {
    ics_waves *waves;
    const float *currents;
    ics_components b;
} wave_job;

static size_t padded_orders(const ics_waves *self)
{
    return ics_round_up((size_t)self->orders, 8);
}

static double across_of(const ics_waves *self, size_t node)
{
    return self->half_width * self->panels->position[node % self->panels->nodes];
}

static double harmonic_of(const ics_waves *self, int row)
{
    return 2 * ICS_PI * self->transform.harmonics[row] / self->period->length;
}

static double tape_azimuth(const layer *own, size_t tape)
{
    return own->helix->offset + 2 * ICS_PI * (double)tape / own->helix->tapes;
}

/* A ripple that is far shorter along a tape than across it is nearly all cross current. The model does not
 * limit that by Jc, so its gain has no bound, though nothing drives it. Such waves fade out. */
static double ripple_share(const ics_waves *self, double across, double along)
{
    const double ratio = along / (3 * fabs(across) + 8 / self->half_width);
    return 1 / (1 + ratio * ratio * ratio * ratio);
}

/* Counts them, or lists them once there is room. */
static size_t list_waves(const ics_waves *self, const layer *own)
{
    size_t count = 0;
    for (int row = 0; row < (int)self->transform.count; row++)
        for (int m = !row;
             m < self->orders && 2 * self->transform.harmonics[row] != -(int)self->transform.count; m++) {
            const double q = harmonic_of(self, row),
                         across = q * own->lay.x - m / (own->helix->radius * own->lay.y),
                         past = ics_max(0, 2 * fabs(across) / self->cutoff - 1);
            if (past >= 1 || fabs(q) * own->lay.y > self->cutoff)
                continue;
            if (own->waves)
                own->waves[count] = (wave){m,
                                           row,
                                           across,
                                           q - 2 * ICS_PI * m / own->helix->pitch,
                                           (m ? 2 : 1) * (1 + cos(ICS_PI * past)) / 2 *
                                               ripple_share(self, across, q * own->lay.y),
                                           0};
            count++;
        }
    return count;
}

static ics_bessel bessel_of(const wave *of, const layer *source, double radius)
{
    return ics_bessel_at(of->m, ics_max(fabs(of->along_z), 1e-7 / source->helix->radius) * radius);
}

static void fill_blocks(const ics_waves *self, layer *own)
{
    const size_t orders = padded_orders(self), width = own->width, n = self->panels->nodes;
    for (size_t node = 0; node < (size_t)own->helix->tapes * n; node++)
        for (size_t m = 0; m < (size_t)self->orders; m++) {
            const double u =
                tape_azimuth(own, node / n) - across_of(self, node) / (own->helix->radius * own->lay.y);
            const float c = (float)cos((double)m * u), s = (float)sin((double)m * u),
                        weight = (float)(self->half_width * self->panels->weight[node % n]);
            float *of_real = own->analysis + 2 * orders * node, *of_imaginary = of_real + 2 * orders * width;
            of_real[m] = of_imaginary[orders + m] = weight * c;
            of_real[orders + m] = -(of_imaginary[m] = weight * s);
            of_real = own->synthesis + 2 * width * m;
            of_imaginary = of_real + 2 * width * orders;
            of_real[node] = of_imaginary[width + node] = c;
            of_imaginary[node] = -(of_real[width + node] = s);
        }
    for (size_t row = 0; row < self->transform.count; row++)
        for (size_t i = 0; i < n; i++)
            own->skews[row * n + i] =
                (float complex)cexp(I * harmonic_of(self, (int)row) * own->lay.x * across_of(self, i));
}

static void fill_layer(void *data, size_t index, int thread)
{
    (void)thread;
    const ics_waves *self = data;
    layer *own = &self->layers[index];
    fill_blocks(self, own);
    list_waves(self, own);
    for (size_t k = 0; k < own->wave_count && !ics_should_stop(self->setting->work); k++) {
        const ics_bessel source = bessel_of(&own->waves[k], own, own->helix->radius);
        for (int other = 0; other < self->setting->device->helix_count; other++) {
            const double radius = self->layers[other].helix->radius;
            own->reaches[(size_t)other * own->wave_count + k] = ics_reach_between(
                source, bessel_of(&own->waves[k], own, radius), radius - own->helix->radius);
        }
    }
}

ics_code ics_waves_build(ics_waves *waves, size_t stations)
{
    const ics_device *device = waves->setting->device;
    ics_work *work = waves->setting->work;
    ics_arena *arena = &work->arena;
    waves->layers = ICS_NEW(arena, layer, device->helix_count);
    if (!waves->layers || !ics_transform_build(stations, arena, &waves->transform))
        return ICS_OUT_OF_MEMORY;
    waves->orders = 2;
    for (int k = 0; k < device->helix_count; k++) {
        const ics_vector lay = ics_lay(&device->helices[k]);
        const double highest =
            stations > 1 ? ics_min(ICS_PI * (double)stations / waves->period->length, waves->cutoff / lay.y)
                         : 0;
        waves->orders =
            (int)ics_clamp(1 + (waves->cutoff + highest * fabs(lay.x)) * device->helices[k].radius * lay.y,
                           waves->orders, 1e7);
        waves->layers[k] =
            (layer){&device->helices[k], lay,
                    .width = ics_round_up((size_t)device->helices[k].tapes * waves->panels->nodes, 8)};
    }
    const size_t orders = padded_orders(waves);
    for (layer *own = waves->layers; own < waves->layers + device->helix_count && !arena->failed; own++) {
        own->sums = ICS_NEW(arena, float, 6 * orders * stations);
        own->wave_count = own->sums ? list_waves(waves, own) : 0;
        own->waves = ICS_NEW(arena, wave, own->wave_count);
        own->reaches = ICS_NEW(arena, ics_reach, own->wave_count * (size_t)device->helix_count);
        own->analysis = ICS_ZEROED(arena, float, 4 * orders * own->width);
        own->synthesis = ICS_ZEROED(arena, float, 4 * orders * own->width);
        own->skews = ICS_NEW(arena, float complex, stations * waves->panels->nodes);
        own->rows = ICS_NEW(arena, float, 2 * own->width * stations);
        own->scratch = ICS_ZEROED(arena, float, 2 * (own->width + orders));
    }
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, (size_t)device->helix_count, fill_layer, waves);
    return ics_should_stop(work) ? ICS_INTERRUPTED : ICS_OK;
}

/* Turns a row's values by the skews, or with `sign` -1 back. */
static void skew_row(const ics_waves *self, const layer *own, int row, float sign, const float *from,
                     float *to)
{
    const size_t n = self->panels->nodes, width = own->width;
    const float complex *skews = own->skews + (size_t)row * n;
    for (size_t first = 0; first < (size_t)own->helix->tapes * n; first += n)
        for (size_t i = 0; i < n; i++) {
            const float c = crealf(skews[i]), s = sign * cimagf(skews[i]), re = from[first + i],
                        im = from[width + first + i];
            to[first + i] = c * re - s * im;
            to[width + first + i] = c * im + s * re;
        }
}

static void multiply(const ics_waves *self, const float *block, size_t rows, size_t columns,
                     const float *from, float *to)
{
    self->setting->work->kernels->block_sum(
        &(ics_block_sum){rows, columns, 0, block, &(ics_block_term){0, 0}, .count = 1}, from, to);
}

/* An iterate's current may differ a little from station to station, and a stream function cannot hold that.
 */
static void fill_rows(const ics_waves *self, layer *own, const float *currents)
{
    const size_t n = self->panels->nodes, stations = self->transform.count,
                 stride = (size_t)self->setting->device->strands * n;
    memset(own->rows, 0, 2 * own->width * stations * sizeof *own->rows);
    own->current = 0;
    for (size_t tape = 0; tape < (size_t)own->helix->tapes; tape++) {
        const float *from = currents + ((size_t)own->helix->first_strand + tape) * n;
        double mean = 0;
        for (size_t k = 0; k < stations; k++)
            for (size_t i = 0; i < n; i++)
                mean += self->panels->weight[i] / 2 * from[k * stride + i] / (double)stations;
        for (size_t k = 0; k < stations; k++) {
            double excess = -mean;
            for (size_t i = 0; i < n; i++)
                excess += self->panels->weight[i] / 2 * from[k * stride + i];
            for (size_t i = 0; i < n; i++)
                own->rows[2 * own->width * k + tape * n + i] =
                    (float)((from[k * stride + i] - excess) / (double)stations);
        }
        own->current += 2 * self->half_width * mean;
    }
}

/* The current is the stream function's slope across, so that is its integral over i times the wavenumber.
 * Where that is next to zero, the limit is its first moment. */
static double complex stream_of_flat(const ics_waves *self, const layer *own, const wave *of)
{
    const size_t n = self->panels->nodes;
    const float *row = own->rows + 2 * own->width * (size_t)of->row;
    double complex sum = 0;
    for (size_t node = 0; node < (size_t)own->helix->tapes * n; node++)
        sum -= cexp(-I * (of->m * tape_azimuth(own, node / n))) * (row[node] + I * row[own->width + node]) *
               across_of(self, node) * self->half_width * self->panels->weight[node % n];
    return sum;
}

static void analyse(void *data, size_t index, int thread)
{
    (void)thread;
    const wave_job *job = data;
    const ics_waves *self = job->waves;
    layer *own = &self->layers[index];
    const size_t orders = padded_orders(self);
    float *sums = own->scratch + 2 * own->width;
    fill_rows(self, own, job->currents);
    ics_transform_forward(&self->transform, own->rows, own->width);
    for (wave *each = own->waves; each < own->waves + own->wave_count; each++) {
        if (each == own->waves || each->row != each[-1].row) {
            skew_row(self, own, each->row, -1, own->rows + 2 * own->width * (size_t)each->row, own->scratch);
            multiply(self, own->analysis, 2 * orders, 2 * own->width, own->scratch, sums);
        }
        each->stream = each->row && fabs(each->across) * 2 * self->half_width < FLAT
                           ? stream_of_flat(self, own, each)
                           : ICS_COMPLEX(sums[orders + (size_t)each->m], -sums[each->m]) / each->across;
        each->stream *= ICS_MU0 * each->share / (2 * ICS_PI * own->helix->radius * own->lay.y);
    }
}

void ics_waves_load(ics_waves *waves, const float *currents)
{
    ics_parallel_for(waves->setting->work->threads, (size_t)waves->setting->device->helix_count, analyse,
                     &(wave_job){waves, .currents = currents});
}

/* Of the layers' mean currents at a radius: round the axis, and along it. */
static ics_vector mean_field(const ics_waves *self, double radius)
{
    ics_vector b = {0, 0};
    for (const layer *each = self->layers; each < self->layers + self->setting->device->helix_count; each++) {
        const double outside = radius == each->helix->radius ? 0.5 : radius > each->helix->radius;
        b.x += outside * ICS_MU0_OVER_2PI * each->current / radius;
        b.y += (1 - outside) * ICS_MU0 * each->current / each->helix->pitch;
    }
    return b;
}

/* On another layer a wave has another harmonic, by m times the turns that the one gains on the other. */
static void collect(const ics_waves *self, size_t target)
{
    const layer *own = &self->layers[target];
    const size_t orders = padded_orders(self), stations = self->transform.count, step = 2 * orders * stations;
    const double radius = own->helix->radius;
    memset(own->sums, 0, 3 * step * sizeof *own->sums);
    for (const layer *source = self->layers; source < self->layers + self->setting->device->helix_count;
         source++) {
        const int64_t gain = self->period->turns[target] - self->period->turns[source - self->layers];
        for (size_t k = 0; k < source->wave_count; k++) {
            const wave *each = &source->waves[k];
            const ics_reach reach = source->reaches[target * source->wave_count + k];
            const int64_t harmonic = self->transform.harmonics[each->row] + each->m * gain;
            if (2 * (size_t)llabs(harmonic) >= stations && harmonic)
                continue;
            float *sums = own->sums +
                          2 * orders * (size_t)self->transform.rows[(size_t)harmonic & (stations - 1)] +
                          each->m;
            const double re = creal(each->stream), im = cimag(each->stream), round = each->m / radius,
                         across = reach.potential * (own->lay.x * each->along_z - own->lay.y * round),
                         along = reach.potential * (own->lay.x * round + own->lay.y * each->along_z),
                         outward = -reach.slope / radius;
            sums[0] += (float)(across * im);
            sums[orders] -= (float)(across * re);
            sums[step] += (float)(outward * re);
            sums[step + orders] += (float)(outward * im);
            sums[2 * step] += (float)(along * im);
            sums[2 * step + orders] -= (float)(along * re);
        }
    }
}

static void synthesise(void *data, size_t index, int thread)
{
    (void)thread;
    const wave_job *job = data;
    const ics_waves *self = job->waves;
    const layer *own = &self->layers[index];
    const size_t orders = padded_orders(self), stations = self->transform.count, n = self->panels->nodes;
    const ics_vector mean = mean_field(self, own->helix->radius), lay = own->lay;
    const double means[3] = {lay.x * mean.y - lay.y * mean.x, 0, lay.x * mean.x + lay.y * mean.y};
    double *const components[3] = {job->b.bpar, job->b.bperp, job->b.blong};
    collect(self, index);
    for (size_t component = 0; component < 3; component++) {
        for (size_t row = 0; row < stations; row++) {
            float *values = own->rows + 2 * own->width * row;
            multiply(self, own->synthesis, 2 * own->width, 2 * orders,
                     own->sums + 2 * orders * (component * stations + row), values);
            skew_row(self, own, (int)row, 1, values, values);
        }
        ics_transform_backward(&self->transform, own->rows, own->width);
        for (size_t k = 0; k < stations; k++) {
            double *to = components[component] +
                         (k * (size_t)self->setting->device->strands + (size_t)own->helix->first_strand) * n;
            for (size_t node = 0; node < (size_t)own->helix->tapes * n; node++)
                to[node] = means[component] + own->rows[2 * own->width * k + node];
        }
    }
}

void ics_waves_at_nodes(ics_waves *waves, ics_components b)
{
    ics_parallel_for(waves->setting->work->threads, (size_t)waves->setting->device->helix_count, synthesise,
                     &(wave_job){waves, .b = b});
}

ics_point ics_waves_at(const ics_waves *waves, ics_point at)
{
    const double radius = ics_max(hypot(at.x, at.y), 1e-6 * waves->layers->helix->radius),
                 azimuth = atan2(at.y, at.x);
    const ics_vector mean = mean_field(waves, radius);
    ics_point b = {0, mean.x, mean.y}; /* outward, round, and along */
    for (const layer *source = waves->layers; source < waves->layers + waves->setting->device->helix_count;
         source++)
        for (const wave *each = source->waves; each < source->waves + source->wave_count; each++) {
            const ics_reach reach =
                ics_reach_between(bessel_of(each, source, source->helix->radius),
                                  bessel_of(each, source, radius), radius - source->helix->radius);
            const double complex here = each->stream * cexp(I * (each->m * azimuth + each->along_z * at.z));
            b = ics_add(b, 1,
                        (ics_point){-reach.slope / radius * creal(here),
                                    (double)reach.potential * each->m / radius * cimag(here),
                                    reach.potential * each->along_z * cimag(here)});
        }
    return (ics_point){b.x * cos(azimuth) - b.y * sin(azimuth), b.x * sin(azimuth) + b.y * cos(azimuth), b.z};
}

/* It is the integral of sin(k x) over the wavenumbers, each by its share. */
double ics_waves_kernel(double cutoff, double x)
{
    double phase = cutoff * x / 2;
    if (fabs(phase) < 1e-5)
        return 0;
    phase += fabs(fabs(phase) - ICS_PI) < 1e-6 ? 2e-6 : 0;
    return (1 - (cos(phase) + cos(2 * phase)) / (2 * (1 - phase * phase / (ICS_PI * ICS_PI)))) / x;
}
