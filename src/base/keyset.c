#include "base/keyset.h"

#include "base/numeric.h"

enum { EMPTY = -1 };

static int32_t *find_slot(const ics_keyset *set, const int64_t *key)
{
    uint64_t hash = 0;
    for (size_t w = 0; w < set->words; w++)
        hash = (hash << 21 | hash >> 43) + (uint64_t)key[w] * 0x9e3779b97f4a7c15U;
    for (hash = ics_hash(hash, 0);; hash++) {
        int32_t *slot = &set->slots[hash & (2 * set->capacity - 1)];
        if (*slot == EMPTY || !memcmp(set->keys + (size_t)*slot * set->words, key, set->words * sizeof *key))
            return slot;
    }
}

static bool grow(ics_keyset *set)
{
    const size_t capacity = set->capacity ? 4 * set->capacity : 64;
    int64_t *keys = ICS_NEW(set->arena, int64_t, capacity * set->words);
    int32_t *slots = ICS_NEW(set->arena, int32_t, 2 * capacity);
    if (!keys || !slots || capacity > INT32_MAX)
        return false;
    if (set->count)
        memcpy(keys, set->keys, set->count * set->words * sizeof *keys);
    memset(slots, EMPTY, 2 * capacity * sizeof *slots);
    set->keys = keys;
    set->slots = slots;
    set->capacity = capacity;
    for (size_t i = 0; i < set->count; i++)
        *find_slot(set, keys + i * set->words) = (int32_t)i;
    return true;
}

int32_t ics_keyset_number(ics_keyset *set, const int64_t *key)
{
    if (set->count == set->capacity && !grow(set))
        return -1;
    int32_t *slot = find_slot(set, key);
    if (*slot == EMPTY) {
        memcpy(set->keys + set->count * set->words, key, set->words * sizeof *key);
        *slot = (int32_t)set->count++;
    }
    return *slot;
}
