#include "base/work.h"

#include <stdlib.h>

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

ics_cache *ics_kept(ics_work *work, uint64_t key)
{
    int at = 0;
    while (at < work->kept_count && work->kept[at].key != key)
        at++;
    if (at < work->kept_in_use)
        return &work->kept[at];
    if (work->kept_in_use == work->kept_count) {
        ics_cache *grown = realloc(work->kept, (size_t)(at + 1) * sizeof *grown);
        if (!grown)
            return NULL;
        (work->kept = grown)[work->kept_count++] = (ics_cache){.key = key};
    } else if (at == work->kept_count) {
        ics_cache_replace(&work->kept[--at], NULL, NULL);
        work->kept[at].key = key;
    }
    const ics_cache found = work->kept[at];
    work->kept[at] = work->kept[work->kept_in_use];
    work->kept[work->kept_in_use] = found;
    return &work->kept[work->kept_in_use++];
}

void ics_work_free(ics_work *work)
{
    for (int i = 0; i < work->kept_count; i++)
        ics_cache_replace(&work->kept[i], NULL, NULL);
    free(work->kept);
    work->kept = NULL;
    work->kept_count = work->kept_in_use = 0;
    for (int i = 0; i < ICS_CACHE_COUNT; i++)
        ics_cache_replace(&work->caches[i], NULL, NULL);
    ics_arena_free(&work->arena);
}
