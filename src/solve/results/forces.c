#include "solve/results/forces.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/results/line_energy.h"

#include <math.h>

typedef struct {
    const ics_state *state;
    double middle;           /* the x that axial forces have their arm from */
    double *hoops, *virials; /* of each solved strand */
} ring_job;

/* A line current has no field of its own, so the energy of a strip of this width is added for it. */
static double own_energy(double current, double radius, double width)
{
    return ICS_MU0 * radius * (log(8 * radius / width) - 0.5) * current * current / 2;
}

/* By the virial theorem, the energy of a steady current's own field is the integral of x . (J x B), which
 * needs no more than the field at the nodes. */
static void sum_ring(void *data, size_t g, int thread)
{
    (void)thread;
    const ring_job *job = data;
    const ics_state *state = job->state;
    const ics_field *field = state->field;
    const int strand = state->symmetry.strand[g],
              direction = ics_conductor_of(&state->device, strand)->direction;
    const ics_placed_tape *tape = state->device.tapes ? &state->device.tapes[strand] : NULL;
    const ics_vector along = tape ? tape->along : (ics_vector){1, 0};
    const bool lines = tape && ics_case_method(state->setting.c) == ICS_FILAMENT;
    double hoop = 0, virial = 0;
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const ics_vector at = ics_node_place(state, g, i), local = {state->bpar[i], state->bperp[i]};
        ics_vector own =
            ics_from_frame(along, field->background ? ics_minus(local, field->background[i]) : local);
        own.x -= state->setting.c->field.axial;
        const double current = direction * field->area[i] * state->j[i];
        hoop += at.y * current * ics_from_frame(along, local).x;
        virial += 2 * ICS_PI * at.y * current * (at.y * own.x - (at.x - job->middle) * own.y);
        if (lines)
            virial += own_energy(current, at.y, tape->width / state->setting.c->solver.elements);
    }
    job->hoops[g] = hoop;
    job->virials[g] = virial;
}

double ics_hoop_stress(const ics_state *state, int winding, const double *hoops)
{
    const ics_device *device = &state->device;
    const int count = ics_cable_strands(device->windings[winding].cable),
              start = device->first_strands[winding];
    const double section =
        device->windings[winding].coil->turn_pitch * ics_box_sides(ics_strands_box(device, start, count)).x;
    double largest = NAN;
    for (int first = start; first < device->first_strands[winding + 1]; first += count) {
        double hoop = 0;
        for (int s = first; s < first + count; s++)
            hoop += hoops[state->symmetry.images[s].solved];
        largest = fmax(largest, hoop / section);
    }
    return largest;
}

static ics_code report_rings(const ics_state *state, ics_result *result)
{
    const ics_box box = ics_strands_box(&state->device, 0, state->device.strands);
    ics_arena *arena = &state->setting.work->arena;
    ring_job job = {state, (box.low.x + box.high.x) / 2, ICS_NEW(arena, double, state->symmetry.count),
                    ICS_NEW(arena, double, state->symmetry.count)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, (size_t)state->symmetry.count, sum_ring, &job);
    for (int w = 0; w < state->device.winding_count; w++)
        result->hoop_stress = fmax(result->hoop_stress, ics_hoop_stress(state, w, job.hoops));
    result->energy = 0;
    for (int s = 0; s < state->device.strands; s++)
        result->energy += job.virials[state->symmetry.images[s].solved];
    return ICS_OK;
}

/* A straight cable's field holds a finite energy only if all its current returns. */
ics_code ics_report_forces(const ics_state *state, ics_result *result)
{
    const bool ring = state->device.ring;
    if (!ring && state->device.conductor_count == 1)
        return ICS_OK;
    if (ring)
        ICS_TRY(report_rings(state, result));
    if (state->field->energy)
        ICS_TRY(state->field->energy(state->field, state->j, &result->energy));
    else if (!ring)
        ICS_TRY(ics_line_energy(state, &result->energy));
    const double per_energy = state->total > 0 ? 2 / (state->total * state->total) : NAN;
    if (!ring) {
        result->inductance_per_length = per_energy * result->energy;
        result->energy *= state->setting.c->sharing.length;
    }
    result->inductance = per_energy * result->energy;
    return ICS_OK;
}
