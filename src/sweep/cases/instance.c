#include "sweep/cases/instance.h"

#include "base/numeric.h"
#include "model/geometry/device.h"
#include "sweep/axes/range.h"
#include "sweep/axes/samples.h"
#include "sweep/cases/scatter.h"
#include "sweep/search/scan.h"

#include <math.h>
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
    for (int k = 0; k < self->sweep->swept_count; k++)
        free(self->draws[k]);
    free(self->c);
    free(self);
}

double swept_value(const sweep *of, const swept *each, int64_t place)
{
    if (each->kind == SWEPT_CHOICE)
        return each->codes[place];
    if (each->kind != SWEPT_NUMBER)
        return samples_draw(&of->axes[each->axis], each, place, 0);
    return each->values ? each->values[place] : range_value(&each->range, each->length, place);
}

static void instance_set(instance *self, int k, double value)
{
    const case_slot slot = self->variant->reading.slots[k];
    self->values[k] = value;
    if (slot.row)
        parameter_store(slot.row, (char *)self->c + slot.offset, value);
}

static bool accepts(const instance *self, int k, double value, ics_error *why)
{
    const parameter *row = self->variant->reading.slots[k].row;
    if (!row || parameter_accepts(row, value, why))
        return true;
    ics_error_prefix(why, "%s: ", self->sweep->swept[k].path);
    return false;
}

static ics_code draw_for_strands(instance *self, int k, ics_error *why)
{
    const swept *each = &self->sweep->swept[k];
    const axis *on = &self->sweep->axes[each->axis];
    const case_slot slot = self->variant->reading.slots[k];
    self->drawn[k] =
        scatter_draw(self->sweep, each, self->index / on->stride % on->length, self->c,
                     slot.row ? (ics_per_strand *)((char *)self->c + slot.offset) : NULL, &self->draws[k]);
    for (int s = 0; s < self->drawn[k]; s++)
        if (!isnan(self->draws[k][s]) && !accepts(self, k, self->draws[k][s], why))
            return ICS_BAD_PARAMETER;
    return ICS_OK;
}

/* Works out what depends on the numbers that were set. */
static ics_code instance_complete(instance *self, ics_error *why)
{
    const sweep *of = self->sweep;
    const variant *own = self->variant;
    memset(self->drawn, 0, (size_t)of->swept_count * sizeof *self->drawn);
    for (int i = 0; i < own->derived_count; i++)
        instance_set(self, own->derived[i].swept,
                     case_formula_value(&own->derived[i].formula, self->c, NULL));
    if (own->where.program.length && case_formula_value(&own->where, self->c, NULL) == 0)
        return ICS_SKIPPED;
    for (int k = 0; k < of->swept_count; k++)
        if (of->swept[k].kind != SWEPT_PER_STRAND && !accepts(self, k, self->values[k], why))
            return ICS_BAD_PARAMETER;
    ics_code code = ICS_OK;
    for (int k = 0; k < of->swept_count; k++)
        if (of->swept[k].kind == SWEPT_PER_STRAND && draw_for_strands(self, k, why))
            code = ICS_BAD_PARAMETER;
    return code;
}

ics_code instance_move(instance *self, const double *x, ics_error *why)
{
    const sweep *of = self->sweep;
    for (int i = 0; i < of->searched_count; i++) {
        const swept *each = &of->swept[of->first_searched + i];
        const double low = each->pair[0], high = each->pair[1];
        const bool whole = each->row->kind == PARAM_WHOLE;
        const double value =
            !whole && low > 0 && high > 100 * low ? low * pow(high / low, x[i]) : low + x[i] * (high - low);
        instance_set(self, of->first_searched + i,
                     whole       ? round(value)
                     : x[i] >= 1 ? high
                                 : ics_clamp(value, low, high));
    }
    return instance_complete(self, why);
}

ics_code instance_visit(instance *self, int step, ics_error *why)
{
    double x[MOST_SEARCHED] = {0};
    for (int i = 0; i < self->sweep->searched_count; i++)
        x[i] = scan_coordinate(step, i, self->sweep->searched_count);
    return instance_move(self, x, why);
}

ics_code instance_make(instance *self, int64_t index, ics_error *why)
{
    const sweep *of = self->sweep;
    int64_t places[ICS_MAX_AXES];
    self->index = index;
    self->objective = NAN;
    self->variant = of->variants;
    for (int a = 0; a < of->axis_count; a++) {
        const axis *on = &of->axes[a];
        places[a] = index / on->stride % on->length;
        if (on->variant_at)
            self->variant += (size_t)on->variant_at[places[a]] * (size_t)on->variant_stride;
    }
    template_copy(&self->variant->reading.template, self->c);
    for (int k = 0; k < of->swept_count; k++) {
        const swept *each = &of->swept[k];
        /* What is derived in some variants may be a plain number in others. */
        const case_slot plain = each->kind == SWEPT_DERIVED ? self->variant->plain[k] : (case_slot){0};
        if (each->axis >= 0 && each->kind != SWEPT_PER_STRAND)
            instance_set(self, k, swept_value(of, each, places[each->axis]));
        else
            self->values[k] =
                plain.row ? parameter_load(plain.row, (const char *)self->c + plain.offset) : NAN;
    }
    return of->searched_count ? instance_visit(self, scan_length(of->searched_count) - 1, why)
                              : instance_complete(self, why);
}

static ics_code examine_geometry(const instance *self, ics_arena *arena, ics_error *why)
{
    ics_device device;
    ics_arena_reset(arena);
    return ics_device_build(self->c, arena, &device, why);
}

ics_code instance_examine(instance *self, int64_t index, ics_arena *arena, ics_error *why)
{
    ics_code code = instance_make(self, index, why);
    code = code ? code : examine_geometry(self, arena, why);
    /* A search needs only one point that can be solved. */
    for (int step = 0; code && self->sweep->searched_count && step < scan_length(self->sweep->searched_count);
         step++)
        if (!instance_visit(self, step, NULL) && !examine_geometry(self, arena, NULL)) {
            ics_error_set(why, "%s", "");
            return ICS_OK;
        }
    return code;
}
