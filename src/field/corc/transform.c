#include "field/corc/transform.h"

#include "base/numeric.h"

#include <math.h>

bool ics_transform_build(size_t count, ics_arena *arena, ics_transform *transform)
{
    *transform = (ics_transform){count, ics_arena_alloc(arena, count, sizeof *transform->twiddles),
                                 ICS_NEW(arena, int, count), ICS_NEW(arena, int, count)};
    for (size_t k = 0; k < count && !arena->failed; k++) {
        transform->twiddles[k][0] = (float)cos(2 * ICS_PI * (double)k / (double)count);
        transform->twiddles[k][1] = (float)-sin(2 * ICS_PI * (double)k / (double)count);
        size_t reversed = 0;
        for (size_t bit = 1; bit < count; bit *= 2)
            reversed = 2 * reversed + !!(k & bit);
        transform->rows[k] = (int)reversed;
        transform->harmonics[reversed] = 2 * k < count ? (int)k : (int)k - (int)count;
    }
    return !arena->failed;
}

static void split(float *restrict a, float *restrict b, size_t width, const float *twiddle)
{
    const float c = twiddle[0], s = twiddle[1];
    for (size_t i = 0; i < width; i++) {
        const float re = a[i] - b[i], im = a[width + i] - b[width + i];
        a[i] += b[i];
        a[width + i] += b[width + i];
        b[i] = c * re - s * im;
        b[width + i] = c * im + s * re;
    }
}

static void join(float *restrict a, float *restrict b, size_t width, const float *twiddle)
{
    const float c = twiddle[0], s = twiddle[1];
    for (size_t i = 0; i < width; i++) {
        const float re = c * b[i] + s * b[width + i], im = c * b[width + i] - s * b[i];
        b[i] = a[i] - re;
        b[width + i] = a[width + i] - im;
        a[i] += re;
        a[width + i] += im;
    }
}

/* Depth first, so that the short transforms stay in cache. */
static void run(const ics_transform *transform, float *rows, size_t width, size_t count, bool forward)
{
    const size_t half = count / 2, step = transform->count / count;
    float *upper = rows + 2 * width * half;
    for (size_t k = 0; k < half && forward; k++)
        split(rows + 2 * width * k, upper + 2 * width * k, width, transform->twiddles[k * step]);
    if (half > 1) {
        run(transform, rows, width, half, forward);
        run(transform, upper, width, half, forward);
    }
    for (size_t k = 0; k < half && !forward; k++)
        join(rows + 2 * width * k, upper + 2 * width * k, width, transform->twiddles[k * step]);
}

void ics_transform_forward(const ics_transform *transform, float *rows, size_t width)
{
    run(transform, rows, width, transform->count, true);
}

void ics_transform_backward(const ics_transform *transform, float *rows, size_t width)
{
    run(transform, rows, width, transform->count, false);
}
