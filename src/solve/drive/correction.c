#include "solve/drive/correction.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* Below this, a cell's Jc does not matter to its row. */
static const double LEAST_RESISTANCE = 1e-4;

/* A cell's resistance acts on its current less the change that its field makes to p times its capacity. */
static double own_share(const ics_stepper *self, size_t cell)
{
    const ics_newton *work = self->newton;
    return ics_max(0.2, 1 - self->now.p[cell] * work->capacities[cell] * work->jc[cell].slope.range *
                                ICS_MU0 / ics_cell_width(self, cell));
}

static void fill_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const ics_stepper *self = data;
    const ics_coupling *coupling = self->coupling;
    const ics_newton *work = self->newton;
    const ics_band *band = &coupling->bands[kept];
    const size_t n = coupling->across, *block = coupling->blocks + band->block,
                 own = (kept - block[0]) * (n + 1), stride = ics_block_stride(&work->system, band->block);
    float *row = memset(work->system.factors[band->block] + own * stride, 0, (n + 1) * stride * sizeof *row);
    for (size_t i = 0, cell = kept * n; i < n; i++, cell++, row += stride) {
        const ics_cell_view *view = &work->views[cell];
        const double scale = 1 / ((1 + view->resistance) * work->cell_scales[cell]),
                     of_field = view->resistance > LEAST_RESISTANCE
                                    ? -scale * view->resistance * self->now.p[cell] * work->capacities[cell]
                                    : 0;
        memcpy(work->weights[cell],
               (float[]){(float)scale, (float)(of_field * work->jc[cell].slope.bpar),
                         (float)(of_field * work->jc[cell].slope.bperp)},
               sizeof *work->weights);
        for (size_t other = block[0], at = i * band->stride + (other - band->first) * n; other < block[1];
             other++, at += n)
            work->system.work->kernels->mix_rows(n, work->weights[cell], band->flux + at, band->bpar + at,
                                                 band->bperp + at, work->cell_scales + other * n,
                                                 row + (other - block[0]) * (n + 1));
        row[own + i] += (float)(scale * view->resistance * own_share(self, cell) * work->cell_scales[cell]);
        row[own + n] = (float)(-scale * work->scales[kept]);
        work->right[cell + kept] = -scale * (view->residual + view->resistance * view->mismatch);
    }
    for (size_t i = 0; i < n; i++)
        row[own + i] = (float)(work->cell_scales[kept * n + i] / work->scales[kept]);
    if (work->by_voltage)
        row[block[1] * (n + 1) +
            (size_t)ics_driven_device(self)->strand[coupling->turns.strands[kept]].circuit] =
            (float)(-*work->scales / work->scales[kept]);
}

static void take_corrections(const ics_stepper *self, const double *vector)
{
    const ics_newton *work = self->newton;
    for (size_t kept = 0, cell = 0; kept < (size_t)self->coupling->turns.count; kept++)
        for (size_t i = 0; i < self->coupling->across; i++, cell++)
            work->corrections.values[cell] = work->cell_scales[cell] * vector[cell + kept];
    ics_sources_ready(&work->corrections);
}

typedef struct {
    const ics_stepper *stepper;
    double *product;
} product_job;

static void multiply_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const product_job *job = data;
    const ics_newton *work = job->stepper->newton;
    const size_t first = kept * job->stepper->coupling->across, end = first + job->stepper->coupling->across;
    ics_flux_of(&work->corrections, kept, true, work->fluxes + first);
    ics_field_of(&work->corrections, kept, true, work->responses + first);
    for (size_t cell = first; cell < end; cell++)
        job->product[cell + kept] = work->weights[cell][0] * work->fluxes[cell] +
                                    work->weights[cell][1] * work->responses[cell].x +
                                    work->weights[cell][2] * work->responses[cell].y;
    job->product[end + kept] = 0;
}

void ics_multiply_outside(void *stepper, const double *vector, double *product)
{
    product_job job = {.stepper = stepper};
    job.product = product;
    take_corrections(job.stepper, vector);
    ics_parallel_for(job.stepper->newton->threads, (size_t)job.stepper->coupling->turns.count,
                     multiply_strand, &job);
}

/* Above the knee the power law is so steep that p follows the predicted E, and not the predicted current.
 * That may fall only twentyfold at a time. */
static void move_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const ics_stepper *self = data;
    const ics_coupling *coupling = self->coupling;
    const ics_newton *work = self->newton;
    const ics_law *law = ics_kept_law(self, kept);
    ics_field_of(&work->corrections, kept, false, work->responses + kept * coupling->across);
    for (size_t cell = kept * coupling->across; cell < (kept + 1) * coupling->across; cell++) {
        const ics_cell_view *view = &work->views[cell];
        const double p = self->now.p[cell], capacity = work->capacities[cell];
        double moved = own_share(self, cell) * work->corrections.values[cell] + view->mismatch;
        if (view->resistance > LEAST_RESISTANCE)
            moved -= p * capacity *
                     ics_along((ics_vector){work->jc[cell].slope.bpar, work->jc[cell].slope.bperp},
                               work->responses[cell]);
        const double wanted = p + moved / capacity,
                     e = ics_max(copysign(1, wanted) * (view->e + view->resistance * moved),
                                 copysign(1, wanted) * view->e / 20);
        self->now.p[cell] = wanted;
        if (fabs(wanted) > view->knee)
            self->now.p[cell] =
                copysign(ics_clamp(e > 0 ? pow(e / (ics_per_volt(self) * coupling->stretches[cell] * law->ec),
                                               1 / law->n)
                                         : 0,
                                   view->knee, fabs(wanted)),
                         wanted);
        self->now.currents[cell] += work->corrections.values[cell];
    }
    self->now.drops[kept] += work->scales[kept] * work->right[(kept + 1) * (coupling->across + 1) - 1];
}

void ics_correct(ics_stepper *self)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = ics_driven_device(self);
    ics_newton *work = self->newton;
    const size_t kept_count = (size_t)coupling->turns.count, first = coupling->cells + kept_count;
    for (size_t cell = 0; cell < coupling->cells; cell++)
        work->cell_scales[cell] = (float)ics_max(work->capacities[cell], fabs(self->now.currents[cell]));
    ics_parallel_for(work->threads, kept_count, fill_strand, self);
    if (work->by_voltage) {
        const size_t stride = ics_block_stride(&work->system, 0);
        memset(*work->system.factors + first * stride, 0,
               (work->system.size - first) * stride * sizeof(float));
        ics_fill_circuits(self, true);
    }
    ics_linear_solve(&work->system, self->tolerance / 10, work->right);
    take_corrections(self, work->right);
    ics_parallel_for(work->threads, kept_count, move_strand, self);
    for (size_t i = 0, circuits = (size_t)device->circuit_count; first + i < work->system.size; i++)
        *(i < circuits ? &self->now.currents[coupling->cells + 1 + i]
                       : &self->now.drops[kept_count + i - circuits]) +=
            *work->scales * work->right[first + i];
}
