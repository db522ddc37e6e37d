/* How far a level's loss may be from that of endless refinement. */
#ifndef ICS_SOLVE_DRIVE_LOSS_ERROR_H
#define ICS_SOLVE_DRIVE_LOSS_ERROR_H

#include "solve/drive/follow.h"

/* From each level to the next, without their signs. */
typedef struct {
    double last, earlier, earliest;
} ics_loss_changes;

double ics_loss_error(const ics_drive_history *history, ics_loss_changes changes, double n);

#endif
