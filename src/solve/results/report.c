#include "solve/results/report.h"

#include "base/numeric.h"
#include "solve/results/losses.h"

#include <math.h>

static ics_code report_strands(const ics_state *state, ics_result *result)
{
    const ics_device *device = &state->device;
    ics_arena *arena = &state->setting.work->arena;
    result->strands = device->strands;
    result->p = ICS_NEW(arena, double, device->strands);
    result->e = ICS_NEW(arena, double, device->strands);
    result->strand_current = ICS_NEW(arena, double, device->strands);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    double voltage = 0, length = 0;
    int limiting = 0;
    result->p_max = 0;
    for (int s = 0; s < device->strands; s++) {
        const int g = state->symmetry.images[s].solved, original = state->symmetry.strand[g];
        result->strand_current[s] = state->currents[device->strand[s].circuit];
        result->p[s] =
            original < s ? result->p[original] : result->strand_current[s] * exp(-state->log_capacity[g]);
        result->e[s] = original < s ? result->e[original]
                                    : ics_law_of(state, (size_t)g)->ec *
                                          pow(result->p[s], ics_law_of(state, (size_t)g)->n);
        result->p_max = ics_max(result->p_max, result->p[s]);
        limiting = result->e[s] > result->e[limiting] ? s : limiting;
        voltage += device->strand[s].length * result->e[s];
        length += device->strand[s].length;
    }
    result->n_value = state->laws[ics_circuit_of(device, limiting)->medium].n;
    result->e_avg = voltage / length;
    return isfinite(result->e_avg) && !isinf(result->ic) ? ICS_OK : ICS_OVERFLOW;
}

static double peak_field(const ics_state *state)
{
    const ics_field *field = state->field;
    double squared = state->edge_peak;
    for (size_t at = 0; at < field->nodes * (size_t)state->phases; at += field->nodes)
        for (size_t i = 0; i < field->nodes; i++) {
            const double at_face =
                fabs(state->bpar[at + i]) + (field->spread ? field->spread[i] * state->j[at + i] / 2 : 0);
            squared = ics_max(squared, at_face * at_face + state->bperp[at + i] * state->bperp[at + i]);
        }
    return sqrt(squared);
}

static ics_code centre_field(const ics_state *state, double *axial)
{
    const double x = 0, radius = 1e-6 * state->device.tapes->centre.y; /* the ring formulas divide by it */
    double radial;
    return state->field->probe(state->field, state->j, ics_applied_in_phase(state, 0),
                               (ics_points){&x, &radius, 1}, axial, &radial);
}

ics_code ics_report(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    result->b_max = peak_field(state);
    if (state->device.ring)
        ICS_TRY(centre_field(state, &result->b_centre));
    else if (c->current <= result->ic && result->ic > 0 && c->field.magnitude == 0 && !c->magnetic_count) {
        result->loss_strip = ics_loss_strip(c->current, result->ic);
        result->loss_ellipse = ics_loss_ellipse(c->current, result->ic);
    }
    return report_strands(state, result);
}
