#include "solve/iteration/anderson.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

enum { CHUNK = 1024 };

bool ics_anderson_init(ics_anderson *self, ics_work *work, size_t n, int depth, double damping, double *x,
                       const double *image)
{
    const size_t chunks = (n + CHUNK - 1) / CHUNK, slots = (size_t)depth;
    *self = (ics_anderson){.work = work,
                           .n = n,
                           .chunks = chunks,
                           .depth = depth,
                           .newest = -1,
                           .damping = damping,
                           .residuals = ICS_NEW(&work->arena, double, slots *ics_round_up(n, 8)),
                           .steps = ICS_NEW(&work->arena, double, slots *ics_round_up(n, 8)),
                           .gram = ICS_NEW(&work->arena, double, slots *slots),
                           .partial = ICS_NEW(&work->arena, double, chunks *(slots + 1))};
    self->x = x;
    self->image = image;
    return !work->arena.failed;
}

static size_t offset(const ics_anderson *self, int slot, size_t chunk)
{
    return (size_t)slot * ics_round_up(self->n, 8) + chunk * CHUNK;
}

static void observe_chunk(void *data, size_t chunk, int thread)
{
    (void)thread;
    const ics_anderson *self = data;
    const ics_kernels *kernels = self->work->kernels;
    const size_t n = ics_min_size(CHUNK, self->n - chunk * CHUNK), at = offset(self, self->newest, chunk);
    const double *x = self->x + chunk * CHUNK, *image = self->image + chunk * CHUNK;
    double *partial = self->partial + chunk * (size_t)(self->depth + 1);
    kernels->combine(n, 1, image, -1, x, self->residuals + at);
    kernels->combine(n, self->damping, image, 1 - self->damping, x, self->steps + at);
    for (int slot = 0; slot < self->held; slot++)
        partial[slot] = kernels->dot(n, self->residuals + at, self->residuals + offset(self, slot, chunk));
    partial[self->depth] = kernels->dot(n, image, image);
}

static double total(const ics_anderson *self, int column)
{
    double sum = 0;
    for (size_t chunk = 0; chunk < self->chunks; chunk++)
        sum += self->partial[chunk * (size_t)(self->depth + 1) + (size_t)column];
    return sum;
}

double ics_anderson_observe(ics_anderson *self)
{
    const int depth = self->depth, newest = self->newest = (self->newest + 1) % depth;
    self->held += self->held < depth;
    ics_parallel_for(self->work->threads, self->chunks, observe_chunk, self);
    for (int slot = 0; slot < self->held; slot++)
        self->gram[newest * depth + slot] = self->gram[slot * depth + newest] = total(self, slot);
    const double squared = self->gram[newest * depth + newest];
    return squared == 0 ? 0 : sqrt(squared / total(self, depth));
}

/* Least squares on the differences from the newest residual, by an LDL' factorisation that goes from new
 * to old and drops a difference that the newer ones already span. */
static void choose_blend(ics_anderson *self)
{
    const int depth = self->depth, newest = self->newest;
    const double *with_newest = self->gram + (size_t)newest * (size_t)depth, own = with_newest[newest];
    double lower[ICS_ANDERSON_MAX_DEPTH][ICS_ANDERSON_MAX_DEPTH], scaled[ICS_ANDERSON_MAX_DEPTH];
    double per_pivot[ICS_ANDERSON_MAX_DEPTH], weights[ICS_ANDERSON_MAX_DEPTH];
    int slots[ICS_ANDERSON_MAX_DEPTH], kept = 0;
    for (int age = 1; age < self->held; age++) {
        const int slot = slots[kept] = newest >= age ? newest - age : newest - age + depth;
        const double *row = self->gram + (size_t)slot * (size_t)depth;
        double pivot = row[slot] - 2 * with_newest[slot] + own, right = own - with_newest[slot];
        for (int k = 0; k < kept; k++) {
            scaled[k] = row[slots[k]] - with_newest[slot] - with_newest[slots[k]] + own;
            for (int i = 0; i < k; i++)
                scaled[k] -= scaled[i] * lower[k][i];
            lower[kept][k] = scaled[k] * per_pivot[k];
            pivot -= scaled[k] * lower[kept][k];
            right -= lower[kept][k] * weights[k];
        }
        if (pivot > 1e-11 * (row[slot] + own)) {
            per_pivot[kept] = 1 / pivot;
            weights[kept++] = right;
        }
    }
    memset(self->blend, 0, (size_t)depth * sizeof *self->blend);
    self->blend[newest] = 1;
    for (int k = kept - 1; k >= 0; k--) {
        weights[k] *= per_pivot[k];
        for (int i = k + 1; i < kept; i++)
            weights[k] -= lower[i][k] * weights[i];
        self->blend[slots[k]] = weights[k];
        self->blend[newest] -= weights[k];
    }
}

static void advance_chunk(void *data, size_t chunk, int thread)
{
    (void)thread;
    const ics_anderson *self = data;
    self->work->kernels->blend(ics_min_size(CHUNK, self->n - chunk * CHUNK),
                               self->steps + offset(self, 0, chunk), offset(self, 1, 0), self->blend,
                               (size_t)self->held, self->x + chunk * CHUNK);
}

void ics_anderson_advance(ics_anderson *self)
{
    choose_blend(self);
    ics_parallel_for(self->work->threads, self->chunks, advance_chunk, self);
}
