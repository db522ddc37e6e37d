#include "input/case/template.h"

#include <string.h>

ics_case *template_copy(const case_template *self, void *memory)
{
    char *copy = memcpy(memory, self->block, self->size);
    for (int i = 0; i < self->pointer_count; i++) {
        char *target;
        memcpy(&target, copy + self->pointers[i], sizeof target);
        target = copy + (target - self->block);
        memcpy(copy + self->pointers[i], &target, sizeof target);
    }
    return memory;
}

case_slot template_locate(const case_template *self, const char *path)
{
    const void *address = NULL;
    const parameter *row = parameter_locate((const ics_case *)self->block, path, &address);
    return (case_slot){row, row ? (size_t)((const char *)address - self->block) : 0};
}
