#include "sweep/instance.h"

#include "model/device.h"
#include "sweep/range.h"

#include <stdlib.h>

instance *instance_new(const sweep *of)
{
    instance *self = must(calloc(1, sizeof *self));
    self->sweep = of;
    self->c = must(malloc(of->case_bytes));
    return self;
}

void instance_free(instance *self)
{
    if (self)
        free(self->c);
    free(self);
}

double swept_value(const sweep *of, const swept *each, int64_t place)
{
    (void)of;
    if (each->kind == SWEPT_CHOICE)
        return each->codes[place];
    return each->values ? each->values[place] : range_value(&each->range, each->length, place);
}

static void set_value(instance *self, int k, double value)
{
    const case_slot slot = self->variant->reading.slots[k];
    self->values[k] = value;
    if (slot.row)
        parameter_store(slot.row, (char *)self->c + slot.offset, value);
}

static ics_status check_values(const instance *self, ics_error *why)
{
    for (int k = 0; k < self->sweep->swept_count; k++) {
        const parameter *row = self->variant->reading.slots[k].row;
        if (row && !parameter_accepts(row, self->values[k], why)) {
            ics_error_prefix(why, "%s: ", self->sweep->swept[k].path);
            return ICS_BAD_PARAMETER;
        }
    }
    return ICS_PENDING;
}

ics_status instance_make(instance *self, int64_t index, ics_error *why)
{
    const sweep *of = self->sweep;
    int64_t places[ICS_MAX_AXES];
    self->index = index;
    self->variant = of->variants;
    for (int a = 0; a < of->axis_count; a++) {
        const axis *on = &of->axes[a];
        places[a] = index / on->stride % on->length;
        if (on->variant_at)
            self->variant += (size_t)on->variant_at[places[a]] * (size_t)on->variant_stride;
    }
    template_copy(&self->variant->reading.template, self->c);
    for (int k = 0; k < of->swept_count; k++)
        set_value(self, k, swept_value(of, &of->swept[k], places[of->swept[k].axis]));
    return check_values(self, why);
}

ics_status instance_examine(instance *self, int64_t index, ics_arena *arena, ics_error *why)
{
    ICS_TRY(instance_make(self, index, why));
    ics_device device;
    ics_arena_reset(arena);
    return ics_device_build(self->c, arena, &device, why);
}
