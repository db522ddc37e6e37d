/* How far a level's results may be from those of endless refinement. */
#ifndef ICS_SOLVE_DRIVE_LOSS_ERROR_H
#define ICS_SOLVE_DRIVE_LOSS_ERROR_H

#include "solve/drive/history.h"

/* An error or a change in each of a drive's results, without its sign, and in the history's units. */
typedef struct {
    double loss;
    double strand_loss; /* the largest of any strand */
    double b_screening; /* at the last instant; 0 in a straight cable */
} ics_drive_errors;

/* The changes from each level to the next. One that has not been seen is 0. */
typedef struct {
    ics_drive_errors last, earlier, earliest;
} ics_drive_changes;

/* How far two histories of one device lie apart. */
ics_drive_errors ics_drive_difference(const ics_drive_history *one, const ics_drive_history *other,
                                      int strands);

/* What each result's error is judged beside: the loss; twice the hottest strand's; and twice the scale of the
 * screening field. Each is allowed drive.tolerance times that. */
ics_drive_errors ics_drive_scales(const ics_drive_history *history, int strands);

/* Of the level that `history` is from. `n` is the largest of the device's laws. */
ics_drive_errors ics_estimate_drive_errors(const ics_drive_history *history, int strands,
                                           const ics_drive_changes *changes, double n);

/* What following only some of a row's turns may leave in the loss, and in a strand's loss. */
ics_drive_errors ics_errors_of_row(ics_row_bend bend);

/* Likewise, for all the rows of a history. */
ics_drive_errors ics_errors_of_rows(const ics_drive_history *history);

#endif
