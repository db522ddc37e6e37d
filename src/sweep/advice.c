#include "sweep/advice.h"

#include "base/numeric.h"
#include "model/geometry/device.h"
#include "sweep/cases/instance.h"
#include "sweep/effects/reach.h"

#include <math.h>
#include <string.h>

static const double USUAL_EC = 1e-4;

/* The tapes of a real stack are a small part of a width apart, and its twist pitch is tens of widths. */
static const double MOST_WIDTHS_APART = 5;

/* Thicker than this share of its width, a tape's loss near Ic can be 1 % from a thin strip's. */
static const double THIN_STRIP = 2e-3;

enum { PLACES_TRIED = 16 };

static bool lacks_own_ec(const ics_material *material)
{
    return isnan(material->ec);
}

static void advise_on_reach(sweep *self, const ics_case *c, const char *path)
{
    pool scratch = {0};
    const char *key = pool_format(&scratch, "%.*s", (int)strcspn(path, "."), path);
    const reach found = reach_of_case(&scratch, c, key);
    if (found.owners && found.takers)
        reader_note(&self->in,
                    "`%s` varies, but not in the coils or tapes that have their own `%s` (%d of them): to "
                    "include them, vary `%s.%s`%s too",
                    path, key, found.owners, found.first_owner, path,
                    found.owners > 1 ? " and the like" : "");
    pool_free(&scratch);
}

static void advise_on_variant(sweep *self, const variant *of)
{
    const ics_case *c = (const ics_case *)of->reading.template.block;
    for (int k = 0; k < self->swept_count; k++)
        advise_on_reach(self, c, self->swept[k].path);
    /* In a template, a number that varies stands at the low end of its range. */
    if (fabs(c->ec / USUAL_EC - 1) > 1e-9 && ics_any_material(c, lacks_own_ec))
        reader_note(
            &self->in,
            "`ec` is both the criterion and the field at which Jc is defined, so it cannot change Ic: give "
            "`material.ec`, the field that Jc was measured at (usually 1 uV/cm)");
}

static bool is_in_winding(const ics_solenoid *solenoid, ics_box box)
{
    return box.high.y > solenoid->inner_radius && box.low.y < solenoid->outer_radius &&
           box.high.x > solenoid->x - solenoid->length / 2 && box.low.x < solenoid->x + solenoid->length / 2;
}

static void advise_on_solenoids(reader *in, const ics_case *c)
{
    if (!c->field.coil_count || !ics_is_wound(c))
        return;
    ics_arena arena = {0};
    ics_device device;
    const bool built =
        ics_device_build(c, &arena, &device, NULL) == ICS_OK && (device.tapes || device.shapes);
    for (int k = 0; built && k < c->field.coil_count; k++) {
        int s = 0;
        while (s < device.strands && !is_in_winding(&c->field.coils[k], ics_strands_box(&device, s, 1)))
            s++;
        if (s == device.strands)
            continue;
        const ics_geometry *coil = device.windings[ics_place_of(&device, s).winding].coil;
        reader_note(
            in,
            "turns of %s lie inside the winding of the background solenoid field.coils.%d: check the radii",
            coil == &c->geometry
                ? "the coil"
                : pool_format(in->pool, "geometry.coils.%d", (int)(coil - c->geometry.coils)),
            k);
    }
    ics_arena_free(&arena);
}

static void advise_on_thickness(reader *in, const ics_case *c)
{
    ics_arena arena = {0};
    ics_device device;
    bool thick = false;
    if (ics_device_build(c, &arena, &device, NULL) == ICS_OK && device.tapes)
        for (int s = 0; s < device.strands; s++)
            thick |= device.tapes[s].thickness > THIN_STRIP * device.tapes[s].width;
    ics_arena_free(&arena);
    if (thick)
        reader_note(
            in,
            "a `drive` treats tapes as thin, and `loss_error` does not cover a `thickness` of over 1/%g "
            "of the width: give that of the superconducting layer, such as 1 um, and its Jc",
            1 / THIN_STRIP);
}

static void advise_on_case(reader *in, instance *trial, int64_t index)
{
    const ics_code code = instance_make(trial, index, NULL);
    const ics_case *c = trial->c;
    if (code == ICS_OK)
        advise_on_solenoids(in, c);
    if (code == ICS_OK && c->drive)
        advise_on_thickness(in, c);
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
    advise_on_case(&self->in, trial, 0);
    for (const axis *on = self->axes; on && on < self->axes + self->axis_count; on++)
        for (int64_t step = 1, steps = on->length <= PLACES_TRIED ? on->length - 1 : PLACES_TRIED;
             step <= steps; step++)
            advise_on_case(&self->in, trial, step * (on->length - 1) / steps * on->stride);
    instance_free(trial);
}
