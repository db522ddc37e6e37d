#include "solve/results/fields/spatial.h"

#include "base/numeric.h"

ics_code ics_field_in_space(const ics_state *state, const ics_point *points, size_t count, ics_point *b)
{
    ICS_TRY(ics_applied_in_space(&state->setting, points, count, b));
    return state->field->stations->probe(state->field, state->j, points, count, b);
}

ics_code ics_report_probes_in_space(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    ics_arena *arena = &state->setting.work->arena;
    ics_point *b = ICS_NEW(arena, ics_point, c->probe_count);
    result->probe_bx = ICS_NEW(arena, double, c->probe_count);
    result->probe_by = ICS_NEW(arena, double, c->probe_count);
    result->probe_bz = ICS_NEW(arena, double, c->probe_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_field_in_space(state, c->probes, (size_t)c->probe_count, b));
    for (result->probes = 0; result->probes < c->probe_count; result->probes++, b++) {
        result->probe_bx[result->probes] = b->x;
        result->probe_by[result->probes] = b->y;
        result->probe_bz[result->probes] = b->z;
    }
    return ICS_OK;
}

ics_site ics_centre_in_space(const ics_device *device)
{
    enum { SAMPLES = 256 };
    if (device->space != ICS_PATHS)
        return (ics_site){.l = {device->space == ICS_RACETRACKS, 0, device->space == ICS_HELICES}};
    ics_site centre = {.length = 0};
    for (int i = 0; i < SAMPLES; i++) {
        const ics_frame frame = ics_pack_frame(device->packs, (double)i / SAMPLES);
        centre.at = ics_add(centre.at, 1.0 / SAMPLES, frame.at);
        centre.l = ics_add(centre.l, 1, ics_cross(frame.at, frame.l));
    }
    centre.l = ics_scaled(1 / (ics_length(centre.l) + 1e-300), centre.l);
    return centre;
}

ics_code ics_report_centre_in_space(const ics_state *state, ics_result *result)
{
    const ics_site centre = ics_centre_in_space(&state->device);
    ics_point b;
    ICS_TRY(ics_field_in_space(state, &centre.at, 1, &b));
    result->b_centre = ics_dot(b, centre.l);
    return ICS_OK;
}
