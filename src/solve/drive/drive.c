#include "solve/drive/drive.h"

#include "base/numeric.h"
#include "solve/drive/follow.h"
#include "solve/drive/loss_error.h"

#include <math.h>

/* Cells across a strand at each level. There are as many steps in a quarter of a cycle. */
static const int cells_across[] = {10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320};

/* The first level is followed again while its loss shows the front to be far from where the cells were. */
enum { MOST_FIRST_PASSES = 5 };

/* The loss falls from the edge to the front, and lies on average a quarter of the way. */
static const double FRONT_PER_DEPTH = 4, DEEPEST_FRONT = 2, SHALLOWEST_FRONT = 1e-7;

typedef struct {
    const ics_state *state;
    ics_setting setting;
    ics_symmetry symmetry;
    ics_waveform waveform;
    double front;
    int passes;
} driver;

/* Those of the static solve, where the driven field has them too. Circuits that share by voltage do without.
 */
static ics_code find_mirrors(driver *self)
{
    const ics_state *state = self->state;
    const ics_case *c = self->setting.c;
    double sine = 1, cosine = 0;
    if (!state->device.ring)
        ics_sincos_degrees(c->drive->angle, &sine, &cosine);
    const ics_vector steady = ics_applied_in_phase(state, 0);
    const bool any = state->symmetry.count < state->device.strands && !ics_shares_by_voltage(&state->device),
               still = self->waveform.field == 0;
    return ics_find_symmetry(&state->device, any && steady.y == 0 && (still || cosine == 0),
                             any && steady.x == 0 && (still || sine == 0), &self->setting.work->arena,
                             &self->symmetry);
}

/* By the critical state of one tape. */
static double first_front(const driver *self)
{
    const ics_state *state = self->state;
    const ics_placed_tape *tape = state->device.tapes;
    const double capacity = exp(*state->log_capacity),
                 load = self->waveform.current / (capacity * state->device.conductors->circuit_count),
                 field = self->waveform.field / (ICS_MU0 * capacity / (ICS_PI * tape->width));
    return ics_clamp(sqrt(state->device.strands) * (load * load + field * field), SHALLOWEST_FRONT,
                     DEEPEST_FRONT);
}

static ics_code follow_in(driver *self, int level, ics_arena *arena, ics_drive_history *history)
{
    const int across = cells_across[level];
    ics_coupling coupling = {&self->setting, .across = (size_t)across};
    ICS_TRY(
        ics_choose_turns(self->setting.device, &self->symmetry, 4 + across / 7.0, arena, &coupling.turns));
    ICS_TRY(ics_coupling_build(&coupling, self->front, arena));
    ics_stepper stepper = {&coupling, self->state->laws, ics_depths_of(2 + level),
                           .tolerance = self->setting.c->drive->tolerance};
    ICS_TRY(ics_stepper_init(&stepper, arena));
    return ics_follow(&stepper, &self->waveform, across, self->passes++, arena, history);
}

/* Its matrices are let go before the next level's are made. */
static ics_code follow_level(driver *self, int level, ics_drive_history *history)
{
    const ics_arena *held = &self->setting.work->arena;
    ics_arena arena = {.budget = held->budget ? held->budget - held->held + 1 : 0};
    const ics_code code = follow_in(self, level, &arena, history);
    ics_arena_free(&arena);
    return code;
}

static ics_code find_front(driver *self, ics_drive_history *history)
{
    self->front = first_front(self);
    for (double moved = HUGE_VAL; fabs(log(moved)) > 1 && self->passes < MOST_FIRST_PASSES;) {
        ICS_TRY(follow_level(self, 0, history));
        const double front =
            history->loss > 0 ? ics_clamp(FRONT_PER_DEPTH * history->depth, SHALLOWEST_FRONT, DEEPEST_FRONT)
                              : self->front;
        moved = front / self->front;
        self->front = front;
    }
    return ICS_OK;
}

/* On the first level, with the cells where they now are. */
static ics_code check_period(driver *self, ics_drive_history *history, int *warnings)
{
    const ics_case *c = self->setting.c;
    bool alike = c->field.magnitude == 0 && c->field.axial == 0 && !c->field.coil_count &&
                 !ics_shares_by_voltage(self->setting.device) &&
                 self->waveform.current_delay + self->waveform.field_delay == 0;
    for (int m = 0; m < self->setting.device->medium_count; m++)
        alike &= self->state->laws[m].even;
    if (alike || c->drive->times.count)
        return ICS_OK;
    ICS_TRY(follow_level(self, 0, history));
    driver later = *self;
    ics_drive_history next;
    later.waveform.counted_from = self->waveform.end;
    later.waveform.end += self->waveform.end - self->waveform.counted_from;
    ICS_TRY(follow_level(&later, 0, &next));
    *warnings |= fabs(next.loss - history->loss) > ics_max(2 * c->drive->tolerance, 0.02) * history->loss
                     ? ICS_WARN_NOT_PERIODIC
                     : 0;
    return ICS_OK;
}

static ics_code report(const driver *self, const ics_drive_history *history, double error, ics_result *result)
{
    const ics_device *device = self->setting.device;
    bool may_leave = true;
    for (const ics_medium *each = device->media; each < device->media + device->medium_count; each++)
        may_leave &= !each->material->valid &&
                     !(each->material->table && each->material->extrapolate == ICS_EXTRAPOLATE_FAIL);
    result->warnings |= history->left_data ? ICS_WARN_EXTRAPOLATED : 0;
    if (history->left_data && !may_leave)
        return ICS_OUTSIDE_DATA;
    const double length = device->ring ? 1 : device->strand->length;
    for (int s = 0; s < device->strands; s++)
        result->strand_loss[s] = history->strand_loss[s] / length;
    result->loss = device->ring || !isnan(self->setting.c->sharing.length) ? history->loss : NAN;
    result->loss_per_length = device->ring ? NAN : history->loss / length;
    result->loss_error = error / length;
    result->b_screening = history->records[history->record_count - 1].b_screening;
    result->history = history;
    return ICS_OK;
}

static double steepest_n(const ics_state *state)
{
    double n = 1;
    for (int m = 0; m < state->device.medium_count; m++)
        n = ics_max(n, state->laws[m].n);
    return n;
}

ics_code ics_report_drive(const ics_state *state, ics_result *result)
{
    const ics_drive *drive = state->setting.c->drive;
    driver self = {state, state->setting, .waveform = ics_waveform_of(drive, result->ic)};
    ics_drive_history *history = ICS_ZEROED(&self.setting.work->arena, ics_drive_history, 1);
    if (!history)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(find_mirrors(&self));
    ICS_TRY(find_front(&self, history));
    ICS_TRY(check_period(&self, history, &result->warnings));
    ics_loss_changes changes = {.last = HUGE_VAL};
    for (int level = 1; level < ICS_COUNT(cells_across); level++) {
        const double before = history->loss;
        ICS_TRY(follow_level(&self, level, history));
        changes =
            (ics_loss_changes){fabs(history->loss - before), changes.last, level > 2 ? changes.earlier : 0};
        const double error = ics_loss_error(history, changes, steepest_n(state));
        if (error <= drive->tolerance * history->loss || (changes.last == 0 && history->loss == 0))
            return report(&self, history, history->loss > 0 ? error : 0, result);
    }
    return ICS_TOLERANCE_NOT_MET;
}
