/* Memory for what is read from files. It is bounded by the input limits and lives as long as its sweep, so
 * running out ends the program with a message, rather than being checked at every call. */
#ifndef ICS_INPUT_TEXT_POOL_H
#define ICS_INPUT_TEXT_POOL_H

#include "base/arena.h"
#include "base/error.h"
#include "base/keyset.h"

#include <setjmp.h>

/* A zeroed pool is empty. */
typedef struct {
    ics_arena arena;
    struct pool_item *owned;
} pool;

/* Returns its argument, unless that is NULL. */
void *must(void *allocated) __attribute__((returns_nonnull));

/* Has `must` on this thread jump there in place of ending the program, until it is given NULL. What was being
 * read is then left allocated. */
void must_escape_to(jmp_buf *place);

/* ics_keyset_number, for a set in a pool's arena. */
int32_t must_number(ics_keyset *set, const int64_t *key);

/* Zeroed. */
void *pool_alloc(pool *self, size_t count, size_t size) __attribute__((returns_nonnull));
char *pool_format(pool *self, const char *format, ...) ICS_PRINTF(2) __attribute__((returns_nonnull));

/* Makes room for one more item in an array that has only ever grown this way. */
void *pool_extend(pool *self, void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Has pool_free release something that was allocated elsewhere, and returns it. */
void *pool_own(pool *self, void *item, void (*release)(void *item)) __attribute__((returns_nonnull));

void pool_free(pool *self);

#define POOL_NEW(self, type, count) ((type *)pool_alloc(self, (size_t)(count), sizeof(type)))

/* The new last item of an array. */
#define POOL_APPEND(self, items, count)                                                           \
    ((items) = pool_extend(self, (void *)(items), (size_t)(count), sizeof(__typeof__(*(items)))), \
     &(items)[(count)++])

#endif
