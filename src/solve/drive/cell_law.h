/* What each cell can carry in its field, and how that changes with the field. */
#ifndef ICS_SOLVE_DRIVE_CELL_LAW_H
#define ICS_SOLVE_DRIVE_CELL_LAW_H

#include "model/material/law.h"

enum { ICS_MOST_DEPTHS = 12 };

/* The thickness is cut in two, and this is the rule for each part: from 0 at the cut to 1 at the face. */
typedef struct {
    int count;
    double places[ICS_MOST_DEPTHS], weights[ICS_MOST_DEPTHS];
} ics_depths;

ics_depths ics_depths_of(int count);

typedef struct {
    double bpar, bperp;
    double range; /* of Bpar through the thickness */
} ics_cell_field;

typedef struct {
    double jc;            /* over the law's amplitude */
    ics_cell_field slope; /* of its logarithm */
} ics_cell_jc;

/* As in the static model, it is the harmonic mean through the thickness. True if the law gave a negative or
 * non-finite value. */
bool ics_evaluate_cells(const ics_law *law, const ics_depths *depths, const ics_cell_field *fields,
                        size_t count, ics_cell_jc *values);

#endif
