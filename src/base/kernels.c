#include "base/kernels.h"

#include <string.h>

extern const ics_kernels ics_kernels_portable, ics_kernels_avx2, ics_kernels_avx512;

const ics_kernels *ics_kernels_at(int index)
{
    const ics_kernels *runnable[3];
    int count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        runnable[count++] = &ics_kernels_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        runnable[count++] = &ics_kernels_avx2;
#endif
    runnable[count++] = &ics_kernels_portable;
    return index >= 0 && index < count ? runnable[index] : NULL;
}

const ics_kernels *ics_kernels_named(const char *name)
{
    const ics_kernels *set;
    for (int i = 0; (set = ics_kernels_at(i)); i++)
        if (!strcmp(set->name, name))
            break;
    return set;
}
