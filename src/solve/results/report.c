#include "solve/results/report.h"

#include "base/numeric.h"
#include "solve/iteration/refine.h"
#include "solve/results/forces.h"
#include "solve/results/losses.h"
#include "solve/results/probes.h"
#include "solve/results/spatial.h"

#include <math.h>

static ics_code report_strands(const ics_state *state, ics_result *result)
{
    const ics_device *device = &state->device;
    ics_arena *arena = &state->setting.work->arena;
    result->strands = device->strands;
    result->p = ICS_NEW(arena, double, device->strands);
    result->e = ICS_NEW(arena, double, device->strands);
    result->strand_current = ICS_NEW(arena, double, device->strands);
    result->strand_loss = ICS_NEW(arena, double, device->strands);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    double voltage = 0, length = 0;
    result->p_max = 0;
    for (int s = 0; s < device->strands; s++) {
        const int g = state->symmetry.images[s].solved, original = state->symmetry.strand[g];
        const ics_law *law = ics_law_of(state, (size_t)g);
        result->strand_current[s] = state->currents[device->strand[s].circuit];
        result->p[s] =
            original < s ? result->p[original] : result->strand_current[s] * exp(-state->log_capacity[g]);
        result->e[s] = original < s ? result->e[original] : law->ec * pow(result->p[s], law->n);
        result->strand_loss[s] = NAN;
        result->p_max = ics_max(result->p_max, result->p[s]);
        voltage += device->strand[s].length * result->e[s];
        length += device->strand[s].length;
    }
    result->e_avg = voltage / length;
    result->tape_length =
        device->ring || device->packs || !isnan(state->setting.c->sharing.length) ? length : NAN;
    return isfinite(result->e_avg) && !isinf(result->ic) ? ICS_OK : ICS_OVERFLOW;
}

/* A conductor's is the mean of its circuits', which in parallel are all the same. */
static double terminal_voltage(const ics_state *state, const ics_result *result)
{
    const ics_device *device = &state->device;
    double voltage = 0;
    for (int s = 0; s < device->strands; s++)
        voltage += device->strand[s].length * result->e[s] / ics_conductor_of(device, s)->circuit_count;
    for (int c = 0; c < device->circuit_count; c++)
        voltage += device->circuits[c].resistance * state->currents[c] /
                   device->conductors[device->circuits[c].conductor].circuit_count;
    return voltage;
}

static double log_peak_e(const ics_state *state, const ics_result *result, int g)
{
    return log(result->e[state->symmetry.strand[g]]) +
           ics_law_of(state, (size_t)g)->n * (state->log_capacity[g] - log(state->least_capacity[g]));
}

/* The strand of the largest E, which for `local` is that at any place. Where that is too small to represent,
 * P decides, and with no current the capacity. */
static int limiting_strand(const ics_state *state, const ics_result *result)
{
    const ics_symmetry *symmetry = &state->symmetry;
    int best = 0;
    for (int g = 1; g < symmetry->count; g++) {
        const int s = symmetry->strand[g], b = symmetry->strand[best];
        if (state->least_capacity && result->e[s] > 0)
            best = log_peak_e(state, result, g) > log_peak_e(state, result, best) ? g : best;
        else if (result->e[s] != result->e[b]   ? result->e[s] > result->e[b]
                 : result->p[s] != result->p[b] ? result->p[s] > result->p[b]
                                                : state->log_capacity[g] < state->log_capacity[best])
            best = g;
    }
    return symmetry->strand[best];
}

static void report_limit(const ics_state *state, ics_result *result)
{
    const ics_field *field = state->field;
    const int strand = limiting_strand(state, result);
    const size_t g = (size_t)state->symmetry.images[strand].solved, first = field->first[g],
                 count = field->first[g + 1] - first, at = ics_weakest_phase(state, g) * field->nodes + first;
    double moment = 0, area = 0, sizes[ICS_LAW_BATCH];
    for (size_t i = 0; i < count; i += ICS_LAW_BATCH) {
        const size_t n = ics_min_size(ICS_LAW_BATCH, count - i);
        state->kernels->operate(ICS_OP_HYPOT, n, (ics_operand){state->bpar + at + i, 0},
                                (ics_operand){state->bperp + at + i, 0}, sizes);
        if (state->blong)
            state->kernels->operate(ICS_OP_HYPOT, n, (ics_operand){sizes, 0},
                                    (ics_operand){state->blong + at + i, 0}, sizes);
        moment += state->kernels->dot(n, sizes, field->area + first + i);
    }
    for (size_t i = 0; i < count; i++)
        area += field->area[first + i];
    result->limit_strand = strand;
    result->limit_b = moment / area;
    /* A lone tape's own field has a mean of zero, and so no direction. */
    ics_vector mean = {state->kernels->dot(count, state->bpar + at, field->area + first),
                       state->kernels->dot(count, state->bperp + at, field->area + first)};
    if (ics_counts_blong(state, ics_law_of(state, g)))
        mean.x = copysign(hypot(mean.x, state->kernels->dot(count, state->blong + at, field->area + first)),
                          mean.x);
    result->limit_angle =
        fabs(mean.x) + fabs(mean.y) > 1e-3 * moment ? atan2(mean.x, mean.y) / ICS_DEGREE : NAN;
    result->n_value = ics_law_of(state, g)->n;
    if (field->stations)
        result->limit_position =
            field->stations->positions[ics_weakest_phase(state, g) * (size_t)state->symmetry.count + g];
    if (!state->device.ring && !state->device.packs)
        return;
    const ics_place place = ics_place_of(&state->device, strand);
    result->limit_coil = place.winding;
    result->limit_pancake = place.pancake;
    result->limit_turn = place.turn;
}

static ics_code report_coils(const ics_device *device, ics_arena *arena, ics_result *result)
{
    double **arrays[] = {&result->coil_x,          &result->coil_radius,   &result->coil_turns,
                         &result->coil_turn_pitch, &result->coil_pancakes, &result->coil_pancake_pitch,
                         &result->coil_width,      &result->coil_strands};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        if (!(*arrays[i] = ICS_NEW(arena, double, device->winding_count)))
            return ICS_OUT_OF_MEMORY;
    result->coils = device->winding_count;
    for (int w = 0; w < device->winding_count; w++) {
        const ics_geometry *coil = device->windings[w].coil;
        const int strands = ics_cable_strands(coil->cable);
        const ics_box cable = ics_strands_box(device, device->first_strands[w], strands);
        const double reach = coil->pancakes > 1 ? (coil->pancakes - 1) * coil->pancake_pitch : 0;
        const double values[] = {(cable.low.x + cable.high.x + reach) / 2,
                                 (cable.low.y + cable.high.y) / 2,
                                 coil->turns,
                                 coil->turn_pitch,
                                 coil->pancakes,
                                 coil->pancake_pitch,
                                 cable.high.x - cable.low.x,
                                 strands};
        for (int i = 0; i < ICS_COUNT(arrays); i++)
            (*arrays[i])[w] = values[i];
    }
    return ICS_OK;
}

static ics_code report_peak_field(const ics_state *state, ics_result *result)
{
    const ics_field *field = state->field;
    double squared = state->edge_peak;
    for (size_t k = 0; state->edges && k < 2 * field->nodes * (size_t)state->phases / ics_sheet_nodes(field); k++)
        squared = ics_max(squared, ics_along(state->edges[k], state->edges[k]));
    for (size_t at = 0; at < field->nodes * (size_t)state->phases; at += field->nodes)
        for (size_t i = 0; i < field->nodes; i++) {
            const double at_face =
                fabs(state->bpar[at + i]) + (field->spread ? field->spread[i] * state->j[at + i] / 2 : 0);
            squared = ics_max(squared, at_face * at_face + state->bperp[at + i] * state->bperp[at + i] +
                                           (state->blong ? state->blong[at + i] * state->blong[at + i] : 0));
        }
    for (size_t at = 0; field->hidden_peak && at < field->nodes * (size_t)state->phases; at += field->nodes) {
        double hidden;
        ICS_TRY(field->hidden_peak(field, state->j + at, state->bpar + at, state->bperp + at, &hidden));
        squared = ics_max(squared, hidden);
    }
    result->b_max = sqrt(squared);
    return ICS_OK;
}

static ics_code report_forces(const ics_state *state, ics_result *result)
{
    if (state->device.space == ICS_PLANE)
        return ics_report_forces(state, result);
    if (state->device.space == ICS_RACETRACKS)
        ICS_TRY(ics_report_arc_stress(state, result));
    if (!state->device.packs)
        return ICS_OK;
    ICS_TRY(state->field->energy(state->field, state->j, &result->energy));
    result->inductance = state->total > 0 ? 2 * result->energy / (state->total * state->total) : NAN;
    return ICS_OK;
}

/* Where a coil's current returns beside itself, its energy is what is left of far larger terms. So that is
 * found again on finer meshes, and is NaN unless it settles. A pack's filaments are too few for it. */
static ics_code settle_energy(const ics_state *state, ics_result *result)
{
    enum { MOST_LEVELS = 4 };
    const double settled = 5e-3;
    ics_state finer = *state;
    ics_result again = *result;
    result->energy = result->inductance = NAN;
    for (int levels = 0; levels < MOST_LEVELS && state->device.ring && isnan(result->energy); levels++) {
        const double before = again.energy;
        const ics_code code = ics_resample(&finer);
        if (code)
            return code == ICS_TOLERANCE_NOT_MET ? ICS_OK : code;
        ICS_TRY(report_forces(&finer, &again));
        if (fabs(again.energy - before) <= settled * again.energy) {
            result->energy = again.energy;
            result->inductance = again.inductance;
        }
    }
    return ICS_OK;
}

ics_code ics_report(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    const ics_device *device = &state->device;
    ICS_TRY(report_peak_field(state, result));
    result->load = c->current / result->ic;
    if (!device->ring && device->space == ICS_PLANE && device->conductor_count == 1 &&
        c->current <= result->ic && result->ic > 0 && c->field.magnitude == 0 && !c->magnetic_count) {
        result->loss_strip = ics_loss_strip(c->current, result->ic);
        result->loss_ellipse = ics_loss_ellipse(c->current, result->ic);
    }
    ICS_TRY(report_strands(state, result));
    if (!isnan(result->tape_length))
        result->voltage = terminal_voltage(state, result);
    report_limit(state, result);
    if (ics_is_wound(c))
        ICS_TRY(report_coils(device, &state->setting.work->arena, result));
    if (device->space != ICS_PLANE)
        ICS_TRY(ics_report_in_space(state, result));
    else
        ICS_TRY(ics_report_probes(state, result));
    ICS_TRY(report_forces(state, result));
    return device->conductor_count > device->winding_count && device->ring && state->field->spread
               ? settle_energy(state, result)
               : ICS_OK;
}
