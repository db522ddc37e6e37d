#include "input/text/pool.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pool_item {
    struct pool_item *next;
    void *item;
    void (*release)(void *item);
};

static _Thread_local jmp_buf *escape;

void must_escape_to(jmp_buf *place)
{
    escape = place;
}

void *must(void *allocated)
{
    if (allocated)
        return allocated;
    if (escape)
        longjmp(*escape, 1);
    fputs("icsweep: out of memory\n", stderr);
    _Exit(ics_exit_status(ICS_SYSTEM_ERROR));
}

int32_t must_number(ics_keyset *set, const int64_t *key)
{
    const int32_t number = ics_keyset_number(set, key);
    must(number < 0 ? NULL : set);
    return number;
}

void *pool_alloc(pool *self, size_t count, size_t size)
{
    return must(ics_arena_zeroed(&self->arena, count, size));
}

char *pool_format(pool *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = POOL_NEW(self, char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *pool_extend(pool *self, void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two. */
    if (count & (count - 1))
        return items;
    void *grown = pool_alloc(self, count ? 2 * count : 1, size);
    return count ? memcpy(grown, items, count * size) : grown;
}

void *pool_own(pool *self, void *item, void (*release)(void *item))
{
    struct pool_item *entry = POOL_NEW(self, struct pool_item, 1);
    *entry = (struct pool_item){self->owned, must(item), release};
    self->owned = entry;
    return entry->item;
}

void pool_free(pool *self)
{
    for (const struct pool_item *entry = self->owned; entry; entry = entry->next)
        entry->release(entry->item);
    self->owned = NULL;
    ics_arena_free(&self->arena);
}
