#include "solve/drive/newton.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

static void find_capacities(ics_stepper *self, size_t kept)
{
    const ics_coupling *coupling = self->coupling;
    ics_newton *work = self->newton;
    const ics_law *law = ics_kept_law(self, kept);
    const size_t first = kept * coupling->across, end = first + coupling->across;
    const int strand = coupling->turns.strands[kept];
    ics_field_of(&work->currents, kept, false, work->responses + first);
    for (size_t cell = first; cell < end; cell++)
        work->fields[cell] =
            (ics_cell_field){coupling->steady[cell].x + work->responses[cell].x,
                             coupling->steady[cell].y + work->responses[cell].y,
                             ICS_MU0 * self->now.currents[cell] / ics_cell_width(self, cell)};
    if (ics_evaluate_cells(law, &self->depths, work->fields + first, coupling->across, work->jc + first))
        __atomic_store_n(&self->bad_jc, true, __ATOMIC_RELAXED);
    const double per_width = law->amplitude * ics_driven_device(self)->strand[strand].scale *
                             (law->per_width ? 1 : ics_driven_device(self)->tapes[strand].thickness);
    /* The floor keeps a cell that has gone normal within a float's range. */
    for (size_t cell = first; cell < end; cell++)
        work->capacities[cell] = ics_max(per_width * work->jc[cell].jc, 1e-3) * ics_cell_width(self, cell);
}

const ics_field_sample *ics_sample_strand(const ics_stepper *self, size_t kept)
{
    const ics_newton *work = self->newton;
    const size_t first = kept * self->coupling->across;
    for (size_t cell = first; cell < first + self->coupling->across; cell++) {
        const ics_cell_field *field = &work->fields[cell];
        work->samples[cell] =
            (ics_field_sample){field->bpar, field->bperp, field->range, work->capacities[cell]};
    }
    return work->samples + first;
}

/* The doubts jump where the data ends, which Newton's method could not follow. So they are found once in a
 * step, in the field that is predicted for its end. */
static void doubt_capacities(ics_stepper *self, size_t kept, bool is_first)
{
    const ics_newton *work = self->newton;
    const size_t across = self->coupling->across, first = kept * across;
    if (is_first)
        ics_find_doubts(ics_kept_law(self, kept), work->limits[kept], ics_sample_strand(self, kept), across,
                        work->doubts + first);
    for (size_t cell = first; cell < first + across; cell++)
        work->capacities[cell] *= work->doubts[cell];
}

static void view_cell(const ics_stepper *self, size_t cell, const ics_law *law, bool is_first)
{
    const ics_newton *work = self->newton;
    const double capacity = work->capacities[cell],
                 scale = ics_per_volt(self) * self->coupling->stretches[cell] * law->ec;
    ics_cell_view *view = &work->views[cell];
    double *p = &self->now.p[cell];
    if (is_first) {
        view->knee = law->n > 1.01 ? pow(capacity / (scale * law->n), 1 / (law->n - 1)) : HUGE_VAL;
        const double most = ics_max(view->knee, self->now.currents[cell] * *p > 0 ? fabs(*p) : 0);
        *p = ics_clamp(self->now.currents[cell] / capacity, -most, most);
    }
    const double power = fabs(*p) < 0.05 * view->knee && law->n > 9 ? 0 : pow(fabs(*p), law->n - 1);
    view->e = scale * power * *p;
    view->resistance = scale * law->n * power / capacity;
    view->mismatch = self->now.currents[cell] - *p * capacity;
}

typedef struct {
    ics_stepper *stepper;
    bool is_first;
} view_job;

static void view_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const view_job *job = data;
    ics_stepper *self = job->stepper;
    const ics_coupling *coupling = self->coupling;
    ics_newton *work = self->newton;
    const ics_law *law = ics_kept_law(self, kept);
    find_capacities(self, kept);
    if (self->doubtful && ics_forbids_extrapolation(law))
        doubt_capacities(self, kept, job->is_first);
    work->middles[kept] = ics_flux_of(&work->increments, kept, false, work->fluxes + kept * coupling->across);
    ics_misfit own = {0, 0, 0, 0};
    double excess = -ics_circuit_current(
               self, ics_driven_device(self)->strand[coupling->turns.strands[kept]].circuit),
           capacity = 0;
    for (size_t cell = kept * coupling->across; cell < (kept + 1) * coupling->across; cell++) {
        view_cell(self, cell, law, job->is_first);
        ics_cell_view *view = &work->views[cell];
        const double current = self->now.currents[cell], flux = work->fluxes[cell];
        view->residual = view->e + flux - self->now.drops[kept];
        /* Where the resistance is the larger, E is better known from the flux than from the power law. */
        const double left = view->residual / (1 + view->resistance);
        self->powers[cell] = current * (view->e - view->resistance * left) / ics_per_volt(self);
        own =
            (ics_misfit){ics_max(ics_max(fabs(left), fabs(view->mismatch)) /
                                     ics_max(work->capacities[cell], fabs(current)),
                                 own.worst),
                         own.imbalance + current * left, own.power + self->powers[cell] * ics_per_volt(self),
                         own.stored + fabs(current) * (fabs(flux) + fabs(work->increments.values[cell]))};
        excess += current;
        capacity += work->capacities[cell];
    }
    work->right[(kept + 1) * (coupling->across + 1) - 1] = -excess / capacity;
    work->scales[kept] = capacity;
    own.worst = ics_max(100 * fabs(excess) / capacity, own.worst);
    work->misfits[kept] = own;
}

/* A circuit's strands and its resistance have its conductor's voltage, or else its equal share of the
 * current. */
double ics_fill_circuits(const ics_stepper *self, bool with_matrix)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = ics_driven_device(self);
    const ics_newton *work = self->newton;
    const size_t kept_count = (size_t)coupling->turns.count, n = coupling->across,
                 first = kept_count * (n + 1), circuits = (size_t)device->circuit_count;
    const double unit = *work->scales;
    double worst = 0;
    for (size_t c = 0; c < circuits; c++) {
        const size_t conductor = (size_t)device->circuits[c].conductor;
        const ics_conductor *of = &device->conductors[conductor];
        const double *lengths = work->circuit_rows + c * kept_count,
                     ohmic = device->circuits[c].resistance * ics_per_volt(self);
        double length = ohmic,
               drop = ohmic * ics_circuit_current(self, (int)c) - self->now.drops[kept_count + conductor];
        for (size_t kept = 0; kept < kept_count; kept++) {
            length += lengths[kept];
            drop += lengths[kept] * (self->now.drops[kept] + work->middles[kept]);
        }
        work->right[first + c] =
            (of->parallel ? -drop / length
                          : work->to.current / of->circuit_count - ics_circuit_current(self, (int)c)) /
            unit;
        work->right[first + circuits + conductor] =
            (c == (size_t)of->first_circuit ? work->to.current / unit
                                            : work->right[first + circuits + conductor]) -
            ics_circuit_current(self, (int)c) / unit;
        worst = ics_max(10 * fabs(work->right[first + c]), worst);
        if (!with_matrix)
            continue;
        float *row = *work->system.factors + (first + c) * ics_block_stride(&work->system, 0),
              *sum =
                  *work->system.factors + (first + circuits + conductor) * ics_block_stride(&work->system, 0);
        row[first + c] = of->parallel ? (float)(ohmic / length) : 1;
        row[first + circuits + conductor] = of->parallel ? (float)(-1 / length) : 0;
        sum[of->parallel ? first + c : first + circuits + conductor] = 1;
        for (size_t kept = 0; kept < kept_count && of->parallel; kept++) {
            row[kept * (n + 1) + n] = (float)(lengths[kept] / length * work->scales[kept] / unit);
            for (size_t cell = 0; cell < coupling->cells && lengths[kept] > 0; cell++)
                row[cell + cell / n] +=
                    (float)(lengths[kept] / length * coupling->bands[kept].flux[n * coupling->cells + cell] *
                            work->cell_scales[cell] / unit);
        }
    }
    return worst;
}

ics_misfit ics_view_all(ics_stepper *self, bool is_first)
{
    const ics_coupling *coupling = self->coupling;
    ics_newton *work = self->newton;
    for (size_t i = 0; i <= coupling->cells; i++) {
        work->increments.values[i] =
            self->now.currents[i] - self->before.currents[i] - self->memory * self->change[i];
        work->currents.values[i] = self->now.currents[i];
    }
    ics_sources_ready(&work->currents);
    ics_sources_ready(&work->increments);
    self->bad_jc = false;
    ics_parallel_for(work->threads, (size_t)coupling->turns.count, view_strand, &(view_job){self, is_first});
    ics_misfit all = {work->by_voltage ? ics_fill_circuits(self, false) : 0, 0, 0, 0};
    for (int kept = 0; kept < coupling->turns.count; kept++) {
        const ics_misfit own = work->misfits[kept];
        const double weight = coupling->turns.lengths[kept] / ics_per_volt(self);
        all = (ics_misfit){ics_max(own.worst, all.worst), all.imbalance + weight * own.imbalance,
                           all.power + weight * own.power, all.stored + weight * own.stored};
    }
    return all;
}
