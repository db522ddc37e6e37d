#include "solve/drive/loss_error.h"

#include "base/numeric.h"
#include "solve/drive/strand_loss.h"

#include <math.h>

/* The weights are calibrated on random drives against much finer solves (scripts/benchmarks/losses.py). */

/* The mean depth of a loss, in half widths. A saturated tape's is a third, and a resistive one's a half. */
static const double SHALLOW = 0.2, HYSTERETIC = 0.38, MOSTLY_RESISTIVE = 0.46, RESISTIVE = 0.5;

/* The error as a multiple of the last change. A resistive loss settles only at first order. */
static const double PER_CHANGE = 1.25, PER_RESISTIVE_CHANGE = 2.5;

/* The currents between kept strands follow straight lines. That moves the kept strands' own losses by a share
 * of what straight lines would miss of the loss between them. The first share is for single strands. The
 * others are for a row's sum, where its loss bulges in the middle, and where it sags because the ends screen
 * the middle. */
static const double PER_BEND = 0.5, PER_BULGE = 0.25, PER_SAG = 1;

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

static double final_screening(const ics_drive_history *history)
{
    const double field = history->records[history->record_count - 1].b_screening;
    return isnan(field) ? 0 : field;
}

ics_drive_errors ics_drive_difference(const ics_drive_history *one, const ics_drive_history *other,
                                      int strands)
{
    ics_drive_errors apart = {.loss = fabs(one->loss - other->loss),
                              .b_screening = fabs(final_screening(one) - final_screening(other))};
    for (int s = 0; s < strands; s++)
        apart.strand_loss = ics_max(apart.strand_loss, fabs(one->strand_loss[s] - other->strand_loss[s]));
    return apart;
}

ics_drive_errors ics_drive_scales(const ics_drive_history *history, int strands)
{
    return (ics_drive_errors){history->loss, 2 * ics_hottest_loss(history, strands),
                              2 * history->screening_scale};
}

ics_drive_errors ics_errors_of_row(ics_row_bend bend)
{
    const double per_sum = bend.sum > 0 ? PER_BULGE : PER_SAG;
    return (ics_drive_errors){.loss = per_sum * fabs(bend.sum), .strand_loss = PER_BEND * bend.largest};
}

ics_drive_errors ics_errors_of_rows(const ics_drive_history *history)
{
    ics_drive_errors all = {0};
    for (int row = 0; row < history->row_count; row++) {
        const ics_drive_errors own = ics_errors_of_row(history->bends[row]);
        all.loss += own.loss;
        all.strand_loss = ics_max(all.strand_loss, own.strand_loss);
    }
    return all;
}

/* Each level about halves the error, so the changes before stand in when two levels agree by chance. */
static double change_seen(double last, double earlier, double earliest)
{
    return ics_max(last, ics_max(earlier / 2, earliest / 4));
}

static double error_per_change(double depth)
{
    return PER_CHANGE +
           (PER_RESISTIVE_CHANGE - PER_CHANGE) * share_between(depth, HYSTERETIC, MOSTLY_RESISTIVE);
}

/* What no change need show, as a share of the loss times the cells squared. A resistive loss goes as the
 * power n of an Ic that errs by 1 / cells^2. */
static double unseen_error(double depth, double n)
{
    const double resistive = share_between(depth, HYSTERETIC, RESISTIVE);
    return n * resistive * resistive + of_shallow_front(n) * share_between(depth, SHALLOW, 0);
}

/* Of a loss at this mean depth, from the change that was seen in it and from what the rows may leave. */
static double error_of_loss(double loss, double depth, double seen, double of_rows, size_t across, double n)
{
    const double unit = loss / (double)(across * across),
                 of_cells = ics_max(error_per_change(depth) * seen, unseen_error(depth, n) * unit);
    return ics_max(of_cells, of_rows) + unit;
}

ics_drive_errors ics_estimate_drive_errors(const ics_drive_history *history, int strands,
                                           const ics_drive_changes *changes, double n)
{
    const ics_drive_errors last = changes->last, earlier = changes->earlier, earliest = changes->earliest;
    const ics_drive_errors seen = {change_seen(last.loss, earlier.loss, earliest.loss),
                                   change_seen(last.strand_loss, earlier.strand_loss, earliest.strand_loss),
                                   change_seen(last.b_screening, earlier.b_screening, earliest.b_screening)};
    const ics_drive_errors of_rows = ics_errors_of_rows(history);
    const size_t across = history->across;
    ics_drive_errors errors;
    errors.loss = error_of_loss(history->loss, history->depth, seen.loss, of_rows.loss, across, n) +
                  fabs(history->imbalance);
    /* One strand may be resistive while the device as a whole is not. */
    errors.strand_loss = error_of_loss(ics_hottest_loss(history, strands), history->hottest_depth,
                                       seen.strand_loss, of_rows.strand_loss, across, n);
    errors.b_screening = error_per_change(history->depth) * seen.b_screening +
                         history->screening_scale / (double)(across * across);
    return errors;
}
