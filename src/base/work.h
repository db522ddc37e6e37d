/* What one case is solved with. Each thread that takes whole cases has its own. */
#ifndef ICS_BASE_WORK_H
#define ICS_BASE_WORK_H

#include "base/arena.h"
#include "base/kernels.h"

/* Set-up that outlives a case. It is a pure function of its key, so no result depends on what ran before. */
typedef struct {
    void *data;
    void (*release)(void *data);
    uint64_t key;
} ics_cache;

enum { ICS_CACHE_TWIDDLES, ICS_CACHE_RULES, ICS_CACHE_FEM, ICS_CACHE_COUNT };

typedef struct {
    ics_arena arena; /* reset for each case */
    const ics_kernels *kernels;
    int threads;
    bool (*stop)(void *data); /* optional; polled between steps to abandon the case */
    void *stop_data;
    void (*progress)(void *data, size_t solves); /* optional; told of the solves of a task that takes many */
    void (*followed)(void *data, int pass, double share); /* optional; told how far a drive has got */
    void *progress_data;
    ics_cache caches[ICS_CACHE_COUNT];
    /* What a case may need several of. The first `kept_in_use` are the present case's. */
    ics_cache *kept;
    int kept_count, kept_in_use;
} ics_work;

/* One thread, the fastest kernels and no memory budget. */
ics_work ics_work_default(void);
void ics_work_free(ics_work *work);

/* Releases what the slot held. */
void ics_cache_replace(ics_cache *cache, void *data, void (*release)(void *data));

/* The kept slot with this key, which is empty if it is new; NULL when memory runs out. Its data lasts until
 * kept_in_use is set back to zero, and perhaps beyond. */
ics_cache *ics_kept(ics_work *work, uint64_t key);

static inline bool ics_should_stop(const ics_work *work)
{
    return work->stop && work->stop(work->stop_data);
}

#endif
