#include "solve/drive/coupling/sources.h"

#include <string.h>

ics_sources ics_sources_new(const ics_coupling *coupling, ics_arena *arena)
{
    return (ics_sources){coupling, ICS_ZEROED(arena, double, coupling->cells + 1),
                         ICS_NEW(arena, float, coupling->cells),
                         ics_arena_alloc(arena, (size_t)coupling->turns.count, sizeof(double[ICS_MOMENTS]))};
}

void ics_sources_ready(const ics_sources *self)
{
    const ics_coupling *coupling = self->coupling;
    for (size_t cell = 0; cell < coupling->cells; cell++)
        self->narrow[cell] = (float)self->values[cell];
    memset(self->moments, 0, (size_t)coupling->turns.count * sizeof *self->moments);
    for (size_t kept = 0, cell = 0; kept < (size_t)coupling->turns.count && coupling->block_count > 1; kept++)
        for (size_t i = 0; i < coupling->across; i++, cell++)
            for (int b = 0; b < ICS_MOMENTS; b++)
                self->moments[kept][b] += coupling->legendre[i][b] * self->values[cell];
}

/* Of the strands beyond the band, as a Legendre series across this one. */
static void sum_far(const ics_sources *self, const ics_band *band, ics_effect *series)
{
    const float *far = band->far;
    memset(series, 0, ICS_MOMENTS * sizeof *series);
    for (int other = 0; other < self->coupling->turns.count; other++)
        for (int a = 0, order = band->orders[other]; a < order; a++) {
            ics_effect sum = series[a];
            for (int b = 0; b < order; b++, far += 3)
                sum = ics_plus_effect(sum, self->moments[other][b], (ics_effect){far[0], {far[1], far[2]}});
            series[a] = sum;
        }
}

/* The band's columns that count are those before `skipped` and those from `resumed`. */
typedef struct {
    size_t origin, skipped, resumed;
} columns;

static columns columns_of(const ics_coupling *coupling, const ics_band *band, bool outside)
{
    const size_t *block = coupling->blocks + band->block, n = coupling->across;
    return (columns){band->first * n, outside ? (block[0] - band->first) * n : band->stride,
                     outside ? (block[1] - band->first) * n : band->stride};
}

double ics_flux_of(const ics_sources *self, size_t kept, bool outside, double *fluxes)
{
    const ics_coupling *coupling = self->coupling;
    const ics_kernels *kernels = coupling->setting->work->kernels;
    const ics_band *band = &coupling->bands[kept];
    const ics_effect *driven = coupling->driven + kept * coupling->across;
    const columns at = columns_of(coupling, band, outside);
    const double *values = self->values + at.origin, field = self->values[coupling->cells];
    ics_effect far[ICS_MOMENTS];
    sum_far(self, band, far);
    for (size_t i = 0;; i++) {
        const double *row = band->flux + i * band->stride;
        double sum = kernels->dot(at.skipped, row, values);
        if (outside)
            sum += kernels->dot(band->stride - at.resumed, row + at.resumed, values + at.resumed);
        if (i == coupling->across)
            return sum + far->flux + field * driven->flux;
        for (int a = 1; a < ICS_MOMENTS; a++)
            sum += coupling->legendre[i][a] * far[a].flux;
        fluxes[i] = sum + field * (driven[i].flux - driven->flux);
    }
}

void ics_field_of(const ics_sources *self, size_t kept, bool outside, ics_vector *fields)
{
    const ics_coupling *coupling = self->coupling;
    const ics_kernels *kernels = coupling->setting->work->kernels;
    const ics_band *band = &coupling->bands[kept];
    const columns at = columns_of(coupling, band, outside);
    const float *values = self->narrow + at.origin;
    ics_effect far[ICS_MOMENTS];
    sum_far(self, band, far);
    for (size_t i = 0; i < coupling->across; i++) {
        const float *bpar = band->bpar + i * band->stride, *bperp = band->bperp + i * band->stride;
        ics_effect sum = {
            0, {kernels->float_dot(at.skipped, bpar, values), kernels->float_dot(at.skipped, bperp, values)}};
        if (outside) {
            sum.b.x += kernels->float_dot(band->stride - at.resumed, bpar + at.resumed, values + at.resumed);
            sum.b.y += kernels->float_dot(band->stride - at.resumed, bperp + at.resumed, values + at.resumed);
        }
        for (int a = 0; a < ICS_MOMENTS; a++)
            sum = ics_plus_effect(sum, coupling->legendre[i][a], far[a]);
        fields[i] =
            ics_plus_effect(sum, self->values[coupling->cells], coupling->driven[kept * coupling->across + i])
                .b;
    }
}
