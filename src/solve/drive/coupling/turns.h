/* The strands that are followed in time. Each of the others is a mirror image of one, or lies in a row
 * between two and has the current that is interpolated between theirs. */
#ifndef ICS_SOLVE_DRIVE_COUPLING_TURNS_H
#define ICS_SOLVE_DRIVE_COUPLING_TURNS_H

#include "model/geometry/symmetry.h"

/* Of a strand: its current is that of the two kept strands, with this share of the second's. */
typedef struct ics_blend {
    int kept[2];
    double share;
    bool reversed;
} ics_blend;

/* Strands that are evenly spaced, and blend the same two with a share that changes evenly. */
typedef struct {
    int first, last, count;
} ics_run;

typedef struct {
    int count;
    int *strands;      /* that are kept; those of a row come together */
    double *lengths;   /* that each stands for */
    int *rows;         /* of each */
    ics_blend *blends; /* of every strand */
    ics_run *runs;     /* which cover every strand */
    int run_count;
    int row_count;
    double *places; /* of every strand along its row, on a scale that is stretched at the row's ends */
} ics_turns;

/* A row keeps about `per_row` strands times its own factor, and more of them near its ends. The rows are the
 * same in every call for one device. `row_factors` has an item for each, and there are no more rows than
 * strands. */
ics_code ics_choose_turns(const ics_device *device, const ics_symmetry *symmetry, double per_row,
                          const double *row_factors, ics_arena *arena, ics_turns *turns);

#endif
