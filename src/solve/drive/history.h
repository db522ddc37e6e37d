/* What following a drive on one mesh leaves behind. */
#ifndef ICS_SOLVE_DRIVE_HISTORY_H
#define ICS_SOLVE_DRIVE_HISTORY_H

#include "model/material/range.h"

#include <stdbool.h>
#include <stddef.h>

enum { ICS_SNAPSHOTS = 8 };

typedef struct {
    double time, current, field;
    double voltage;               /* of a straight cable: over its length, with the flux out to 1 m */
    double power;                 /* in the superconductor */
    double b_centre, b_screening; /* of a coil, without the steady field; otherwise NaN */
} ics_record;

/* How far the cubics that give the losses between a row's kept strands lie above straight lines. */
typedef struct {
    double largest; /* at any strand, without its sign */
    double sum;     /* over the row and its images */
} ics_row_bend;

/* Losses are over the strands' lengths, which for a straight cable without one are 1 m. */
typedef struct ics_drive_history {
    double loss, imbalance;
    double *strand_loss;
    double depth;         /* the mean distance of the loss from the nearer edge, in half widths */
    double hottest_depth; /* likewise, in the kept strand that loses most */

    int row_count;
    ics_row_bend *bends; /* of each row of turns */

    /* Of a coil, in T: the largest |b_screening| so far, but no less than what is left when parts cancel. */
    double screening_scale;

    /* Over the whole history, the start-up included. */
    double peak_load;      /* the largest of a strand's current over its capacity */
    ics_outlier outlier;   /* the field furthest outside a material's data */
    bool left_strict_data; /* of a material that may not be extrapolated */

    /* The counted loss of each place, times the share of its Jc that gaps in the angles leave open. */
    double loss_in_gaps;

    ics_record *records; /* of every step, and the start */
    size_t record_count;

    /* Evenly over the last cycle, or over the whole history. */
    double snapshot_times[ICS_SNAPSHOTS];
    size_t across;
    double *edges; /* of a strand's cells, from -1 to 1 */
    int kept_count;
    int *kept;                /* the strands that were followed */
    struct ics_blend *blends; /* of every strand, between those (solve/drive/coupling/turns.h) */
    float *j,
        *p; /* for each snapshot, kept strand and cell: J along the strand's own direction, and J / Jc */
} ics_drive_history;

#endif
