#include "solve/drive/linear.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

enum { MOST_DIRECTIONS = 80 };

static size_t side_of(const ics_linear *self, size_t block)
{
    return self->starts[block + 1] - self->starts[block];
}

bool ics_linear_init(ics_linear *self, ics_arena *arena)
{
    self->size = self->starts[self->block_count];
    self->factors = ICS_NEW(arena, float *, self->block_count);
    self->pivots = ICS_NEW(arena, int, self->size);
    self->basis = ICS_NEW(arena, double, self->size *(self->block_count > 1 ? MOST_DIRECTIONS + 1 : 0));
    self->operand = ICS_NEW(arena, float, self->size);
    for (size_t block = 0; block < self->block_count && !arena->failed; block++)
        self->factors[block] = ICS_NEW(arena, float, side_of(self, block) * ics_block_stride(self, block));
    return !arena->failed;
}

static void factorise(void *data, size_t block, int thread)
{
    (void)thread;
    const ics_linear *self = data;
    self->work->kernels->factorise(side_of(self, block), ics_block_stride(self, block), self->factors[block],
                                   self->pivots + self->starts[block]);
}

static void substitute(void *data, size_t block, int thread)
{
    (void)thread;
    const ics_linear *self = data;
    const size_t first = self->starts[block], side = side_of(self, block),
                 stride = ics_block_stride(self, block);
    const float *factors = self->factors[block];
    float *x = self->operand + first;
    for (size_t i = 0; i < side; i++)
        x[i] = (float)self->product[first + i];
    for (size_t i = 0; i < side; i++) {
        const size_t pivot = (size_t)self->pivots[first + i];
        const float value = x[pivot];
        x[pivot] = x[i];
        x[i] = value - self->work->kernels->float_dot(i, factors + i * stride, x);
    }
    for (size_t i = side; i--;) {
        x[i] =
            (x[i] - self->work->kernels->float_dot(side - 1 - i, factors + i * stride + i + 1, x + i + 1)) /
            factors[i * stride + i];
        self->product[first + i] = x[i];
    }
}

static void precondition(ics_linear *self, double *vector)
{
    self->product = vector;
    ics_parallel_for(self->threads, self->block_count, substitute, self);
}

/* Adds the next direction, and gives its column of the Hessenberg matrix. */
static void extend(ics_linear *self, size_t count, double *column)
{
    const ics_kernels *kernels = self->work->kernels;
    const size_t n = self->size;
    double *next = self->basis + (count + 1) * n;
    self->multiply(self->data, next - n, next);
    precondition(self, next);
    kernels->combine(n, 1, next, 1, next - n, next);
    for (size_t k = 0; k <= count; k++) {
        column[k] = kernels->dot(n, next, self->basis + k * n);
        kernels->combine(n, 1, next, -column[k], self->basis + k * n, next);
    }
    column[count + 1] = sqrt(kernels->dot(n, next, next));
    kernels->combine(n, 1 / (column[count + 1] + 1e-300), next, 0, NULL, next);
}

void ics_linear_solve(ics_linear *self, double slack, double *vector)
{
    const ics_kernels *kernels = self->work->kernels;
    ics_parallel_for(self->threads, self->block_count, factorise, self);
    precondition(self, vector);
    double columns[MOST_DIRECTIONS][MOST_DIRECTIONS + 1], right[MOST_DIRECTIONS + 1],
        cosines[MOST_DIRECTIONS], sines[MOST_DIRECTIONS];
    const double start = right[0] = sqrt(kernels->dot(self->size, vector, vector));
    if (self->block_count == 1 || !(start > 0))
        return;
    kernels->combine(self->size, 1 / start, vector, 0, NULL, self->basis);
    size_t count = 0;
    for (; count < MOST_DIRECTIONS && fabs(right[count]) > ics_clamp(slack, 1e-3 * start, 0.05 * start) &&
           !ics_should_stop(self->work);
         count++) {
        double *column = columns[count];
        extend(self, count, column);
        for (size_t k = 0; k < count; k++) {
            const double upper = cosines[k] * column[k] + sines[k] * column[k + 1];
            column[k + 1] = cosines[k] * column[k + 1] - sines[k] * column[k];
            column[k] = upper;
        }
        const double length = hypot(column[count], column[count + 1]);
        cosines[count] = column[count] / length;
        sines[count] = column[count + 1] / length;
        column[count] = length;
        right[count + 1] = -sines[count] * right[count];
        right[count] *= cosines[count];
    }
    memset(vector, 0, self->size * sizeof *vector);
    for (size_t k = count; k--;) {
        for (size_t later = k + 1; later < count; later++)
            right[k] -= columns[later][k] * right[later];
        right[k] /= columns[k][k];
        kernels->combine(self->size, 1, vector, right[k], self->basis + k * self->size, vector);
    }
}
