/* Following a drive from its start to its end, on one mesh. */
#ifndef ICS_SOLVE_DRIVE_FOLLOW_H
#define ICS_SOLVE_DRIVE_FOLLOW_H

#include "solve/drive/history.h"
#include "solve/drive/step.h"

/* A pass through a drive. Start from its first four members, with a stepper that has taken no step. */
typedef struct {
    ics_stepper *stepper;
    const ics_waveform *waveform;
    double fineness;  /* as for ics_plan_steps */
    ics_arena *arena; /* for all but the histories, which are in the work's */

    double *losses, *last_losses; /* of each cell, in J/m: so far, and in the last step */
    double last_imbalance, energy;
    ics_drive_history *history; /* that is being written */
    size_t room;                /* for its records */
    int snapshots;              /* that it has */
} ics_follower;

/* Follows the drive to its end. After a failure, the history holds the limits that were met until then.
 * `pass` is only for showing progress. */
ics_code ics_follow(ics_follower *self, int pass, ics_drive_history *history);

/* After that, follows the sines through more half cycles. `next` gets only their records and what
 * ics_sum_losses sets, with the losses scaled to one cycle. Call it once. */
ics_code ics_follow_further(ics_follower *self, int halves, int pass, ics_drive_history *next);

#endif
