#include "solve/report.h"

#include "base/numeric.h"

#include <math.h>

static ics_status report_strands(const ics_state *state, ics_result *result)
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
    result->p_max = 0;
    for (int s = 0; s < device->strands; s++) {
        const int g = state->symmetry.images[s].solved, original = state->symmetry.strand[g];
        result->strand_current[s] = state->currents[s % device->circuits];
        result->p[s] =
            original < s ? result->p[original] : result->strand_current[s] * exp(-state->log_capacity[g]);
        result->e[s] =
            original < s ? result->e[original] : state->setting.c->ec * pow(result->p[s], state->n);
        result->p_max = ics_max(result->p_max, result->p[s]);
        voltage += device->length[s] * result->e[s];
        length += device->length[s];
    }
    result->e_avg = voltage / length;
    return isfinite(result->e_avg) && isfinite(result->ic) ? ICS_PENDING : ICS_OVERFLOW;
}

static double peak_field(const ics_state *state)
{
    double squared = 0;
    for (size_t i = 0; i < state->field->nodes * (size_t)state->phases; i++)
        squared = ics_max(squared, state->bpar[i] * state->bpar[i] + state->bperp[i] * state->bperp[i]);
    return sqrt(squared);
}

ics_status ics_report(const ics_state *state, ics_result *result)
{
    result->n_value = state->n;
    result->b_max = peak_field(state);
    return report_strands(state, result);
}
