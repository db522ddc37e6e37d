/* Numbers distinct keys in order of first appearance. */
#ifndef ICS_BASE_KEYSET_H
#define ICS_BASE_KEYSET_H

#include "base/arena.h"

#include <stdint.h>

/* Start from {.arena, .words}. */
typedef struct {
    ics_arena *arena;
    size_t words; /* the length of each key */
    size_t count, capacity;
    int64_t *keys;
    int32_t *slots;
} ics_keyset;

/* The key's number, which equals the previous count when it is new; -1 when memory runs out. */
int32_t ics_keyset_number(ics_keyset *set, const int64_t *key);

#endif
