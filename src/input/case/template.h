/* A case in one block of memory with its lists, so that a copy with other numbers takes nanoseconds. */
#ifndef ICS_INPUT_CASE_TEMPLATE_H
#define ICS_INPUT_CASE_TEMPLATE_H

#include "input/case/parameters.h"
#include "input/text/pool.h"

typedef struct {
    char *block; /* starts with the ics_case */
    size_t size;
    size_t *pointers; /* where the block points into itself */
    int pointer_count;
} case_template;

/* A number in a template. */
typedef struct {
    const parameter *row; /* NULL when the template has no use for the number */
    size_t offset;
} case_slot;

/* Copies the template into `size` bytes, aligned as malloc's are. */
ics_case *template_copy(const case_template *self, void *memory);

/* Finds the number that a dotted path names. */
case_slot template_locate(const case_template *self, const char *path);

#endif
