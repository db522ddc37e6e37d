#include "solve/drive/follow.h"

#include "base/numeric.h"
#include "solve/drive/limits.h"
#include "solve/drive/strand_loss.h"

#include <assert.h>
#include <math.h>

/* A step that fails is halved, down to this many times. */
enum { MOST_HALVINGS = 12 };

/* Where the strands' screening fields cancel, their sum is judged beside this share of their sizes. */
static const double CANCELLED = 1e-3;

static void take_snapshots(ics_follower *self, double time)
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

/* The centre field of a kept strand's current less that of the same current spread evenly, in T. `per_ampere`
 * is each cell's. */
static double screening_field(const ics_stepper *stepper, const double *per_ampere, size_t kept)
{
    const ics_coupling *coupling = stepper->coupling;
    double current = 0, field = 0, mean = 0;
    for (size_t i = 0, cell = kept * coupling->across; i < coupling->across; i++, cell++) {
        current += stepper->now.currents[cell];
        field += per_ampere[cell] * stepper->now.currents[cell];
        mean += per_ampere[cell] * (coupling->edges[i + 1] - coupling->edges[i]) / 2;
    }
    return field - current * mean;
}

static ics_code add_record(ics_follower *self, ics_instant at, double power)
{
    const ics_coupling *coupling = self->stepper->coupling;
    ics_drive_history *history = self->history;
    ics_arena *arena = &coupling->setting->work->arena;
    double b_centre = NAN, b_screening = NAN;
    if (coupling->setting->device->ring) {
        double sizes = 0;
        b_centre = at.field;
        b_screening = 0;
        for (size_t cell = 0; cell < coupling->cells; cell++)
            b_centre += coupling->centre[cell] * self->stepper->now.currents[cell];
        for (size_t kept = 0; kept < (size_t)coupling->turns.count; kept++) {
            b_screening += screening_field(self->stepper, coupling->centre, kept);
            sizes += fabs(screening_field(self->stepper, coupling->centre_size, kept));
        }
        history->screening_scale =
            ics_max(history->screening_scale, ics_max(fabs(b_screening), CANCELLED * sizes));
    }
    history->records =
        ics_arena_grow(arena, history->records, history->record_count, &self->room, sizeof *history->records);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    history->records[history->record_count++] =
        (ics_record){at.time, at.current, at.field, self->stepper->voltage, power, b_centre, b_screening};
    return ICS_OK;
}

/* Energies are integrated by the rule that the fluxes are, so that a saturated cell loses just its current
 * times its change of flux. */
static ics_code note_step(ics_follower *self, ics_instant to)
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
    ics_watch_limits(stepper, counted * stepper->last_step, self->history);
    take_snapshots(self, to.time);
    return stepper->bad_jc ? ICS_BAD_JC : add_record(self, to, power);
}

static ics_code advance(ics_follower *self, ics_instant from, ics_instant to, int halvings)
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

static void *keep(ics_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = ics_arena_alloc(arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

static ics_code follow_instants(ics_follower *self, const ics_instant *instants, size_t count, int pass)
{
    const ics_coupling *coupling = self->stepper->coupling;
    const ics_work *work = coupling->setting->work;
    for (size_t k = 1; k < count; k++) {
        ICS_TRY(advance(self, instants[k - 1], instants[k], 0));
        if (work->followed)
            work->followed(work->progress_data, pass, (double)k / (double)(count - 1));
    }
    return ics_sum_losses(coupling, self->losses, self->history);
}

ics_code ics_follow(ics_follower *self, int pass, ics_drive_history *history)
{
    const ics_coupling *coupling = self->stepper->coupling;
    const ics_turns *turns = &coupling->turns;
    ics_work *work = coupling->setting->work;
    const size_t strands = (size_t)coupling->setting->device->strands;
    *history = (ics_drive_history){
        .outlier = ICS_NO_OUTLIER,
        .across = coupling->across,
        .edges = keep(&work->arena, coupling->edges, coupling->across + 1, sizeof(double)),
        .kept_count = turns->count,
        .kept = keep(&work->arena, turns->strands, (size_t)turns->count, sizeof(int)),
        .blends = keep(&work->arena, turns->blends, strands, sizeof(ics_blend)),
        .j = ICS_NEW(&work->arena, float, ICS_SNAPSHOTS * coupling->cells),
        .p = ICS_NEW(&work->arena, float, ICS_SNAPSHOTS * coupling->cells)};
    self->history = history;
    self->losses = ICS_ZEROED(self->arena, double, coupling->cells);
    self->last_losses = ICS_ZEROED(self->arena, double, coupling->cells);
    ics_instant *instants;
    size_t count;
    ICS_TRY(ics_plan_steps(self->waveform, self->fineness, self->arena, &instants, &count));
    ICS_TRY(add_record(self, *instants, 0));
    return follow_instants(self, instants, count, pass);
}

ics_code ics_follow_further(ics_follower *self, int halves, int pass, ics_drive_history *next)
{
    assert(self->history && !self->waveform->drive->times.count && halves > 0);
    const double duration = halves / 2.0 / self->waveform->drive->frequency;
    ics_waveform longer = *self->waveform;
    longer.counted_from = longer.end;
    longer.end += duration;
    longer.weight = 2.0 / halves;
    const size_t steps = 2 * (size_t)halves * (size_t)self->fineness;
    ics_instant *instants = ICS_NEW(self->arena, ics_instant, steps + 1);
    if (!instants)
        return ICS_OUT_OF_MEMORY;
    for (size_t k = 0; k <= steps; k++)
        instants[k] = ics_waveform_at(&longer, longer.counted_from + duration * (double)k / (double)steps);
    *next = (ics_drive_history){.outlier = ICS_NO_OUTLIER};
    memset(self->losses, 0, self->stepper->coupling->cells * sizeof *self->losses);
    ics_follower onward = *self;
    onward.waveform = &longer;
    onward.history = next;
    onward.room = 0;
    onward.snapshots = ICS_SNAPSHOTS;
    return follow_instants(&onward, instants, steps + 1, pass);
}
