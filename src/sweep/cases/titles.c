#include "sweep/cases/titles.h"

#include "base/limits.h"
#include "input/table/measured_tape.h"

#include <math.h>
#include <string.h>

static const double NOMINAL_SLACK = 0.5;

static void match(reader *in, const ics_material *material, double temperature)
{
    const ics_table *table = material->model == ICS_TABLE ? material->table : NULL;
    if (!table || table->temperatures != 1 || !tape_of(table)->read.nominal_temperature)
        return;
    const double off = fabs(*table->temperature - temperature);
    if (!(off > ICS_TEMPERATURE_SLACK && off <= NOMINAL_SLACK))
        return;
    const measured_tape *tape = tape_of(table);
    reader_note(in, "%s: its title's %g K is taken to be the case's %g K", tape->file->shown,
                *table->temperature, temperature);
    *table->temperature = temperature;
    /* The table is built again from these when the self-field is removed. */
    for (size_t i = 0; i < tape->read.values.count; i++)
        tape->read.values.points[i].temperature = temperature;
}

void sweep_match_titles(sweep *self)
{
    for (int k = 0; k < self->swept_count; k++)
        if (strstr(self->swept[k].path, "temperature"))
            return;
    for (int v = 0; v < self->variant_count; v++) {
        const ics_case *c = (const ics_case *)self->variants[v].reading.template.block;
        for (int w = 0; w < ics_winding_count(c) && w < ICS_MAX_COILS; w++) {
            const ics_winding winding = ics_winding_at(c, w);
            const ics_geometry *cable = winding.cable;
            match(&self->in, winding.material, winding.temperature);
            for (int i = 0; cable->type == ICS_TAPES && i < cable->tape_count; i++)
                match(&self->in, ics_strand_material(&winding, i), winding.temperature);
            for (int i = 0; cable->type == ICS_RING && i < cable->layer_count; i++)
                if (cable->layers[i].material)
                    match(&self->in, cable->layers[i].material, winding.temperature);
        }
    }
}
