/* What following a drive on one mesh leaves behind. */
#ifndef ICS_SOLVE_DRIVE_HISTORY_H
#define ICS_SOLVE_DRIVE_HISTORY_H

#include <stdbool.h>
#include <stddef.h>

enum { ICS_SNAPSHOTS = 8 };

typedef struct {
    double time, current, field;
    double voltage;               /* of a straight cable: over its length, with the flux out to 1 m */
    double power;                 /* in the superconductor */
    double b_centre, b_screening; /* of a coil, without the steady field; otherwise NaN */
} ics_record;

/* Losses are over the strands' lengths, which for a straight cable without one are 1 m. */
typedef struct ics_drive_history {
    double loss, imbalance;
    double *strand_loss;
    double depth; /* the mean distance of the loss from the nearer edge, in half widths */
    bool left_data;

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
