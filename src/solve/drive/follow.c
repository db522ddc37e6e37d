#include "solve/drive/follow.h"

#include "base/numeric.h"

#include <math.h>

/* A step that fails is halved, down to this many times. */
enum { MOST_HALVINGS = 12 };

typedef struct {
    ics_stepper *stepper;
    const ics_waveform *waveform;
    ics_drive_history *history;
    size_t room;
    int snapshots;
    double *losses, *last_losses; /* of each cell, per length: so far, and in the last step */
    double last_imbalance, energy;
} follower;

static void take_snapshots(follower *self, double time)
{
    const ics_coupling *coupling = self->stepper->coupling;
    const ics_waveform *waveform = self->waveform;
    ics_drive_history *history = self->history;
    const double span = waveform->weight * (waveform->end - waveform->counted_from);
    for (; self->snapshots < ICS_SNAPSHOTS &&
           time >= waveform->end - span * (ICS_SNAPSHOTS - 1 - self->snapshots + 1e-6) / ICS_SNAPSHOTS;
         self->snapshots++) {
        history->snapshot_times[self->snapshots] = time;
        for (size_t cell = 0, at = (size_t)self->snapshots * coupling->cells; cell < coupling->cells;
             cell++, at++) {
            const ics_placed_tape *tape =
                &coupling->setting->device->tapes[coupling->turns.strands[cell / coupling->across]];
            const double *edges = coupling->edges + cell % coupling->across,
                         current = self->stepper->now.currents[cell];
            history->j[at] = (float)(current / ((edges[1] - edges[0]) * tape->width / 2 * tape->thickness));
            history->p[at] = (float)(current / ics_cell_capacities(self->stepper)[cell]);
        }
    }
}

static ics_code add_record(follower *self, ics_instant at, double power)
{
    const ics_coupling *coupling = self->stepper->coupling;
    ics_drive_history *history = self->history;
    ics_arena *arena = &coupling->setting->work->arena;
    double own = 0, even = 0;
    for (size_t first = 0; first < coupling->cells; first += coupling->across) {
        double current = 0, mean = 0;
        for (size_t i = 0; i < coupling->across; i++) {
            current += self->stepper->now.currents[first + i];
            own += coupling->centre[first + i] * self->stepper->now.currents[first + i];
            mean += coupling->centre[first + i] * (coupling->edges[i + 1] - coupling->edges[i]) / 2;
        }
        even += current * mean;
    }
    own = coupling->setting->device->ring ? own : NAN;
    history->records =
        ics_arena_grow(arena, history->records, history->record_count, &self->room, sizeof *history->records);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    history->records[history->record_count++] = (ics_record){
        at.time, at.current, at.field, self->stepper->voltage, power, own + at.field, own - even};
    return ICS_OK;
}

/* Energies are integrated by the rule that the fluxes are, so that a saturated cell loses just its current
 * times its change of flux. */
static ics_code note_step(follower *self, ics_instant to)
{
    ics_stepper *stepper = self->stepper;
    const ics_coupling *coupling = stepper->coupling;
    const double counted = to.time > self->waveform->counted_from ? self->waveform->weight : 0;
    double power = 0;
    for (size_t cell = 0; cell < coupling->cells; cell++) {
        self->last_losses[cell] =
            stepper->weight * stepper->powers[cell] + stepper->memory * self->last_losses[cell];
        self->losses[cell] += counted * self->last_losses[cell];
        power += coupling->turns.lengths[cell / coupling->across] * stepper->powers[cell];
    }
    self->last_imbalance = stepper->weight * stepper->imbalance + stepper->memory * self->last_imbalance;
    self->history->imbalance += counted * self->last_imbalance;
    self->energy += power * stepper->last_step;
    stepper->usual_power = self->energy / (self->waveform->end - self->waveform->start);
    take_snapshots(self, to.time);
    return stepper->bad_jc ? ICS_BAD_JC : add_record(self, to, power);
}

static ics_code advance(follower *self, ics_instant from, ics_instant to, int halvings)
{
    const ics_code code = ics_take_step(self->stepper, from, to);
    if ((code != ICS_NOT_CONVERGED && code != ICS_OVERFLOW) || halvings == MOST_HALVINGS)
        return code == ICS_NOT_CONVERGED && self->stepper->bad_jc ? ICS_BAD_JC
               : code                                             ? code
                                                                  : note_step(self, to);
    const ics_instant middle = ics_waveform_at(self->waveform, (from.time + to.time) / 2);
    ICS_TRY(advance(self, from, middle, halvings + 1));
    return advance(self, middle, to, halvings + 1);
}

static void sum_losses(const follower *self)
{
    const ics_coupling *coupling = self->stepper->coupling;
    const ics_device *device = coupling->setting->device;
    ics_drive_history *history = self->history;
    double *of_kept = memset(self->last_losses, 0, coupling->cells * sizeof *of_kept), moment = 0;
    for (size_t cell = 0; cell < coupling->cells; cell++) {
        const double *edges = coupling->edges + cell % coupling->across;
        of_kept[cell / coupling->across] += self->losses[cell];
        moment += coupling->turns.lengths[cell / coupling->across] * self->losses[cell] *
                  (1 - fabs(edges[0] + edges[1]) / 2);
    }
    for (int s = 0; s < device->strands; s++) {
        const ics_blend *blend = &coupling->turns.blends[s];
        history->loss += history->strand_loss[s] =
            device->strand[s].length *
            ((1 - blend->share) * of_kept[blend->kept[0]] + blend->share * of_kept[blend->kept[1]]);
    }
    history->depth = moment / history->loss;
    history->left_data = self->stepper->left_data;
}

static void *keep(ics_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = ics_arena_alloc(arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

ics_code ics_follow(ics_stepper *stepper, const ics_waveform *waveform, double fineness, int pass,
                    ics_arena *arena, ics_drive_history *history)
{
    const ics_coupling *coupling = stepper->coupling;
    const ics_turns *turns = &coupling->turns;
    ics_work *work = coupling->setting->work;
    const size_t strands = (size_t)coupling->setting->device->strands;
    *history = (ics_drive_history){
        .strand_loss = ICS_NEW(&work->arena, double, strands),
        .across = coupling->across,
        .edges = keep(&work->arena, coupling->edges, coupling->across + 1, sizeof(double)),
        .kept_count = turns->count,
        .kept = keep(&work->arena, turns->strands, (size_t)turns->count, sizeof(int)),
        .blends = keep(&work->arena, turns->blends, strands, sizeof(ics_blend)),
        .j = ICS_NEW(&work->arena, float, ICS_SNAPSHOTS * coupling->cells),
        .p = ICS_NEW(&work->arena, float, ICS_SNAPSHOTS * coupling->cells)};
    follower self = {stepper, waveform, history, .losses = ICS_ZEROED(arena, double, coupling->cells),
                     .last_losses = ICS_ZEROED(arena, double, coupling->cells)};
    ics_instant *instants;
    size_t count;
    ICS_TRY(ics_plan_steps(waveform, fineness, arena, &instants, &count));
    ICS_TRY(add_record(&self, *instants, 0));
    for (size_t k = 1; k < count; k++) {
        ICS_TRY(advance(&self, instants[k - 1], instants[k], 0));
        if (work->followed)
            work->followed(work->progress_data, pass, (double)k / (double)(count - 1));
    }
    sum_losses(&self);
    return ICS_OK;
}
