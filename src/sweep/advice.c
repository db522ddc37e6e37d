#include "sweep/advice.h"

#include "model/material/alike.h"
#include "sweep/cases/instance.h"

#include <math.h>

static const double USUAL_EC = 1e-4;

/* The tapes of a real stack are a small part of a width apart, and its twist pitch is tens of widths. */
static const double MOST_WIDTHS_APART = 5;

enum { PLACES_TRIED = 16 };

static bool formulas_use(const variant *of, size_t offset)
{
    bool used =
        case_formula_names(&of->where, offset, false) || case_formula_names(&of->objective, offset, false);
    for (int i = 0; i < of->derived_count; i++)
        used |= case_formula_names(&of->derived[i].formula, offset, false);
    for (int i = 0; i < of->constraint_count; i++)
        used |= case_formula_names(&of->constraints[i].formula, offset, false);
    return used;
}

static bool lacks_own_ec(const ics_material *material)
{
    return isnan(material->ec);
}

static void advise_on_variant(sweep *self, const variant *of)
{
    const ics_case *c = (const ics_case *)of->reading.template.block;
    if (!isnan(c->temperature) && !ics_any_material(c, ics_depends_on_temperature) &&
        !formulas_use(of, offsetof(ics_case, temperature)))
        reader_note(&self->in, "`temperature` has no effect on %s, which does not depend on it",
                    c->material.label ? pool_format(&self->pool, "the material `%s`", c->material.label)
                                      : "a material");
    /* In a template, a number that varies stands at the low end of its range. */
    if (fabs(c->ec / USUAL_EC - 1) > 1e-9 && ics_any_material(c, lacks_own_ec))
        reader_note(
            &self->in,
            "`ec` is both the criterion and the field at which Jc is defined, so it cannot change Ic: give "
            "`material.ec`, the field that Jc was measured at (usually 1 uV/cm)");
}

static void advise_on_case(reader *in, const ics_case *c)
{
    for (int w = 0; w < ics_winding_count(c) && w < ICS_MAX_COILS; w++) {
        const ics_geometry *cable = ics_winding_at(c, w).cable;
        if ((cable->type == ICS_ROEBEL || cable->type == ICS_STACK) && cable->strands > 1 &&
            cable->pitch > MOST_WIDTHS_APART * cable->width)
            reader_note(in,
                        "a `pitch` of over %g tape widths is probably a twist pitch or a transposition "
                        "length: `pitch` is the "
                        "distance from one tape to the next in a stack, such as 0.1 mm",
                        MOST_WIDTHS_APART);
    }
}

void sweep_advise(sweep *self)
{
    for (int v = 0; v < self->variant_count; v++)
        advise_on_variant(self, &self->variants[v]);
    /* The first case, and a spread of each axis with its far end. */
    instance *trial = instance_new(self);
    instance_make(trial, 0, NULL);
    advise_on_case(&self->in, trial->c);
    for (const axis *on = self->axes; on < self->axes + self->axis_count; on++)
        for (int64_t step = 1, steps = on->length <= PLACES_TRIED ? on->length - 1 : PLACES_TRIED;
             step <= steps; step++) {
            instance_make(trial, step * (on->length - 1) / steps * on->stride, NULL);
            advise_on_case(&self->in, trial->c);
        }
    instance_free(trial);
}
