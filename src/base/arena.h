/* Memory that is released all at once, so that a run of small cases never calls malloc. */
#ifndef ICS_BASE_ARENA_H
#define ICS_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed arena is empty and has no budget. */
typedef struct {
    struct ics_chunk *chunks;
    size_t held;   /* bytes taken from the system */
    size_t budget; /* the most that may be held; 0 for no limit */
    bool failed;   /* an allocation has returned NULL since the last reset */
} ics_arena;

/* Aligned for any vector. Returns NULL and sets failed when memory runs out, so one check of failed can
 * follow a group of allocations. */
void *ics_arena_alloc(ics_arena *arena, size_t count, size_t size);
void *ics_arena_zeroed(ics_arena *arena, size_t count, size_t size);

/* Makes room for one more item in an array that holds count of them. */
void *ics_arena_grow(ics_arena *arena, void *items, size_t count, size_t *capacity, size_t size);

void ics_arena_reset(ics_arena *arena);
void ics_arena_free(ics_arena *arena);

#define ICS_NEW(arena, type, count) ((type *)ics_arena_alloc(arena, (size_t)(count), sizeof(type)))
#define ICS_ZEROED(arena, type, count) ((type *)ics_arena_zeroed(arena, (size_t)(count), sizeof(type)))

#endif
