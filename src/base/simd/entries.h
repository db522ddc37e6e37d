/* Each source file of this folder defines some entries of the kernel table. */
#ifndef ICS_BASE_SIMD_ENTRIES_H
#define ICS_BASE_SIMD_ENTRIES_H

#include "base/kernels.h"
#include "base/simd/vector.h"

// clang-format off
#define KERNEL_ENTRIES(X) \
    X(exp) X(log) X(dot) X(combine) X(blend) X(multiply) X(add_reciprocal) X(raise_to_floor) \
    X(factorise) X(float_dot) X(mix_rows) \
    X(elliptic) X(surface) X(operate) \
    X(line_sum) X(ring_sum) X(element_sum) X(sheet_block) X(block_sum) \
    X(fft_forward) X(fft_real) X(fft_inverse) X(spectral_sum) X(line_kernel)
// clang-format on

#define DECLARE_ENTRY(name) __typeof__(*((ics_kernels *)0)->name) KERNEL(name);
KERNEL_ENTRIES(DECLARE_ENTRY)

#endif
