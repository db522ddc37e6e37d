#include "field/filament/toeplitz.h"

#include "base/keyset.h"
#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>

struct ics_toeplitz {
    const ics_setting *setting;
    size_t elements, length;
    size_t stride; /* of a spectrum: a stripe more than it needs, so that equal stripes fall in different
                      cache sets */
    const double *twiddles;
    ics_spectral_term *terms; /* for each solved strand, one for each source */
    size_t source_count;
    double *spectra; /* of each solved strand's current */
    double *fields;  /* of each solved strand, first as spectra */

    const double *j;
    ics_vector applied;
    double *bpar, *bperp;
};

typedef struct {
    size_t length;
    _Alignas(64) double values[];
} twiddle_table;

static const double *twiddles_for(ics_work *work, size_t n)
{
    twiddle_table *table = work->caches[ICS_CACHE_TWIDDLES].data;
    if (table && table->length == n)
        return table->values;
    table = aligned_alloc(64, sizeof *table + 2 * n * sizeof(double));
    if (!table)
        return NULL;
    table->length = n;
    for (size_t half = 1; half < n; half *= 2)
        for (size_t k = 0; k < half; k++)
            ics_sincos_degrees(-180.0 * (double)k / (double)half, &table->values[n + half + k],
                               &table->values[half + k]);
    ics_cache_replace(&work->caches[ICS_CACHE_TWIDDLES], table, free);
    return table->values;
}

bool ics_toeplitz_pays(const ics_device *device, size_t elements)
{
    const ics_placed_tape *first = device->tapes;
    if (device->ring || elements < 12 || device->strands > 3000 || device->conductor_count > 1 ||
        device->conductors->direction < 0)
        return false;
    for (const ics_placed_tape *tape = first; tape < first + device->strands; tape++)
        if (tape->width != first->width || tape->thickness != first->thickness ||
            tape->along.x != first->along.x || tape->along.y != first->along.y)
            return false;
    return true;
}

/* A reversed strand's spectrum is the conjugate of its original's, which numbers its lines 0, -1, -2, ...
 * So `lags` has two rows: the distance in elements that each index stands for, straight and reversed. */
static void fill_lags(size_t m, size_t n, double *lags)
{
    /* An index that no pair of lines uses could fall on a coplanar neighbour, and its pole would swamp the
     * transform's rounding. */
    const double unused = 1e30;
    for (size_t i = 0; i < n; i++) {
        lags[i] = i < m ? (double)i : i + m > n ? (double)i - (double)n : unused;
        lags[n + i] = i + 1 < 2 * m ? (double)i - (double)(m - 1) : unused;
    }
}

/* Strands that carry the same current, the same way round, can be one source with the sum of their kernels.
 * That makes fewer products but more kernels, so it pays only in small cables. */
typedef struct {
    int strands[2], count;
} source;

static size_t list_sources(const ics_setting *setting, source *sources)
{
    const ics_image *images = setting->symmetry->images;
    size_t count = 0;
    for (int s = 0; s < setting->device->strands; s++) {
        source *twin = setting->symmetry->count <= 4 ? sources : sources + count;
        while (twin < sources + count &&
               (twin->count == 2 || images[twin->strands[0]].solved != images[s].solved ||
                images[twin->strands[0]].reversed != images[s].reversed))
            twin++;
        if (twin == sources + count)
            sources[count++].count = 0;
        twin->strands[twin->count++] = s;
    }
    return count;
}

typedef struct {
    ics_keyset offsets;
    double **spectra;
    size_t capacity;
    const double *lags;
} kernel_store;

/* NULL when memory runs out. */
static const double *kernel_for(const ics_toeplitz *self, kernel_store *store, int target, const source *from,
                                bool reversed)
{
    const ics_placed_tape *tapes = self->setting->device->tapes;
    ics_work *work = self->setting->work;
    const double step = tapes->width / (double)self->elements, resolution = 0x1p36 / tapes->width;
    ics_vector offsets[2];
    int64_t key[5] = {2 * from->count + reversed};
    for (int i = 0; i < from->count; i++) {
        const ics_vector offset = ics_minus(tapes[target].centre, tapes[from->strands[i]].centre);
        offsets[i] = (ics_vector){ics_along(tapes->along, offset), ics_across(tapes->along, offset)};
        key[1 + 2 * i] = llrint(offsets[i].x * resolution);
        key[2 + 2 * i] = llrint(offsets[i].y * resolution);
    }
    const size_t known = store->offsets.count, n = self->length;
    const int32_t number = ics_keyset_number(&store->offsets, key);
    if (store->offsets.count == known)
        return number < 0 || !store->spectra ? NULL : store->spectra[number];
    store->spectra =
        ics_arena_grow(&work->arena, store->spectra, known, &store->capacity, sizeof *store->spectra);
    double *kernel = ICS_ZEROED(&work->arena, double, self->stride);
    if (!store->spectra || !kernel)
        return NULL;
    for (int i = 0; i < from->count; i++)
        work->kernels->line_kernel(n, store->lags + (reversed ? n : 0), step, offsets[i].x, offsets[i].y,
                                   ICS_MU0_OVER_2PI * step * tapes->thickness / (double)n, kernel);
    work->kernels->fft_forward(n, self->twiddles, kernel);
    return store->spectra[known] = kernel;
}

static ics_code build_terms(ics_toeplitz *self, const double *lags)
{
    const ics_symmetry *symmetry = self->setting->symmetry;
    ics_arena *arena = &self->setting->work->arena;
    kernel_store store = {.offsets = {.arena = arena, .words = 5}, .lags = lags};
    source *sources = ICS_NEW(arena, source, self->setting->device->strands);
    if (!sources)
        return ICS_OUT_OF_MEMORY;
    self->source_count = list_sources(self->setting, sources);
    ics_spectral_term *term = self->terms;
    for (int g = 0; g < symmetry->count; g++)
        for (const source *from = sources; from < sources + self->source_count; from++, term++) {
            const ics_image image = symmetry->images[from->strands[0]];
            *term = (ics_spectral_term){kernel_for(self, &store, symmetry->strand[g], from, image.reversed),
                                        self->spectra + (size_t)image.solved * self->stride, image.reversed};
            if (!term->kernel)
                return ICS_OUT_OF_MEMORY;
        }
    return ICS_OK;
}

ics_code ics_toeplitz_create(const ics_setting *setting, size_t elements, ics_toeplitz **created)
{
    ics_arena *arena = &setting->work->arena;
    const size_t solved = (size_t)setting->symmetry->count;
    size_t n = ICS_FFT_MIN;
    while (n < 2 * elements - 1)
        n *= 2;
    const size_t stride = 2 * n + ICS_STRIPE;
    const ics_toeplitz made = {
        .setting = setting,
        .elements = elements,
        .length = n,
        .stride = stride,
        .twiddles = twiddles_for(setting->work, n),
        .terms = ICS_NEW(arena, ics_spectral_term, solved * (size_t)setting->device->strands),
        .spectra = ICS_NEW(arena, double, solved *stride),
        .fields = ICS_NEW(arena, double, solved *stride)};
    double *lags = ICS_NEW(arena, double, 2 * n);
    *created = ICS_NEW(arena, ics_toeplitz, 1);
    if (arena->failed || !made.twiddles)
        return ICS_OUT_OF_MEMORY;
    **created = made;
    fill_lags(elements, n, lags);
    return build_terms(*created, lags);
}

static void transform_current(void *data, size_t g, int thread)
{
    (void)thread;
    const ics_toeplitz *self = data;
    self->setting->work->kernels->fft_real(self->length, self->twiddles, self->j + g * self->elements,
                                           self->elements, self->spectra + g * self->stride);
}

enum { TARGETS_PER_TASK = 16 };

/* One stripe for several targets, which find its kernels and sources still in the first cache. */
static void multiply_stripe(void *data, size_t task, int thread)
{
    (void)thread;
    const ics_toeplitz *self = data;
    const ics_setting *setting = self->setting;
    const size_t stripes = self->length / ICS_STRIPE, first = task / stripes * TARGETS_PER_TASK;
    for (size_t g = first; g < first + TARGETS_PER_TASK && g < (size_t)setting->symmetry->count; g++)
        setting->work->kernels->spectral_sum(self->length, task % stripes * ICS_STRIPE,
                                             self->terms + g * self->source_count, self->source_count,
                                             self->fields + g * self->stride);
}

/* The kernels give Bperp + i Bpar. The first entry of a spectrum is the mean, which takes the applied field.
 */
static void gather_field(void *data, size_t g, int thread)
{
    (void)thread;
    const ics_toeplitz *self = data;
    const ics_kernels *kernels = self->setting->work->kernels;
    const ics_device *device = self->setting->device;
    const size_t n = self->length, m = self->elements;
    double *sum = self->fields + g * self->stride;
    sum[0] += ics_across(device->tapes->along, self->applied);
    sum[n] += ics_along(device->tapes->along, self->applied);
    kernels->fft_inverse(n, self->twiddles, sum);
    memcpy(self->bperp + g * m, sum, m * sizeof *sum);
    memcpy(self->bpar + g * m, sum + n, m * sizeof *sum);
}

void ics_toeplitz_apply(ics_toeplitz *self, const double *j, ics_vector applied, double *bpar, double *bperp)
{
    self->j = j;
    self->applied = applied;
    self->bpar = bpar;
    self->bperp = bperp;
    const size_t solved = (size_t)self->setting->symmetry->count;
    ics_parallel_for(self->setting->work->threads, solved, transform_current, self);
    ics_parallel_for(self->setting->work->threads,
                     (solved + TARGETS_PER_TASK - 1) / TARGETS_PER_TASK * (self->length / ICS_STRIPE),
                     multiply_stripe, self);
    ics_parallel_for(self->setting->work->threads, solved, gather_field, self);
}
