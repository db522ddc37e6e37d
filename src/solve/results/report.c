#include "solve/results/report.h"

#include "base/numeric.h"
#include "model/space/strains.h"
#include "solve/results/limit.h"
#include "solve/results/losses.h"
#include "solve/results/settle.h"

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

/* They all lie the same way, and on average within a width of the next. */
static bool tapes_are_stacked(const ics_device *device)
{
    const ics_placed_tape *first = device->tapes;
    double lowest = 0, highest = 0, widest = 0;
    for (const ics_placed_tape *tape = first; tape < first + device->strands; tape++) {
        if (fabs(ics_across(first->along, tape->along)) > 1e-9)
            return false;
        const double height = ics_across(first->along, ics_minus(tape->centre, first->centre));
        lowest = ics_min(lowest, height);
        highest = ics_max(highest, height);
        widest = ics_max(widest, tape->width);
    }
    return highest - lowest <= (device->strands - 1) * widest;
}

/* Norris's formulas are for one compact conductor in its own field. Tapes round a former have next to no
 * field across them, and lose far less. */
static bool suits_norris(const ics_state *state)
{
    const ics_case *c = state->setting.c;
    const ics_device *device = &state->device;
    const bool is_one_cable = !device->ring && device->space == ICS_PLANE && device->conductor_count == 1,
               is_alone = c->field.magnitude == 0 && !c->magnetic_count;
    return is_one_cable && is_alone && (!device->tapes || tapes_are_stacked(device));
}

ics_code ics_report(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    const ics_device *device = &state->device;
    result->load = c->current / result->ic;
    if (c->current <= result->ic && result->ic > 0 && suits_norris(state)) {
        result->loss_strip = ics_loss_strip(c->current, result->ic);
        result->loss_ellipse = ics_loss_ellipse(c->current, result->ic);
    }
    ICS_TRY(report_strands(state, result));
    if (!isnan(result->tape_length))
        result->voltage = terminal_voltage(state, result);
    ics_report_limit(state, result);
    if (ics_is_wound(c))
        ICS_TRY(report_coils(device, &state->setting.work->arena, result));
    if (device->space == ICS_PATHS)
        ics_find_strains(device, &result->bend_strain, &result->twist_strain);
    return c->solver.only_ic ? ICS_OK : ics_report_settled(state, result);
}
