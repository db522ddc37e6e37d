/* A dense system whose diagonal blocks hold most of it: their LU factors, and GMRES for the rest. */
#ifndef ICS_SOLVE_DRIVE_LINEAR_H
#define ICS_SOLVE_DRIVE_LINEAR_H

#include "base/work.h"

typedef struct {
    const ics_work *work;
    int threads;
    size_t size, stride;
    float *matrix;        /* by rows, and zero past the size */
    const size_t *starts; /* of each block, and then the size */
    size_t block_count;

    float **factors;
    int *pivots;
    double *basis, *product;
    float *operand;
} ics_linear;

/* Start from {work, threads, size, .starts, .block_count}. False when memory runs out. */
bool ics_linear_init(ics_linear *system, ics_arena *arena);

/* Replaces the right side with the solution, to within about `slack` in each unknown. The caller's Newton
 * iteration makes up for the floats. */
void ics_linear_solve(ics_linear *system, double slack, double *vector);

#endif
