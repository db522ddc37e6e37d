/* The one way that a case uses threads. */
#ifndef ICS_BASE_PARALLEL_H
#define ICS_BASE_PARALLEL_H

#include <stddef.h>

typedef void ics_task(void *job, size_t i, int thread);

void ics_run_on_threads(int threads, size_t count, ics_task *task, void *job);

/* Runs task(job, i, thread) for each i below count. Tasks must write disjoint memory, and how work is cut
 * into tasks must not depend on threads: that is what keeps results bit-identical. */
static inline void ics_parallel_for(int threads, size_t count, ics_task *task, void *job)
{
    if (threads > 1 && count > 1)
        ics_run_on_threads(threads, count, task, job);
    else
        for (size_t i = 0; i < count; i++)
            task(job, i, 0);
}

#endif
