#include "solve/state.h"

#include "base/numeric.h"
#include "solve/phases.h"

#include <stdlib.h>

enum { MOST_DEPTH_POINTS = 32 };

/* Nodes and then weights. A rule costs as much to make as a step of a small case, so it is kept. */
static const double *gauss_rule(ics_work *work, int points)
{
    typedef double rule[2 * MOST_DEPTH_POINTS];
    if (!work->caches[ICS_CACHE_GAUSS].data)
        ics_cache_replace(&work->caches[ICS_CACHE_GAUSS], calloc(MOST_DEPTH_POINTS + 1, sizeof(rule)), free);
    rule *rules = work->caches[ICS_CACHE_GAUSS].data;
    if (rules && rules[points][points] == 0)
        ics_gauss_rule(points, rules[points], rules[points] + points);
    return rules ? rules[points] : NULL;
}

static bool turns_through_field(const ics_case *c)
{
    return c->geometry.twisted && c->field.magnitude > 0;
}

ics_vector ics_applied_in_phase(const ics_state *state, int phase)
{
    const ics_case *c = state->setting.c;
    if (state->device.ring)
        return (ics_vector){c->field.axial, 0};
    double sine, cosine;
    ics_sincos_degrees(turns_through_field(c) ? 360.0 * phase / state->phases : c->field.angle, &sine,
                       &cosine);
    return (ics_vector){c->field.magnitude * sine, c->field.magnitude * cosine};
}

ics_code ics_state_init(const ics_case *c, ics_work *work, ics_state *state, ics_error *why)
{
    *state =
        (ics_state){.setting = {c, &state->device, &state->symmetry, work}, .phases = 1, .n = c->material.n};
    ICS_TRY(ics_device_build(c, &work->arena, &state->device, why));
    ICS_TRY(ics_law_prepare(c, work, &state->law));
    if (turns_through_field(c))
        state->phases = ics_phases_to_start_with(c, &state->law);

    /* B is an axial vector: mirroring x keeps Bx and reverses By. */
    const ics_vector applied = ics_applied_in_phase(state, 0);
    const bool mirrors = state->law.even && !turns_through_field(c) && ics_case_method(c) != ICS_FEM;
    ICS_TRY(ics_find_symmetry(c, &state->device, mirrors && applied.y == 0, mirrors && applied.x == 0,
                              &work->arena, &state->symmetry));

    state->amplitude = ICS_NEW(&work->arena, double, state->symmetry.count);
    state->log_capacity = ICS_NEW(&work->arena, double, state->symmetry.count);
    state->currents = ICS_NEW(&work->arena, double, state->device.circuits);
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    for (int g = 0; g < state->symmetry.count; g++) {
        const int strand = state->symmetry.strand[g];
        state->amplitude[g] =
            state->law.amplitude * ics_strand_value(&c->material.scale, strand % state->device.circuits);
        if (state->law.per_width)
            state->amplitude[g] /=
                state->device.tapes ? state->device.tapes[strand].thickness : c->material.sample_thickness;
    }
    return ICS_OK;
}

ics_code ics_state_use(ics_state *state, ics_field *field, int phases)
{
    ics_arena *arena = &state->setting.work->arena;
    const size_t count = field->nodes * (size_t)phases;
    state->field = field;
    state->phases = phases;
    if (!(state->depths = gauss_rule(state->setting.work, field->depth_points)))
        return ICS_OUT_OF_MEMORY;
    state->depth_weights = state->depths + field->depth_points;
    state->j = ICS_ZEROED(arena, double, count);
    state->bpar = ICS_NEW(arena, double, count);
    state->bperp = ICS_NEW(arena, double, count);
    state->jc = ICS_NEW(arena, double, count);
    state->capacity = ICS_NEW(arena, double, (size_t)phases *(size_t)state->symmetry.count);
    state->strand_n = ICS_NEW(arena, double, (size_t)phases *(size_t)state->symmetry.count);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
