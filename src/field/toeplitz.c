#include "field/toeplitz.h"

#include "base/keyset.h"
#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>

struct ics_toeplitz {
    const ics_setting *setting;
    size_t elements, length;
    const double *twiddles;
    ics_spectral_term *terms; /* for each solved strand, one for each strand */
    double *spectra;          /* of each solved strand's current */
    double *scratch;          /* one complex array a thread */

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
    if (device->ring || elements < 12 || device->strands > 3000)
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

static ics_status build_terms(ics_toeplitz *self, const double *lags)
{
    const ics_setting *setting = self->setting;
    const ics_placed_tape *tapes = setting->device->tapes;
    ics_arena *arena = &setting->work->arena;
    const size_t n = self->length;
    const double step = tapes->width / (double)self->elements, resolution = 0x1p36 / tapes->width;
    const double scale = ICS_MU0_OVER_2PI * step * tapes->thickness / (double)n;
    ics_keyset offsets = {.arena = arena, .words = 3};
    double **kernels = NULL;
    size_t capacity = 0;
    ics_spectral_term *term = self->terms;
    for (int g = 0; g < setting->symmetry->count; g++)
        for (int s = 0; s < setting->device->strands; s++) {
            const ics_image image = setting->symmetry->images[s];
            const ics_vector offset = ics_minus(tapes[setting->symmetry->strand[g]].centre, tapes[s].centre);
            const double dx = ics_along(tapes->along, offset), dy = ics_across(tapes->along, offset);
            const int64_t key[] = {llrint(dx * resolution), llrint(dy * resolution), image.reversed};
            const size_t known = offsets.count;
            const int32_t number = ics_keyset_number(&offsets, key);
            if (offsets.count > known &&
                (kernels = ics_arena_grow(arena, kernels, known, &capacity, sizeof *kernels)))
                kernels[known] = ICS_ZEROED(arena, double, 2 * n);
            if (arena->failed || !kernels)
                return ICS_OUT_OF_MEMORY;
            if (offsets.count > known) {
                setting->work->kernels->line_kernel(n, lags + (image.reversed ? n : 0), step, dx, dy, scale,
                                                    kernels[known]);
                setting->work->kernels->fft_forward(n, self->twiddles, kernels[known]);
            }
            *term++ = (ics_spectral_term){kernels[number], self->spectra + (size_t)image.solved * 2 * n,
                                          image.reversed};
        }
    return ICS_PENDING;
}

ics_status ics_toeplitz_create(const ics_setting *setting, size_t elements, ics_toeplitz **created)
{
    ics_arena *arena = &setting->work->arena;
    const size_t solved = (size_t)setting->symmetry->count;
    size_t n = ICS_FFT_MIN;
    while (n < 2 * elements - 1)
        n *= 2;
    const ics_toeplitz made = {
        .setting = setting,
        .elements = elements,
        .length = n,
        .twiddles = twiddles_for(setting->work, n),
        .terms = ICS_NEW(arena, ics_spectral_term, solved * (size_t)setting->device->strands),
        .spectra = ICS_NEW(arena, double, solved * 2 * n),
        .scratch = ICS_NEW(arena, double, (size_t)setting->work->threads * 2 * n)};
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
    double *spectrum = self->spectra + g * 2 * self->length;
    memcpy(spectrum, self->j + g * self->elements, self->elements * sizeof *spectrum);
    memset(spectrum + self->elements, 0, (2 * self->length - self->elements) * sizeof *spectrum);
    self->setting->work->kernels->fft_forward(self->length, self->twiddles, spectrum);
}

/* The kernels give Bperp + i Bpar. The first entry of a spectrum is the mean, which takes the applied field.
 */
static void gather_field(void *data, size_t g, int thread)
{
    const ics_toeplitz *self = data;
    const ics_kernels *kernels = self->setting->work->kernels;
    const ics_device *device = self->setting->device;
    const size_t n = self->length, m = self->elements, strands = (size_t)device->strands;
    double *sum = self->scratch + (size_t)thread * 2 * n;
    kernels->spectral_sum(n, self->terms + g * strands, strands, sum);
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
    ics_parallel_for(self->setting->work->threads, solved, gather_field, self);
}
