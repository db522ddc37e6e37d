#include "solve/results/forces.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "solve/results/fields/between.h"
#include "solve/results/line_energy.h"

#include <math.h>

typedef struct {
    const ics_state *state;
    double middle; /* the x that axial forces have their arm from */
    double *sums;  /* of each solved strand, and for hoops in each phase */
} strand_job;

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
    const strand_job *job = data;
    const ics_state *state = job->state;
    const ics_field *field = state->field;
    const int strand = state->symmetry.strand[g],
              direction = ics_conductor_of(&state->device, strand)->direction;
    const ics_placed_tape *tape = state->device.tapes ? &state->device.tapes[strand] : NULL;
    const ics_vector along = tape ? tape->along : (ics_vector){1, 0};
    const bool lines = tape && ics_case_method(state->setting.c) == ICS_FILAMENT;
    double virial = 0;
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const ics_vector at = ics_node_place(state, g, i), local = {state->bpar[i], state->bperp[i]};
        ics_vector own =
            ics_from_frame(along, field->background ? ics_minus(local, field->background[i]) : local);
        own.x -= state->setting.c->field.axial;
        const double current = direction * field->area[i] * state->j[i];
        virial += 2 * ICS_PI * at.y * current * (at.y * own.x - (at.x - job->middle) * own.y);
        if (lines)
            virial += own_energy(current, at.y, tape->width / state->setting.c->solver.elements);
    }
    job->sums[g] = virial;
}

static ics_code find_ring_energy(const ics_state *state, double *energy)
{
    const ics_box box = ics_strands_box(&state->device, 0, state->device.strands);
    strand_job job = {state, (box.low.x + box.high.x) / 2,
                      ICS_NEW(&state->setting.work->arena, double, state->symmetry.count)};
    if (!job.sums)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, (size_t)state->symmetry.count, sum_ring, &job);
    *energy = 0;
    for (int s = 0; s < state->device.strands; s++)
        *energy += job.sums[state->symmetry.images[s].solved];
    return ICS_OK;
}

ics_code ics_report_energy(const ics_state *state, ics_result *result)
{
    const ics_device *device = &state->device;
    const bool is_straight = !device->ring && !device->packs;
    /* A straight cable's field holds a finite energy only if all its current returns. */
    if (is_straight && (device->conductor_count == 1 || device->space == ICS_HELICES))
        return ICS_OK;
    if (state->field->energy)
        ICS_TRY(state->field->energy(state->field, state->j, &result->energy));
    else
        ICS_TRY((is_straight ? ics_line_energy : find_ring_energy)(state, &result->energy));
    if (isnan(result->energy))
        result->warnings |= ICS_WARN_NO_ENERGY;
    const double per_energy = state->total > 0 ? 2 / (state->total * state->total) : NAN;
    if (is_straight) {
        result->inductance_per_length = per_energy * result->energy;
        result->energy *= state->setting.c->sharing.length;
    }
    result->inductance = per_energy * result->energy;
    return ICS_OK;
}

/* A strand's hoop is its radius times its outward force per length. */
static void sum_hoops(void *data, size_t g, int thread)
{
    (void)thread;
    const strand_job *job = data;
    const ics_state *state = job->state;
    const ics_field *field = state->field;
    const int strand = state->symmetry.strand[g],
              direction = ics_conductor_of(&state->device, strand)->direction;
    const ics_vector along = state->device.tapes ? state->device.tapes[strand].along : (ics_vector){1, 0};
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const double arm = direction * field->area[i] * ics_node_place(state, g, i).y;
        for (size_t phase = 0, at = i; phase < (size_t)state->phases; phase++, at += field->nodes) {
            const double axial = ics_from_frame(along, (ics_vector){state->bpar[at], state->bperp[at]}).x;
            job->sums[phase * (size_t)state->symmetry.count + g] += arm * state->j[at] * axial;
        }
    }
}

/* The largest over a winding's turns. */
static double stress_of_winding(const ics_state *state, int winding, const double *hoops)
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

/* The largest in any phase, and between the stations of a racetrack's arcs. */
static double stress_along_winding(const ics_state *state, int winding, const double *hoops)
{
    const ics_pack *packs = state->device.packs;
    const size_t solved = (size_t)state->symmetry.count;
    /* The arcs are the second half of the stations. The last is next to its own mirror image. */
    const int first = packs && packs[winding].straight > 0 ? state->phases / 2 : 0;
    double largest = NAN, around[3] = {NAN, NAN, NAN};
    for (int phase = first; phase <= state->phases; phase++) {
        memmove(around, around + 1, 2 * sizeof *around);
        if (phase < state->phases)
            around[2] = stress_of_winding(state, winding, hoops + (size_t)phase * solved);
        const bool is_peak = around[1] > around[0] && around[1] >= around[2];
        largest = fmax(largest, is_peak ? ics_parabola_at(around, ics_parabola_top(around, 0.5)) : around[1]);
    }
    return largest;
}

ics_code ics_report_stress(const ics_state *state, ics_result *result)
{
    const ics_device *device = &state->device;
    if (!device->ring && device->space != ICS_RACETRACKS)
        return ICS_OK;
    const size_t solved = (size_t)state->symmetry.count;
    strand_job job = {state,
                      .sums = ICS_ZEROED(&state->setting.work->arena, double, solved *(size_t)state->phases)};
    if (!job.sums)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, solved, sum_hoops, &job);
    result->hoop_stress = NAN;
    for (int w = 0; w < device->winding_count; w++)
        result->hoop_stress = fmax(result->hoop_stress, stress_along_winding(state, w, job.sums));
    return ICS_OK;
}
