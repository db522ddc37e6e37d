#include "solve/drive/waveform.h"

#include "base/numeric.h"

#include <math.h>

/* A change of slope by this share is a corner, and the first step after one is this share of a usual one. */
static const double CORNER = 0.3, FIRST_STEP = 0.125;

static double value_of(const ics_series *values, int i)
{
    return values->count ? values->each[i] : 0;
}

ics_waveform ics_waveform_of(const ics_drive *drive, double ic)
{
    ics_waveform waveform = {.drive = drive, .weight = 1};
    for (int i = 0; i < drive->times.count; i++) {
        waveform.current = ics_max(waveform.current, fabs(value_of(&drive->current, i)));
        waveform.field = ics_max(waveform.field, fabs(value_of(&drive->field, i)));
        waveform.counted_from = waveform.start = drive->times.each[0];
        waveform.end = drive->times.each[i];
    }
    if (drive->times.count)
        return waveform;
    waveform.current = isnan(drive->load) ? fabs(drive->current.all) : drive->load * ic;
    waveform.field = fabs(drive->field.all);
    const double lag = waveform.current > 0 && waveform.field > 0
                           ? remainder(drive->phase, 360) / 360 / drive->frequency
                           : 0;
    waveform.current_delay = ics_max(0, -lag);
    waveform.field_delay = ics_max(0, lag);
    waveform.end = fabs(lag) + drive->cycles / drive->frequency;
    waveform.counted_from = waveform.end - 0.5 / drive->frequency;
    waveform.weight = 2;
    return waveform;
}

ics_instant ics_waveform_at(const ics_waveform *waveform, double time)
{
    const ics_drive *drive = waveform->drive;
    const double rate = 2 * ICS_PI * drive->frequency, *times = drive->times.each;
    if (!drive->times.count)
        return (ics_instant){time,
                             copysign(waveform->current, drive->current.all) *
                                 sin(rate * ics_max(0, time - waveform->current_delay)),
                             drive->field.all * sin(rate * ics_max(0, time - waveform->field_delay)), false};
    int low = 0, high = drive->times.count - 1;
    while (high - low > 1)
        *(times[(low + high) / 2] <= time ? &low : &high) = (low + high) / 2;
    const double share = (time - times[low]) / (times[high] - times[low]);
    return (ics_instant){
        time, (1 - share) * value_of(&drive->current, low) + share * value_of(&drive->current, high),
        (1 - share) * value_of(&drive->field, low) + share * value_of(&drive->field, high), false};
}

typedef struct {
    const ics_waveform *waveform;
    ics_arena *arena;
    double fineness, step; /* the last */
    ics_instant *instants;
    size_t count, room;
} planner;

static void add_instant(planner *self, double time)
{
    self->instants =
        ics_arena_grow(self->arena, self->instants, self->count, &self->room, sizeof *self->instants);
    if (!self->arena->failed)
        self->instants[self->count++] = ics_waveform_at(self->waveform, time);
}

/* Steps grow steadily, since after a corner the current relaxes as a power of the time. */
static void add_stretch(planner *self, double end, double longest, bool from_corner)
{
    if (self->arena->failed || end <= self->instants[self->count - 1].time)
        return;
    self->instants[self->count - 1].is_corner = from_corner;
    double time = self->instants[self->count - 1].time;
    self->step = from_corner ? FIRST_STEP * ics_min(self->step, ics_min(longest, end - time)) : self->step;
    while (time < end && !self->arena->failed) {
        self->step = ics_max(ics_min(longest, self->step * (1 + 8 / self->fineness)), 1e-12 * fabs(end));
        const double steps = ceil((end - time) / self->step - 1e-6);
        time = steps > 1 ? time + (end - time) / steps : end;
        add_instant(self, time);
    }
}

/* Of the current and of the field, in peaks a second. */
static ics_vector slope_before(const ics_waveform *waveform, int i)
{
    const ics_drive *drive = waveform->drive;
    if (!i)
        return (ics_vector){0, 0};
    const double duration = drive->times.each[i] - drive->times.each[i - 1];
    return (ics_vector){(value_of(&drive->current, i) - value_of(&drive->current, i - 1)) /
                            (duration * waveform->current + 1e-300),
                        (value_of(&drive->field, i) - value_of(&drive->field, i - 1)) /
                            (duration * waveform->field + 1e-300)};
}

static void plan_lines(planner *self)
{
    const ics_series *times = &self->waveform->drive->times;
    for (int i = 1; i < times->count; i++) {
        const ics_vector before = slope_before(self->waveform, i - 1),
                         after = slope_before(self->waveform, i);
        const double steepest = ics_max(fabs(after.x), fabs(after.y)),
                     change = ics_max(fabs(after.x - before.x), fabs(after.y - before.y));
        const double duration = times->each[i] - times->each[i - 1];
        /* A stretch that is far shorter than a step needs no fresh start. */
        const bool is_corner =
            i == 1 || (change > CORNER * steepest && change * duration * self->fineness > 0.5);
        add_stretch(self, times->each[i],
                    ics_min(1 / (steepest * self->fineness),
                            4 * (self->waveform->end - self->waveform->start) / self->fineness),
                    is_corner);
        self->step = ics_min(self->step, duration);
    }
}

ics_code ics_plan_steps(const ics_waveform *waveform, double fineness, ics_arena *arena,
                        ics_instant **instants, size_t *count)
{
    planner self = {waveform, arena, fineness, .step = HUGE_VAL};
    add_instant(&self, waveform->start);
    if (waveform->drive->times.count) {
        plan_lines(&self);
    } else {
        const double longest = 1 / (4 * fineness * waveform->drive->frequency);
        add_stretch(&self, waveform->current_delay + waveform->field_delay, longest, true);
        add_stretch(&self, waveform->counted_from, longest, true);
        add_stretch(&self, waveform->end, longest, false);
    }
    *instants = self.instants;
    *count = self.count;
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
