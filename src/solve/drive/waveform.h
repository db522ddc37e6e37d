/* A drive's current and field against time, and the instants that it is followed at. */
#ifndef ICS_SOLVE_DRIVE_WAVEFORM_H
#define ICS_SOLVE_DRIVE_WAVEFORM_H

#include "base/arena.h"
#include "base/error.h"
#include "model/case.h"

typedef struct {
    const ics_drive *drive;
    double current, field;             /* the largest of each, in size */
    double current_delay, field_delay; /* of sines */
    double start, end;
    double counted_from; /* the loss is counted from here to the end */
    double weight;       /* times this */
} ics_waveform;

ics_waveform ics_waveform_of(const ics_drive *drive, double ic);

typedef struct {
    double time, current, field;
    bool is_corner; /* the step from here cannot lean on the one before */
} ics_instant;

ics_instant ics_waveform_at(const ics_waveform *waveform, double time);

/* From the start to the end. A step moves the drive by about its peak over `fineness`. */
ics_code ics_plan_steps(const ics_waveform *waveform, double fineness, ics_arena *arena,
                        ics_instant **instants, size_t *count);

#endif
