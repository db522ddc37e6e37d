#include "sweep/effects/bounds.h"

#include "base/numeric.h"
#include "sweep/cases/instance.h"

#include <assert.h>
#include <math.h>

static void find_span(const sweep *of, const swept *each, double *low, double *high)
{
    *low = -HUGE_VAL;
    *high = HUGE_VAL;
    if (each->kind == SWEPT_OPTIMISED) {
        *low = each->pair[0];
        *high = each->pair[1];
    }
    /* A pinned number is changed in place, and the case is not read again. */
    if (each->kind != SWEPT_NUMBER || each->pinned)
        return;
    const int64_t last = of->axes[each->axis].length - 1;
    *low = *high = swept_value(of, each, last);
    /* A range is monotonic, so its first value is all that is needed beside its last. */
    const int64_t places = each->values ? last : 1;
    for (int64_t place = 0; place < places; place++) {
        *low = ics_min(*low, swept_value(of, each, place));
        *high = ics_max(*high, swept_value(of, each, place));
    }
}

case_bounds bounds_new(const sweep *of, pool *memory)
{
    case_bounds self = {.sweep = of,
                        .lows = POOL_NEW(memory, double, of->swept_count),
                        .highs = POOL_NEW(memory, double, of->swept_count),
                        .least = pool_alloc(memory, 1, of->case_bytes),
                        .most = pool_alloc(memory, 1, of->case_bytes)};
    for (int k = 0; k < of->swept_count; k++)
        find_span(of, &of->swept[k], &self.lows[k], &self.highs[k]);
    return self;
}

static void store_in_range(ics_case *c, case_slot slot, double value)
{
    parameter_store(slot.row, (char *)c + slot.offset, ics_clamp(value, slot.row->low, slot.row->high));
}

void bounds_set(case_bounds *self, const variant *of)
{
    template_copy(&of->reading.template, self->least);
    template_copy(&of->reading.template, self->most);
    for (int k = 0; k < self->sweep->swept_count; k++) {
        const case_slot slot = of->reading.slots[k];
        if (!slot.row)
            continue;
        store_in_range(self->least, slot, self->lows[k]);
        store_in_range(self->most, slot, self->highs[k]);
    }
}

const void *bounds_in_least(const case_bounds *self, const void *in_most)
{
    const size_t offset = (size_t)((const char *)in_most - (const char *)self->most);
    assert(offset < self->sweep->case_bytes);
    return (const char *)self->least + offset;
}

bool bounds_always(const case_bounds *self, const double *number, double value)
{
    const double *least = bounds_in_least(self, number);
    return *number == value && *least == value;
}

bool bounds_all_zero(const case_bounds *self, const ics_series *numbers)
{
    for (int i = 0; i < numbers->count; i++)
        if (!bounds_always(self, &numbers->each[i], 0))
            return false;
    return numbers->count || bounds_always(self, &numbers->all, 0);
}
