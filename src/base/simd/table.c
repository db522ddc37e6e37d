#include "base/simd/entries.h"

#define SET_ENTRY(name) .name = KERNEL(name),
const ics_kernels KERNEL(kernels) = {.name = KERNEL_SET_NAME, KERNEL_ENTRIES(SET_ENTRY)};
