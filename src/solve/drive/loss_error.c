#include "solve/drive/loss_error.h"

#include "base/numeric.h"

#include <math.h>

/* The weights are calibrated on random drives against much finer solves (scripts/benchmarks/losses.py). */

/* The mean depth of a loss, in half widths. A saturated tape's is a third, and a resistive one's a half. */
static const double SHALLOW = 0.2, HYSTERETIC = 0.38, MOSTLY_RESISTIVE = 0.46, RESISTIVE = 0.5;

/* The error as a multiple of the last change. A resistive loss settles only at first order. */
static const double PER_CHANGE = 1.25, PER_RESISTIVE_CHANGE = 2.5;

/* Where a shallow front lies within its cell moves the loss by about this, over the cells squared. The front
 * sharpens with n. */
static double of_shallow_front(double n)
{
    return ics_clamp(n / 4, 12, 28);
}

static double share_between(double value, double none, double all)
{
    return ics_clamp((value - none) / (all - none), 0, 1);
}

double ics_loss_error(const ics_drive_history *history, ics_loss_changes changes, double n)
{
    const double depth = history->depth, unit = history->loss / (double)(history->across * history->across);
    /* Each level about halves the error, so the changes before stand in when two levels agree by chance. */
    const double seen = ics_max(changes.last, ics_max(changes.earlier / 2, changes.earliest / 4)),
                 slowness = PER_CHANGE + (PER_RESISTIVE_CHANGE - PER_CHANGE) *
                                             share_between(depth, HYSTERETIC, MOSTLY_RESISTIVE);
    /* What no change need show. A resistive loss goes as the power n of an Ic that errs by 1 / cells^2. */
    const double resistive = share_between(depth, HYSTERETIC, RESISTIVE),
                 unseen = n * resistive * resistive + of_shallow_front(n) * share_between(depth, SHALLOW, 0);
    return ics_max(slowness * seen, unseen * unit) + unit + fabs(history->imbalance);
}
