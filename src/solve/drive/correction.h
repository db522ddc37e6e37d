/* One correction of Newton's method: the linear system at the state last viewed, and the move that it gives.
 */
#ifndef ICS_SOLVE_DRIVE_CORRECTION_H
#define ICS_SOLVE_DRIVE_CORRECTION_H

#include "solve/drive/newton.h"

void ics_correct(ics_stepper *self);

/* The `multiply` of a stepper's linear system. */
void ics_multiply_outside(void *stepper, const double *vector, double *product);

#endif
