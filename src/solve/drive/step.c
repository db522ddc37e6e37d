#include "solve/drive/step.h"

#include "base/numeric.h"
#include "solve/drive/correction.h"

#include <math.h>

enum { MOST_ITERATIONS = 30, WORTH_THREADS = 400 };

/* In watts. Far above Ic the power law passes what the floats of the matrix hold. */
static const double MOST_POWER = 1e24;

static void copy_moment(const ics_newton *work, const ics_coupling *coupling, const ics_moment *from,
                        const ics_moment *to)
{
    memcpy(to->currents, from->currents, work->values * sizeof(double));
    memcpy(to->p, from->p, coupling->cells * sizeof(double));
    memcpy(to->drops, from->drops, work->drop_count * sizeof(double));
}

static void accept(ics_stepper *self, ics_misfit left, double step)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = ics_driven_device(self);
    const ics_newton *work = self->newton;
    coupling->setting->work->kernels->combine(work->values, 1, self->now.currents, -1, self->before.currents,
                                              self->change);
    copy_moment(work, coupling, &self->now, &self->before);
    self->last_step = step;
    self->imbalance = left.imbalance;
    self->voltage = 0;
    for (size_t kept = 0; kept < (size_t)coupling->turns.count; kept++) {
        self->voltage += coupling->turns.lengths[kept] * (self->now.drops[kept] + work->middles[kept]) /
                         ics_per_volt(self) /
                         ics_conductor_of(device, coupling->turns.strands[kept])->circuit_count;
    }
    for (int c = 0; c < device->circuit_count; c++)
        self->voltage += device->circuits[c].resistance * ics_circuit_current(self, c) /
                         device->conductors[device->circuits[c].conductor].circuit_count;
}

/* The backward formula of second order, for uneven steps; or after a corner, of first. */
ics_code ics_take_step(ics_stepper *self, ics_instant from, ics_instant to)
{
    const ics_work *machine = self->coupling->setting->work;
    ics_newton *work = self->newton;
    const double step = to.time - from.time,
                 ratio = from.is_corner || step > 4 * self->last_step ? 0 : step / self->last_step;
    self->weight = step * (1 + ratio) / (1 + 2 * ratio);
    self->memory = ratio * ratio / (1 + 2 * ratio);
    work->to = to;
    machine->kernels->combine(work->values, 1, self->before.currents, ratio, self->change,
                              self->now.currents);
    self->now.currents[self->coupling->cells] = to.field;
    ics_code failure = ICS_NOT_CONVERGED;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (ics_should_stop(machine))
            return ICS_INTERRUPTED;
        const ics_misfit left = ics_view_all(self, !iteration);
        failure = left.power > MOST_POWER ? ICS_OVERFLOW : failure;
        if (failure == ICS_OVERFLOW || !isfinite(left.worst + left.power))
            break;
        if (iteration && left.worst <= self->tolerance / 2 &&
            fabs(left.imbalance) <=
                self->tolerance / 10 * (fabs(left.power) + self->usual_power) + 1e-9 * left.stored) {
            accept(self, left, step);
            return ICS_OK;
        }
        ics_correct(self);
    }
    copy_moment(work, self->coupling, &self->before, &self->now);
    return failure;
}

const double *ics_cell_capacities(const ics_stepper *stepper)
{
    return stepper->newton->capacities;
}

ics_code ics_stepper_init(ics_stepper *self, ics_arena *arena)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = ics_driven_device(self);
    const size_t cells = coupling->cells, kept = (size_t)coupling->turns.count;
    ics_newton *work = self->newton = ICS_ZEROED(arena, ics_newton, 1);
    if (!work)
        return ICS_OUT_OF_MEMORY;
    work->by_voltage = ics_shares_by_voltage(device);
    const size_t circuits = work->by_voltage ? (size_t)device->circuit_count : 0,
                 conductors = work->by_voltage ? (size_t)device->conductor_count : 0;
    work->threads = cells >= WORTH_THREADS ? coupling->setting->work->threads : 1;
    work->values = cells + 1 + circuits;
    work->drop_count = kept + conductors;
    size_t *starts = ICS_NEW(arena, size_t, coupling->block_count + 1);
    for (size_t block = 0; starts && block <= coupling->block_count; block++)
        starts[block] =
            coupling->blocks[block] * (coupling->across + 1) + (block ? circuits + conductors : 0);
    work->system = (ics_linear){coupling->setting->work, work->threads,        starts,
                                coupling->block_count,   ics_multiply_outside, .data = self};
    double **arrays[] = {&self->now.currents, &self->before.currents, &self->now.p,  &self->before.p,
                         &self->now.drops,    &self->before.drops,    &self->change, &self->powers,
                         &work->fluxes,       &work->capacities,      &work->scales, &work->right,
                         &work->middles,      &work->doubts};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_ZEROED(arena, double, work->values + work->drop_count);
    work->circuit_rows = ICS_ZEROED(arena, double, circuits *kept);
    work->currents = ics_sources_new(coupling, arena);
    work->increments = ics_sources_new(coupling, arena);
    work->corrections = ics_sources_new(coupling, arena);
    work->responses = ICS_NEW(arena, ics_vector, cells);
    work->weights = ics_arena_alloc(arena, cells, sizeof *work->weights);
    work->cell_scales = ICS_NEW(arena, float, cells);
    work->fields = ICS_NEW(arena, ics_cell_field, cells);
    work->jc = ICS_NEW(arena, ics_cell_jc, cells);
    work->views = ICS_NEW(arena, ics_cell_view, cells);
    work->misfits = ICS_NEW(arena, ics_misfit, kept);
    work->limits = ICS_NEW(arena, ics_field_limits, kept);
    work->samples = ICS_NEW(arena, ics_field_sample, cells);
    if (arena->failed || !ics_linear_init(&work->system, arena))
        return ICS_OUT_OF_MEMORY;
    for (size_t k = 0; k < kept; k++)
        work->limits[k] = ics_field_limits_of(ics_kept_law(self, k));
    for (int s = 0; s < device->strands && circuits; s++) {
        const ics_blend *blend = &coupling->turns.blends[s];
        double *row = work->circuit_rows + (size_t)device->strand[s].circuit * kept;
        row[blend->kept[0]] += (1 - blend->share) * device->strand[s].length;
        row[blend->kept[1]] += blend->share * device->strand[s].length;
    }
    return ICS_OK;
}
