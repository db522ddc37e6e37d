#include "solve/results/forces.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/results/line_energy.h"

#include <math.h>

/* Of one solved ring. */
typedef struct {
    double hoop;   /* r times the outward force per length, in the whole field */
    double virial; /* its share of the energy */
} ring_sums;

typedef struct {
    const ics_state *state;
    double middle; /* the x that axial forces have their arm from */
    ring_sums *sums;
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
    ring_sums sums = {0, 0};
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const ics_vector at = ics_node_place(state, g, i), local = {state->bpar[i], state->bperp[i]};
        ics_vector own =
            ics_from_frame(along, field->background ? ics_minus(local, field->background[i]) : local);
        own.x -= state->setting.c->field.axial;
        const double current = direction * field->area[i] * state->j[i];
        sums.hoop += at.y * current * ics_from_frame(along, local).x;
        sums.virial += 2 * ICS_PI * at.y * current * (at.y * own.x - (at.x - job->middle) * own.y);
        if (lines)
            sums.virial += own_energy(current, at.y, tape->width / state->setting.c->solver.elements);
    }
    job->sums[g] = sums;
}

static double hoop_stress(const ics_state *state, const ring_sums *sums)
{
    const ics_device *device = &state->device;
    double largest = NAN;
    for (int w = 0; w < device->winding_count; w++) {
        const int count = ics_cable_strands(device->windings[w].cable);
        const double section = device->windings[w].coil->turn_pitch *
                               ics_box_sides(ics_strands_box(device, device->first_strands[w], count)).x;
        for (int first = device->first_strands[w]; first < device->first_strands[w + 1]; first += count) {
            double hoop = 0;
            for (int s = first; s < first + count; s++)
                hoop += sums[state->symmetry.images[s].solved].hoop;
            largest = fmax(largest, hoop / section);
        }
    }
    return largest;
}

static ics_code report_rings(const ics_state *state, ics_result *result)
{
    const ics_box box = ics_strands_box(&state->device, 0, state->device.strands);
    ring_job job = {state, (box.low.x + box.high.x) / 2,
                    ICS_NEW(&state->setting.work->arena, ring_sums, state->symmetry.count)};
    if (!job.sums)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, (size_t)state->symmetry.count, sum_ring, &job);
    result->hoop_stress = hoop_stress(state, job.sums);
    result->energy = 0;
    for (int s = 0; s < state->device.strands; s++)
        result->energy += job.sums[state->symmetry.images[s].solved].virial;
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
