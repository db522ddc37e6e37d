#include "sweep/effects/drive_notes.h"

#include "base/numeric.h"
#include "sweep/effects/rules.h"

#include <math.h>

/* The static results that are most easily taken for a drive's. */
static const char *const static_results[] = {"e_avg",       "p_max",    "b_max",    "strand_current",
                                             "voltage",     "energy",   "b_centre", "hoop_stress",
                                             "homogeneity", "probe_bx", "probe_by", "probe_bz"};

static bool can_fill(const ics_case *c, const char *name)
{
    /* Every file has this dataset, though only a coil fills it. */
    if (!strcmp(name, "b_centre"))
        return ics_is_wound(c);
    const ics_result_row *row = ics_result_rows;
    while (strcmp(row->name, name) != 0)
        row++;
    return !row->applies || row->applies(c);
}

static const ics_case *template_of(const variant *of)
{
    return (const ics_case *)of->reading.template.block;
}

static const char *name_static_results(const sweep *of, pool *memory)
{
    const char *names = "";
    for (int i = 0; i < ICS_COUNT(static_results); i++) {
        bool filled = false;
        for (const variant *each = of->variants; each < of->variants + of->variant_count && !filled; each++)
            filled = template_of(each)->drive && can_fill(template_of(each), static_results[i]);
        if (filled)
            names = pool_format(memory, "%s%s`%s`", names, *names ? ", " : "", static_results[i]);
    }
    return names;
}

void sweep_note_drives(sweep *self)
{
    pool scratch = {0};
    case_bounds bounds = bounds_new(self, &scratch);
    bool driven = false, has_current = false, carries_current = false, has_joints = false;
    for (const variant *each = self->variants; each < self->variants + self->variant_count; each++) {
        if (!template_of(each)->drive)
            continue;
        bounds_set(&bounds, each);
        driven = true;
        has_current |= !isnan(bounds.most->current);
        carries_current |= bounds.most->current > 0;
        has_joints |= rules_has_joints(&bounds);
    }
    if (driven)
        reader_note(
            &self->in,
            "%s and the other static results belong to a steady current of %s: they ignore the drive's "
            "current and field, and its screening currents",
            name_static_results(self, &scratch), has_current ? "`current`" : "Ic");
    if (carries_current)
        reader_note(
            &self->in,
            "current has no effect on the drive or its loss: it sets only the static results, and the "
            "drive carries `drive.current` or `drive.load`; give a steady current there, with `drive.times`");
    if (has_joints)
        reader_note(&self->in, "the drive's `loss` is the superconductor's alone: it leaves out the heat in "
                               "`sharing.resistance`, which can be far more");
    pool_free(&scratch);
}
