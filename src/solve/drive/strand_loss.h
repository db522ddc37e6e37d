/* The loss of every strand, from the losses of the cells that were followed. */
#ifndef ICS_SOLVE_DRIVE_STRAND_LOSS_H
#define ICS_SOLVE_DRIVE_STRAND_LOSS_H

#include "solve/drive/coupling/coupling.h"
#include "solve/drive/history.h"

/* From each cell's loss in J/m, sets the history's `loss`, `strand_loss`, depths and bends. Their arrays are
 * taken from the work's arena. */
ics_code ics_sum_losses(const ics_coupling *coupling, const double *cell_losses, ics_drive_history *history);

/* The largest of a history's strand losses. */
double ics_hottest_loss(const ics_drive_history *history, int strands);

#endif
