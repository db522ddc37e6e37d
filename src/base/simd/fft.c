/* Transforms for convolution: decimation in frequency forward and in time back, with no reordering
 * between them. The stages that fall within a vector run across a transposed square of vectors. */
#include "base/simd/entries.h"

typedef struct {
    vec re, im;
} cvec;

INLINE cvec get(const double *z, size_t n, size_t at)
{
    return (cvec){in_register(*(const vec *)(z + at)), in_register(*(const vec *)(z + n + at))};
}

INLINE void put(double *z, size_t n, size_t at, cvec value)
{
    *(vec *)(z + at) = value.re;
    *(vec *)(z + n + at) = value.im;
}

INLINE void butterfly(cvec *a, cvec *b, cvec w, bool inverse)
{
    if (inverse) {
        const cvec turned = {b->re * w.re + b->im * w.im, b->im * w.re - b->re * w.im};
        *b = (cvec){a->re - turned.re, a->im - turned.im};
        *a = (cvec){a->re + turned.re, a->im + turned.im};
    } else {
        const cvec difference = {a->re - b->re, a->im - b->im};
        *a = (cvec){a->re + b->re, a->im + b->im};
        *b = (cvec){difference.re * w.re - difference.im * w.im, difference.re * w.im + difference.im * w.re};
    }
}

/* `stages` radix-2 stages in registers, the narrowest of which pairs entries `half` apart. */
INLINE void pass(size_t n, const double *twiddles, double *z, size_t half, int stages, bool inverse)
{
    const size_t radix = (size_t)1 << stages;
    for (size_t base = 0; base < n; base += radix * half)
        for (size_t j = 0; j < half; j += LANES) {
            cvec v[8];
            UNROLL for (size_t k = 0; k < radix; k++) v[k] = get(z, n, base + j + k * half);
            UNROLL for (int stage = 0; stage < stages; stage++)
            {
                const size_t apart = (size_t)1 << (inverse ? stage : stages - 1 - stage);
                UNROLL for (size_t k = 0; k < radix; k++) if (!(k & apart)) butterfly(
                    &v[k], &v[k + apart], get(twiddles, n, (apart + k % apart) * half + j), inverse);
            }
            UNROLL for (size_t k = 0; k < radix; k++) put(z, n, base + j + k * half, v[k]);
        }
}

INLINE void lane_pass(size_t n, const double *twiddles, double *z, bool inverse)
{
    enum { STAGES = LANES == 8 ? 3 : LANES / 2 };
    for (size_t base = 0; base < n; base += LANES * LANES) {
        vec re[LANES], im[LANES];
        UNROLL for (size_t k = 0; k < LANES; k++)
        {
            const cvec value = get(z, n, base + k * LANES);
            re[k] = value.re;
            im[k] = value.im;
        }
        if (!inverse) {
            transpose(re);
            transpose(im);
        }
        UNROLL for (int stage = 0; stage < STAGES; stage++)
        {
            const size_t apart = (size_t)1 << (inverse ? stage : STAGES - 1 - stage);
            UNROLL for (size_t k = 0; k < LANES; k++) if (!(k & apart))
            {
                cvec a = {re[k], im[k]}, b = {re[k + apart], im[k + apart]};
                const size_t at = apart + k % apart;
                if (at == apart) {
                    a = (cvec){a.re + b.re, a.im + b.im};
                    b = (cvec){re[k] - b.re, im[k] - b.im};
                } else {
                    butterfly(&a, &b, (cvec){splat(twiddles[at]), splat(twiddles[n + at])}, inverse);
                }
                re[k] = a.re, im[k] = a.im, re[k + apart] = b.re, im[k + apart] = b.im;
            }
        }
        if (inverse) {
            transpose(re);
            transpose(im);
        }
        UNROLL for (size_t k = 0; k < LANES; k++) put(z, n, base + k * LANES, (cvec){re[k], im[k]});
    }
}

/* Eight complex vectors fit in the registers of AVX-512 alone. */
enum { WIDEST = LANES == 8 ? 3 : 2 };

INLINE void pass_of(size_t n, const double *twiddles, double *z, size_t half, int stages, bool inverse)
{
    if (stages == WIDEST)
        pass(n, twiddles, z, half, WIDEST, inverse);
    else if (stages == 1)
        pass(n, twiddles, z, half, 1, inverse);
    else
        pass(n, twiddles, z, half, 2, inverse);
}

/* The last `left` stages that are wider than a vector, and then those within one. */
static void finish_forward(size_t n, const double *twiddles, double *z, int left)
{
    while (left > 0) {
        const int stages = left % WIDEST ? left % WIDEST : WIDEST;
        left -= stages;
        pass_of(n, twiddles, z, (size_t)LANES << left, stages, false);
    }
    lane_pass(n, twiddles, z, false);
}

void KERNEL(fft_forward)(size_t n, const double *twiddles, double *z)
{
    finish_forward(n, twiddles, z, __builtin_ctzll(n / LANES));
}

/* With three quarters of the input zero, the first two stages have little to do. */
void KERNEL(fft_real)(size_t n, const double *twiddles, const double *values, size_t count, double *z)
{
    const size_t quarter = n / 4;
    for (size_t j = 0; j < quarter; j += LANES) {
        const vec a = j < count ? load(values + j, count - j) : splat(0);
        const vec b = j + quarter < count ? load(values + j + quarter, count - j - quarter) : splat(0);
        const cvec inner = get(twiddles, n, quarter + j), first = get(twiddles, n, 2 * quarter + j),
                   second = get(twiddles, n, 3 * quarter + j);
        cvec upper = {a * first.re, a * first.im}, last = {b * second.re, b * second.im};
        butterfly(&upper, &last, inner, false);
        put(z, n, j, (cvec){a + b, {0}});
        put(z, n, j + quarter, (cvec){(a - b) * inner.re, (a - b) * inner.im});
        put(z, n, j + 2 * quarter, upper);
        put(z, n, j + 3 * quarter, last);
    }
    finish_forward(n, twiddles, z, __builtin_ctzll(n / LANES) - 2);
}

void KERNEL(fft_inverse)(size_t n, const double *twiddles, double *z)
{
    lane_pass(n, twiddles, z, true);
    const int total = __builtin_ctzll(n / LANES);
    for (int done = 0; done < total; done += WIDEST)
        pass_of(n, twiddles, z, (size_t)LANES << done, total - done < WIDEST ? total - done : WIDEST, true);
}

enum { HELD = 4 };

INLINE void add_term(size_t n, size_t at, const ics_spectral_term *term, bool conjugate, cvec *held)
{
    UNROLL for (size_t k = 0; k < HELD; k++)
    {
        const cvec a = get(term->kernel + at, n, k * LANES), b = get(term->source + at, n, k * LANES);
        const vec b_im = conjugate ? -b.im : b.im;
        held[k].re = held[k].re + a.re * b.re - a.im * b_im;
        held[k].im = held[k].im + a.im * b.re + a.re * b_im;
    }
}

void KERNEL(spectral_sum)(size_t n, size_t first, const ics_spectral_term *terms, size_t count, double *sum)
{
    for (size_t at = first; at < first + ICS_STRIPE; at += HELD * LANES) {
        cvec held[HELD];
        UNROLL for (size_t k = 0; k < HELD; k++) held[k] = (cvec){{0}, {0}};
        for (const ics_spectral_term *term = terms; term < terms + count; term++)
            if (term->conjugate_source)
                add_term(n, at, term, true, held);
            else
                add_term(n, at, term, false, held);
        UNROLL for (size_t k = 0; k < HELD; k++) put(sum, n, at + k * LANES, held[k]);
    }
}

void KERNEL(line_kernel)(size_t n, const double *lag, double step, double dx, double dy, double scale,
                         double *z)
{
    for (size_t i = 0; i < n; i += LANES) {
        const vec x = dx + step * load(lag + i, LANES);
        const vec weight = scale / (x * x + (dy * dy + 1e-200));
        const cvec before = get(z, n, i);
        put(z, n, i, (cvec){before.re + weight * x, before.im - weight * dy});
    }
}
