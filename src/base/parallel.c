#include "base/parallel.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#endif

void ics_run_on_threads(int threads, size_t count, ics_task *task, void *job)
{
    /* Runs of neighbouring tasks share their data, and many runs a thread even out the load. */
    const size_t run = 1 + count / (32 * (size_t)threads);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (size_t first = 0; first < count; first += run)
        for (size_t i = first; i < first + run && i < count; i++)
            task(job, i, omp_get_thread_num());
}
