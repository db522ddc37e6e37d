/* Where a drive leaves what the model covers: its materials' data, and the currents that a film can carry. */
#ifndef ICS_SOLVE_DRIVE_LIMITS_H
#define ICS_SOLVE_DRIVE_LIMITS_H

#include "solve/drive/history.h"
#include "solve/drive/stepper.h"

/* Adds the step that was just accepted to the history's `peak_load`, `outlier`, `left_strict_data` and
 * `loss_in_gaps`. The step's power counts towards the loss for `counted_time` seconds. */
void ics_watch_limits(const ics_stepper *stepper, double counted_time, ics_drive_history *history);

/* The ICS_WARN_ bits that those call for. The history need not have reached its end. */
int ics_limit_warnings(const ics_drive_history *history);

#endif
