/* Dense matrices of floats. */
#include "base/simd/entries.h"

enum { FLOATS = 2 * LANES, PANEL = 8 };
typedef float wide __attribute__((vector_size(4 * FLOATS), aligned(4), may_alias));

float KERNEL(float_dot)(size_t n, const float *a, const float *b)
{
    wide sums[4] = {{0}};
    size_t i = 0;
    for (; i + 4 * FLOATS <= n; i += 4 * FLOATS)
        UNROLL for (size_t k = 0; k < 4; k++) sums[k] +=
            ((const wide *)(a + i))[k] * ((const wide *)(b + i))[k];
    for (; i + FLOATS <= n; i += FLOATS)
        sums[0] += *(const wide *)(a + i) * *(const wide *)(b + i);
    const wide all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    float sum = 0;
    UNROLL for (size_t lane = 0; lane < FLOATS; lane += 2) sum += all[lane] + all[lane + 1];
    for (; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

void KERNEL(mix_rows)(size_t n, const float weights[3], const double *a, const float *b, const float *c,
                      const float *scales, float *mixed)
{
    const float of_a = weights[0], of_b = weights[1], of_c = weights[2];
    if (of_b == 0 && of_c == 0)
        for (size_t i = 0; i < n; i++)
            mixed[i] = scales[i] * of_a * (float)a[i];
    else
        for (size_t i = 0; i < n; i++)
            mixed[i] = scales[i] * (of_a * (float)a[i] + of_b * b[i] + of_c * c[i]);
}

/* Within the panel's own columns. The rows are swapped whole. */
INLINE void factorise_panel(size_t n, size_t stride, float *matrix, int *pivots, size_t first, size_t end)
{
    for (size_t k = first; k < end; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++)
            pivot = fabsf(matrix[i * stride + k]) > 4 * fabsf(matrix[pivot * stride + k]) ? i : pivot;
        pivots[k] = (int)pivot;
        float *row = matrix + k * stride;
        for (size_t j = 0; j < stride && pivot != k; j += FLOATS) {
            const wide swapped = *(wide *)(row + j);
            *(wide *)(row + j) = *(wide *)(matrix + pivot * stride + j);
            *(wide *)(matrix + pivot * stride + j) = swapped;
        }
        typedef float narrow __attribute__((vector_size(4 * PANEL), aligned(4), may_alias));
        /* Taking this from a row leaves its multiplier in the column k. */
        narrow taken = *(narrow *)(row + first) / row[k];
        for (size_t j = first; j < k; j++)
            taken[j - first] = 0;
        const float per_pivot = 1 / row[k];
        for (float *other = row + stride; other < matrix + n * stride; other += stride) {
            const float value = other[k];
            *(narrow *)(other + first) -= value * taken;
            other[k] = value * per_pivot;
        }
    }
}

/* Past the panel, from `from`: a row less the panel's first `count` rows, each by its multiplier. */
INLINE void eliminate(size_t stride, const float *panel, size_t count, size_t first, float *row)
{
    float factors[PANEL];
    memcpy(factors, row + first, sizeof factors);
    size_t j = first + PANEL;
    for (; j % FLOATS; j++)
        for (size_t k = 0; k < count; k++)
            row[j] -= factors[k] * panel[k * stride + j];
    for (; j < stride; j += FLOATS) {
        wide values = *(wide *)(row + j);
        UNROLL for (size_t k = 0; k < count; k++) values -=
            factors[k] * *(const wide *)(panel + k * stride + j);
        *(wide *)(row + j) = values;
    }
}

void KERNEL(factorise)(size_t n, size_t stride, float *matrix, int *pivots)
{
    for (size_t first = 0; first < n; first += PANEL) {
        const size_t end = first + PANEL < n ? first + PANEL : n;
        factorise_panel(n, stride, matrix, pivots, first, end);
        for (size_t i = first + 1; i < end; i++)
            eliminate(stride, matrix + first * stride, i - first, first, matrix + i * stride);
        for (size_t i = end; i < n; i++)
            eliminate(stride, matrix + first * stride, PANEL, first, matrix + i * stride);
    }
}
