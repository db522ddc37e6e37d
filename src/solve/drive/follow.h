/* Following a drive from its start to its end, on one mesh. */
#ifndef ICS_SOLVE_DRIVE_FOLLOW_H
#define ICS_SOLVE_DRIVE_FOLLOW_H

#include "solve/drive/history.h"
#include "solve/drive/step.h"

/* The history is in the work's arena, and all else in `arena`. `pass` is only for showing progress. */
ics_code ics_follow(ics_stepper *stepper, const ics_waveform *waveform, double fineness, int pass,
                    ics_arena *arena, ics_drive_history *history);

#endif
