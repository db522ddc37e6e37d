#include "base/work.h"

ics_work ics_work_default(void)
{
    return (ics_work){.kernels = ics_kernels_at(0), .threads = 1};
}

void ics_cache_replace(ics_cache *cache, void *data, void (*release)(void *data))
{
    if (cache->data)
        cache->release(cache->data);
    *cache = (ics_cache){data, release, 0};
}

void ics_work_free(ics_work *work)
{
    for (int i = 0; i < ICS_CACHE_COUNT; i++)
        ics_cache_replace(&work->caches[i], NULL, NULL);
    ics_arena_free(&work->arena);
}
