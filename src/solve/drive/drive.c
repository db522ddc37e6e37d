#include "solve/drive/drive.h"

#include "base/numeric.h"
#include "solve/drive/follow.h"
#include "solve/drive/limits.h"
#include "solve/drive/loss_error.h"

#include <assert.h>
#include <math.h>

/* Cells across a strand at each level. There are as many steps in a quarter of a cycle. */
static const int cells_across[] = {10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320};

/* The first level is followed again while its loss shows the front to be far from where the cells were. */
enum { MOST_FIRST_PASSES = 5 };

/* The loss falls from the edge to the front, and lies on average a quarter of the way. */
static const double FRONT_PER_DEPTH = 4, DEEPEST_FRONT = 2, SHALLOWEST_FRONT = 1e-7;

/* Once the loss has settled, this many more levels are spent on the other results. Each about triples the
 * time. */
enum { MOST_EXTRA_LEVELS = 3 };

/* A level with up to this many cells in all takes seconds, so the next is tried however many came before. */
enum { FEW_CELLS = 2500 };

/* The rows of turns are given enough kept strands to take this share of the allowed errors. */
static const double ROWS_SHARE = 0.9;

/* A row's count grows by at most this from one level to the next, since a coarse level may misjudge it. */
static const double MOST_ROW_GROWTH = 2;

/* Where only flux creep remembers the start, and n is at least the first number, the first cycle loses up to
 * the second over n more than later ones do, and the half cycle after it is nearly periodic. */
static const double LEAST_STEEP_N = 20, START_UP_TIMES_N = 0.2;

/* Such a start-up is not measured where it cannot take this share of the allowed error. */
static const double LEAST_START_UP_SHARE = 0.5;

/* A start-up that takes more than this share of the allowed error is warned of. A smaller one counts as an
 * error. */
static const double MOST_START_UP_SHARE = 0.8;

typedef struct {
    const ics_state *state;
    ics_setting setting;
    ics_symmetry symmetry;
    ics_waveform waveform;
    double front;
    double *row_factors; /* on the count of each row's kept strands */
    int passes;

    /* The pass in hand. It stays until the next begins, so that it can be followed further. */
    ics_arena arena;
    ics_coupling coupling;
    ics_stepper stepper;
    ics_follower follower;
} driver;

/* A level that has been followed and judged. */
typedef struct {
    int level;
    ics_drive_history history;
    ics_drive_errors errors, allowed;
    int warnings;
} outcome;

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

static double turns_per_row(int level)
{
    return 4 + cells_across[level] / 7.0;
}

static ics_code follow_level(driver *self, int level, bool doubtful, ics_drive_history *history)
{
    assert(level >= 0 && level < ICS_COUNT(cells_across));
    const ics_arena *held = &self->setting.work->arena;
    const int across = cells_across[level];
    ics_arena_free(&self->arena);
    self->arena = (ics_arena){.budget = held->budget ? held->budget - held->held + 1 : 0};
    self->coupling = (ics_coupling){&self->setting, .across = (size_t)across};
    ICS_TRY(ics_choose_turns(self->setting.device, &self->symmetry, turns_per_row(level), self->row_factors,
                             &self->arena, &self->coupling.turns));
    ICS_TRY(ics_coupling_build(&self->coupling, self->front, &self->arena));
    self->stepper = (ics_stepper){&self->coupling, self->state->laws, ics_depths_of(2 + level),
                                  .tolerance = self->setting.c->drive->tolerance, .doubtful = doubtful};
    ICS_TRY(ics_stepper_init(&self->stepper, &self->arena));
    self->follower = (ics_follower){&self->stepper, &self->waveform, across, .arena = &self->arena};
    return ics_follow(&self->follower, self->passes++, history);
}

static ics_code find_front(driver *self, ics_drive_history *history)
{
    self->front = first_front(self);
    for (double moved = HUGE_VAL; fabs(log(moved)) > 1 && self->passes < MOST_FIRST_PASSES;) {
        ICS_TRY(follow_level(self, 0, false, history));
        const double front =
            history->loss > 0 ? ics_clamp(FRONT_PER_DEPTH * history->depth, SHALLOWEST_FRONT, DEEPEST_FRONT)
                              : self->front;
        moved = front / self->front;
        self->front = front;
    }
    return ICS_OK;
}

/* A row's errors fall as the square of its kept strands. So the turns go to the rows that are hot and uneven.
 */
static void refine_rows(driver *self, const outcome *last)
{
    const ics_drive_history *history = &last->history;
    if (!(history->loss > 0))
        return;
    const double usual_growth = turns_per_row(last->level + 1) / turns_per_row(last->level),
                 of_all_rows = ics_errors_of_rows(history).loss;
    for (int row = 0; row < history->row_count; row++) {
        const ics_drive_errors own = ics_errors_of_row(history->bends[row]);
        /* The loss is judged as if every row erred as this one does, but as no worse than they do together.
         */
        const double of_loss = ics_min(of_all_rows, history->row_count * own.loss) / last->allowed.loss,
                     of_strands = own.strand_loss / last->allowed.strand_loss,
                     growth = sqrt(ics_max(of_loss, of_strands) / ROWS_SHARE);
        self->row_factors[row] *= ics_max(1, ics_min(growth, MOST_ROW_GROWTH) / usual_growth);
    }
}

static double steepest_n(const ics_state *state)
{
    double n = 1;
    for (int m = 0; m < state->device.medium_count; m++)
        n = ics_max(n, state->laws[m].n);
    return n;
}

static ics_drive_errors allowed_errors(const driver *self, const ics_drive_history *history)
{
    const double tolerance = self->setting.c->drive->tolerance;
    const ics_drive_errors scales = ics_drive_scales(history, self->setting.device->strands);
    return (ics_drive_errors){tolerance * scales.loss, tolerance * scales.strand_loss,
                              tolerance * scales.b_screening};
}

static bool loss_has_settled(const outcome *found)
{
    return found->errors.loss <= found->allowed.loss;
}

/* The warnings that name the other results which have not settled. */
static int unsettled_results(const outcome *found)
{
    int warnings = 0;
    if (found->errors.strand_loss > found->allowed.strand_loss)
        warnings |= ICS_WARN_NO_STRAND_LOSS;
    if (found->errors.b_screening > found->allowed.b_screening)
        warnings |= ICS_WARN_NO_B_SCREENING;
    return warnings;
}

/* Whether nothing tells the two signs of the sines apart, and nothing but the film remembers their start. */
static bool has_like_halves(const driver *self)
{
    const ics_case *c = self->setting.c;
    bool alike = c->field.magnitude == 0 && c->field.axial == 0 && !c->field.coil_count &&
                 !ics_shares_by_voltage(self->setting.device) &&
                 self->waveform.current_delay + self->waveform.field_delay == 0;
    for (int m = 0; m < self->setting.device->medium_count; m++)
        alike &= self->state->laws[m].even;
    return alike;
}

/* How many more half cycles it takes to show a periodic cycle's loss. */
static int halves_to_try(const driver *self)
{
    const ics_drive *drive = self->setting.c->drive;
    if (drive->times.count)
        return 0;
    double least_n = HUGE_VAL;
    for (int m = 0; m < self->setting.device->medium_count; m++)
        least_n = ics_min(least_n, self->state->laws[m].n);
    if (!has_like_halves(self) || least_n < LEAST_STEEP_N)
        return 2;
    const double most_start_up = START_UP_TIMES_N / (least_n * drive->cycles);
    return most_start_up > LEAST_START_UP_SHARE * drive->tolerance ? 1 : 0;
}

/* Follows the pass in hand further, and finds how much its losses then differ from those reported. A coarser
 * level would not do: there, a front's place within its cell moves a half cycle's loss by more than the
 * start-up does. */
static ics_code measure_start_up(driver *self, const outcome *found, ics_drive_errors *start_up)
{
    *start_up = (ics_drive_errors){0};
    const int halves = halves_to_try(self);
    if (!halves || found->history.loss == 0)
        return ICS_OK;
    ics_drive_history next;
    ICS_TRY(ics_follow_further(&self->follower, halves, self->passes++, &next));
    *start_up = ics_drive_difference(&found->history, &next, self->setting.device->strands);
    return ICS_OK;
}

/* The start-up and the mesh err independently. */
static void count_start_up(ics_drive_errors start_up, outcome *found)
{
    if (start_up.loss > MOST_START_UP_SHARE * found->allowed.loss ||
        start_up.strand_loss > MOST_START_UP_SHARE * found->allowed.strand_loss) {
        found->warnings |= ICS_WARN_NOT_PERIODIC;
        return;
    }
    found->errors.loss = hypot(found->errors.loss, start_up.loss);
    found->errors.strand_loss = hypot(found->errors.strand_loss, start_up.strand_loss);
}

/* Replaces a level's outcome with the next one's. */
static ics_code follow_next_level(driver *self, ics_drive_changes *changes, outcome *found)
{
    const int strands = self->setting.device->strands;
    const ics_drive_history before = found->history;
    refine_rows(self, found);
    found->level++;
    found->warnings = 0;
    ICS_TRY(follow_level(self, found->level, false, &found->history));
    changes->earliest = changes->earlier;
    changes->earlier = changes->last;
    changes->last = ics_drive_difference(&found->history, &before, strands);
    found->allowed = allowed_errors(self, &found->history);
    if (before.loss == 0 && found->history.loss == 0) {
        found->errors = (ics_drive_errors){.b_screening = changes->last.b_screening};
        return ICS_OK;
    }
    found->errors = ics_estimate_drive_errors(&found->history, strands, changes, steepest_n(self->state));
    /* One change could be small by chance. */
    if (found->level == 1)
        found->errors.loss = HUGE_VAL;
    if (loss_has_settled(found)) {
        ics_drive_errors start_up;
        ICS_TRY(measure_start_up(self, found, &start_up));
        count_start_up(start_up, found);
    }
    return ICS_OK;
}

/* Leaves the finest level whose loss has settled; or after a failure, the level that failed. */
static ics_code refine(driver *self, outcome *found)
{
    ICS_TRY(find_front(self, &found->history));
    found->allowed = allowed_errors(self, &found->history);
    ics_drive_changes changes = {0};
    const int finest = ICS_COUNT(cells_across) - 1;
    do {
        if (found->level == finest)
            return ICS_TOLERANCE_NOT_MET;
        ICS_TRY(follow_next_level(self, &changes, found));
    } while (!loss_has_settled(found));

    const int settled_at = found->level;
    for (outcome finer = *found; unsettled_results(found) && finer.level < finest;) {
        if (finer.level >= settled_at + MOST_EXTRA_LEVELS && self->coupling.cells > FEW_CELLS)
            break;
        const ics_code code = follow_next_level(self, &changes, &finer);
        if (code == ICS_INTERRUPTED || self->setting.work->arena.failed)
            return code;
        /* The loss stands, though a finer level is too large or does not converge. */
        if (code)
            break;
        if (loss_has_settled(&finer))
            *found = finer;
    }
    return ICS_OK;
}

static double share_of(double part, double whole)
{
    return part > 0 ? part / whole : 0;
}

/* Follows the drive again with Jc as low as it could well be outside the data. The effect is the largest
 * change of a result over its scale, and is infinite if that pass fails. */
static ics_code try_doubts(driver *self, const outcome *found, double *effect)
{
    const int strands = self->setting.device->strands;
    ics_drive_history doubted;
    const ics_code code = follow_level(self, found->level, true, &doubted);
    if (code == ICS_INTERRUPTED || code == ICS_OUT_OF_MEMORY)
        return code;
    *effect = HUGE_VAL;
    if (code)
        return ICS_OK;
    const ics_drive_errors moved = ics_drive_difference(&found->history, &doubted, strands),
                           scales = ics_drive_scales(&found->history, strands);
    *effect =
        ics_max(share_of(moved.loss, scales.loss), ics_max(share_of(moved.strand_loss, scales.strand_loss),
                                                           share_of(moved.b_screening, scales.b_screening)));
    return ICS_OK;
}

/* As in the static solve, leaving the data fails a case only if that could move a result by more than is
 * allowed. */
static ics_code judge_data(driver *self, const outcome *found, ics_result *result)
{
    if (isnan(found->history.outlier.field))
        return ICS_OK;
    double effect = NAN;
    if (found->history.left_strict_data)
        ICS_TRY(try_doubts(self, found, &effect));
    const bool matters = effect > self->setting.c->drive->tolerance;
    if (matters || isnan(result->outside_effect) || effect > result->outside_effect) {
        result->outside_field = found->history.outlier.field;
        result->outside_effect = effect;
    }
    return matters ? ICS_OUTSIDE_DATA : ICS_OK;
}

static void report(const driver *self, const outcome *found, ics_result *result)
{
    const ics_device *device = self->setting.device;
    const ics_drive_history *history = &found->history;
    const int unsettled = unsettled_results(found);
    result->warnings |= found->warnings | unsettled;
    const double length = device->ring ? 1 : device->strand->length;
    for (int s = 0; s < device->strands; s++)
        result->strand_loss[s] = unsettled & ICS_WARN_NO_STRAND_LOSS ? NAN : history->strand_loss[s] / length;
    result->loss = device->ring || !isnan(self->setting.c->sharing.length) ? history->loss : NAN;
    result->loss_per_length = device->ring ? NAN : history->loss / length;
    result->loss_error = found->errors.loss / length;
    result->b_screening =
        unsettled & ICS_WARN_NO_B_SCREENING ? NAN : history->records[history->record_count - 1].b_screening;
    result->history = history;
}

static ics_code solve_drive(driver *self, outcome *found, ics_result *result)
{
    ICS_TRY(find_mirrors(self));
    const ics_code code = refine(self, found);
    result->warnings |= ics_limit_warnings(&found->history);
    if (code)
        return code;
    ICS_TRY(judge_data(self, found, result));
    report(self, found, result);
    return ICS_OK;
}

ics_code ics_report_drive(const ics_state *state, ics_result *result)
{
    ics_arena *arena = &state->setting.work->arena;
    driver self = {state, state->setting, .waveform = ics_waveform_of(state->setting.c->drive, result->ic),
                   .row_factors = ICS_NEW(arena, double, state->device.strands)};
    outcome *found = ICS_NEW(arena, outcome, 1);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    *found = (outcome){.history.outlier = ICS_NO_OUTLIER};
    for (int row = 0; row < state->device.strands; row++)
        self.row_factors[row] = 1;
    const ics_code code = solve_drive(&self, found, result);
    ics_arena_free(&self.arena);
    return code;
}
