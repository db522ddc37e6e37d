/* Points of the unit cube, each coordinate computed on its own from a seed and the point's index. Result
 * files are resumed against these, so they must never change. */
#ifndef ICS_SWEEP_AXES_DRAWS_H
#define ICS_SWEEP_AXES_DRAWS_H

#include <stdint.h>

/* All are strictly between 0 and 1. `key` stands for the seed and the coordinate. */
double draw_random(uint64_t key, int64_t index);

/* One in each of `count` equal strata. */
double draw_stratified(uint64_t key, int64_t index, int64_t count);

enum { SOBOL_BITS = 32, SOBOL_DIMENSIONS = 1024 };

typedef struct sobol_dimension {
    uint32_t directions[SOBOL_BITS];
} sobol_dimension;

void sobol_prepare(sobol_dimension *dimensions, int count);

/* With Owen's scrambling, which keeps the sequence's strata. */
double draw_sobol(const sobol_dimension *along, uint64_t key, int64_t index);

/* The standard normal value below which lies this share. */
double normal_quantile(double share);

#endif
