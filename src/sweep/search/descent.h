/* Local minimisation in the unit cube, under constraints and without derivatives: NLopt's COBYLA. */
#ifndef ICS_SWEEP_SEARCH_DESCENT_H
#define ICS_SWEEP_SEARCH_DESCENT_H

#include "base/error.h"

#include <stdbool.h>

typedef struct {
    int dimensions, constraints;
    /* Gives the objective, and each constraint's excess, which must end at or below zero. False abandons the
     * descent. It is called twice at most points. */
    bool (*evaluate)(void *data, const double *x, double *objective, double *excesses);
    void *data;
} descent;

enum { DESCENT_MOST_CONSTRAINTS = 64 };

/* An error in a build without NLopt, which must then not call descend. */
ics_code descent_is_available(ics_error *error);

/* Moves x downhill. */
void descend(const descent *problem, const double *first_steps, double *x);

#endif
