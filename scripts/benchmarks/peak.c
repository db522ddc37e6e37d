/* Prints, for the instruction set that it is compiled for, GFLOP/s of bare multiply-adds and of the two
 * kernels that small cases spend most time in, at the sizes that the paper's cable has. */
#include "base/arena.h"
#include "base/kernels.h"
#include "base/numeric.h"
#include "base/simd/vector.h"

#include <stdio.h>

enum { REPEATS = 20000, CHAINS = 12, LENGTH = 256, STRANDS = 10, NODES = 48, ROWS = 112 };

typedef struct {
    const ics_kernels *kernels;
    ics_spectral_term terms[STRANDS][STRANDS];
    double *spectra;
    ics_block_sum blocks;
    float *sources, *sums;
} operands;

/* Each returns the operations that it did. */
static double multiply_adds(operands *with)
{
    vec chains[CHAINS];
    const vec factor = load(with->spectra, LANES);
    UNROLL for (int k = 0; k < CHAINS; k++) chains[k] = splat(k);
    for (int i = 0; i < 500; i++)
        UNROLL for (int k = 0; k < CHAINS; k++) chains[k] = in_register(chains[k] * factor + factor);
    UNROLL for (int k = 0; k < CHAINS; k++) store(with->spectra + LENGTH + k * LANES, LANES, chains[k]);
    return 500.0 * CHAINS * LANES * 2;
}

static double spectral_sums(operands *with)
{
    for (size_t first = 0; first < LENGTH; first += ICS_STRIPE)
        for (int target = 0; target < STRANDS; target++)
            with->kernels->spectral_sum(LENGTH, first, with->terms[target], STRANDS, with->spectra);
    return 8.0 * LENGTH * STRANDS * STRANDS;
}

static double block_sums(operands *with)
{
    with->kernels->block_sum(&with->blocks, with->sources, with->sums);
    return 2.0 * ROWS * NODES * STRANDS;
}

static double best_rate(double (*work)(operands *), operands *with)
{
    double best = 0;
    for (int round = 0; round < 7; round++) {
        double operations = 0, start = ics_now();
        for (int i = 0; i < REPEATS; i++)
            operations += work(with);
        best = ics_max(best, operations / (ics_now() - start) / 1e9);
    }
    return best;
}

int main(void)
{
    const size_t stride = 2 * LENGTH + ICS_STRIPE;
    ics_arena arena = {0};
    ics_block_term terms[STRANDS];
    operands with = {
        ics_kernels_named(KERNEL_SET_NAME), .spectra = ICS_ZEROED(&arena, double, (1 + 4 * STRANDS) * stride),
        .blocks = {ROWS, NODES, NODES, ICS_ZEROED(&arena, float, ROWS *NODES *STRANDS), terms,
                   .count = STRANDS},
        .sources = ICS_ZEROED(&arena, float, NODES *STRANDS), .sums = ICS_NEW(&arena, float, ROWS)};
    if (!with.kernels || arena.failed)
        return 1;
    for (int t = 0; t < STRANDS; t++) {
        terms[t] = (ics_block_term){t, t};
        for (int s = 0; s < STRANDS; s++)
            with.terms[t][s] = (ics_spectral_term){with.spectra + (size_t)(2 * STRANDS + t - s) * stride,
                                                   with.spectra + (size_t)(1 + s) * stride, false};
    }
    const double peak = best_rate(multiply_adds, &with), spectral = best_rate(spectral_sums, &with);
    printf("%g %g %g\n", peak, spectral, best_rate(block_sums, &with));
    ics_arena_free(&arena);
    return 0;
}
