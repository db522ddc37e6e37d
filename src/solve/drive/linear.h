/* A system whose diagonal blocks hold most of it: their LU factors, and GMRES for the rest. */
#ifndef ICS_SOLVE_DRIVE_LINEAR_H
#define ICS_SOLVE_DRIVE_LINEAR_H

#include "base/work.h"

typedef struct {
    const ics_work *work;
    int threads;
    const size_t *starts; /* of each block, and then the size */
    size_t block_count;
    /* Gives the product of all but the diagonal blocks with a vector. */
    void (*multiply)(void *data, const double *vector, double *product);
    void *data;

    size_t size;
    float **factors; /* the caller fills each with its block, by rows */
    int *pivots;
    double *basis, *product;
    float *operand;
} ics_linear;

static inline size_t ics_block_stride(const ics_linear *system, size_t block)
{
    return (system->starts[block + 1] - system->starts[block] + 15) / 16 * 16;
}

/* Start from its first six members. False when memory runs out. */
bool ics_linear_init(ics_linear *self, ics_arena *arena);

/* Replaces the right side with the solution, to within about `slack` in each unknown. The caller's Newton
 * iteration makes up for the floats. */
void ics_linear_solve(ics_linear *self, double slack, double *vector);

#endif
