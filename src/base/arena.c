#include "base/arena.h"

#include "base/numeric.h"

#include <stdlib.h>

#ifdef ICS_SANITIZE
#include <sanitizer/asan_interface.h>
enum { RED_ZONE = 64 };
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
enum { RED_ZONE = 0 };
#endif

enum { ALIGNMENT = 64, CHUNK_BYTES = 4 << 20 };

typedef struct ics_chunk {
    struct ics_chunk *next;
    size_t size, used;
    _Alignas(ALIGNMENT) char bytes[];
} chunk;

static chunk *add_chunk(ics_arena *arena, size_t needed)
{
    const size_t size = needed > CHUNK_BYTES / 4 ? needed : CHUNK_BYTES;
    if (arena->budget && arena->held + size > arena->budget)
        return NULL;
    chunk *added = aligned_alloc(ALIGNMENT, sizeof(chunk) + size);
    if (!added)
        return NULL;
    ASAN_POISON_MEMORY_REGION(added->bytes, size);
    added->size = size;
    added->used = 0;
    /* A chunk that one allocation fills goes behind the one that small allocations are using. */
    chunk **link = size == needed && arena->chunks ? &arena->chunks->next : &arena->chunks;
    added->next = *link;
    *link = added;
    arena->held += size;
    return added;
}

void *ics_arena_alloc(ics_arena *arena, size_t count, size_t size)
{
    size_t bytes;
    chunk *from = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 4) {
        const size_t needed = ics_round_up(bytes, ALIGNMENT) + RED_ZONE;
        from = arena->chunks;
        if (!from || from->size - from->used < needed)
            from = add_chunk(arena, needed);
        if (from) {
            char *memory = from->bytes + from->used;
            from->used += needed;
            ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
            return memory;
        }
    }
    arena->failed = true;
    return NULL;
}

void *ics_arena_zeroed(ics_arena *arena, size_t count, size_t size)
{
    void *memory = ics_arena_alloc(arena, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *ics_arena_grow(ics_arena *arena, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    const size_t wanted = count ? 2 * count : 16;
    void *grown = ics_arena_alloc(arena, wanted, size);
    if (!grown)
        return NULL;
    *capacity = wanted;
    return count ? memcpy(grown, items, count * size) : grown;
}

void ics_arena_reset(ics_arena *arena)
{
    chunk *kept = NULL;
    for (chunk *next, *each = arena->chunks; each; each = next) {
        next = each->next;
        if (!kept && each->size == CHUNK_BYTES)
            kept = each;
        else
            free(each);
    }
    if (kept) {
        ASAN_POISON_MEMORY_REGION(kept->bytes, kept->used);
        kept->next = NULL;
        kept->used = 0;
    }
    *arena = (ics_arena){.chunks = kept, .held = kept ? CHUNK_BYTES : 0, .budget = arena->budget};
}

void ics_arena_free(ics_arena *arena)
{
    ics_arena_reset(arena);
    free(arena->chunks);
    *arena = (ics_arena){.budget = arena->budget};
}
