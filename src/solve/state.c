#include "solve/state.h"

#include "base/numeric.h"
#include "solve/phases.h"

#include <math.h>

static bool turns_through_field(const ics_case *c)
{
    return c->geometry.twisted && c->field.magnitude > 0;
}

ics_vector ics_applied_in_phase(const ics_state *state, int phase)
{
    const ics_case *c = state->setting.c;
    if (ics_is_wound(c))
        return (ics_vector){c->field.axial, 0};
    double sine, cosine;
    ics_sincos_degrees(turns_through_field(c) ? 360.0 * phase / state->phases : c->field.angle, &sine,
                       &cosine);
    return (ics_vector){c->field.magnitude * sine, c->field.magnitude * cosine};
}

ics_vector ics_node_place(const ics_state *state, size_t g, size_t node)
{
    const ics_vector local = state->field->locate(state->field, node);
    return state->device.tapes
               ? ics_on_tape(&state->device.tapes[state->symmetry.strand[g]], local.x, local.y)
               : local;
}

/* Between stations the capacity is taken as a parabola, since two corners may be nearly as weak as each
 * other, and a station may lie nearer to the weakest place of one. */
static double least_capacity_near(const ics_state *state, size_t g, size_t phase)
{
    const size_t solved = (size_t)state->symmetry.count, phases = (size_t)state->phases;
    const double own = state->capacity[phase * solved + g];
    if (!state->field->stations || !state->field->stations->periodic)
        return own;
    const double before = state->capacity[(phase + phases - 1) % phases * solved + g],
                 after = state->capacity[(phase + 1) % phases * solved + g];
    if (!(own < before && own <= after))
        return own;
    return own - (after - before) * (after - before) / (8 * (before - 2 * own + after));
}

size_t ics_weakest_phase(const ics_state *state, size_t g)
{
    size_t weakest = 0;
    for (size_t phase = 1; phase < (size_t)state->phases; phase++)
        if (least_capacity_near(state, g, phase) < least_capacity_near(state, g, weakest))
            weakest = phase;
    return weakest;
}

/* `even` is whether the laws and the method allow mirror images. */
static ics_code find_symmetry(ics_state *state, bool even)
{
    const ics_case *c = state->setting.c;
    const ics_device *device = &state->device;
    ics_arena *arena = &state->setting.work->arena;
    if (device->space == ICS_PATHS)
        return ics_find_copies(device, c->field.magnitude == 0, even, arena, &state->symmetry);
    if (even && c->field.coil_count) {
        const ics_box box = ics_strands_box(device, 0, device->strands);
        even = ics_background_is_mirrored(c, (box.low.x + box.high.x) / 2);
    }
    for (int w = 0; device->packs && w < device->winding_count; w++)
        even &= device->packs[w].section == 0;
    /* B is an axial vector: mirroring x keeps Bx and reverses By. */
    const ics_vector applied = ics_applied_in_phase(state, 0);
    return ics_find_symmetry(device, even && applied.y == 0 && device->space != ICS_HELICES,
                             even && applied.x == 0 && device->space == ICS_PLANE, arena, &state->symmetry);
}

ics_code ics_state_init(const ics_case *c, ics_work *work, ics_state *state, ics_error *why)
{
    *state = (ics_state){.setting = {c, &state->device, &state->symmetry, work, NULL},
                         .kernels = work->kernels,
                         .best_ic = NAN,
                         .best_error = NAN,
                         .phases = 1};
    const ics_device *device = &state->device;
    ICS_TRY(ics_device_build(c, &work->arena, &state->device, why));
    if (!(state->laws = ICS_NEW(&work->arena, ics_law, device->medium_count)))
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_laws_prepare(device->media, device->medium_count, c->ec, work, state->laws));
    bool mirrors = !turns_through_field(c) && ics_case_method(c) != ICS_FEM;
    for (const ics_law *law = state->laws; law < state->laws + device->medium_count; law++) {
        mirrors &= law->even;
        if (turns_through_field(c))
            state->phases = (int)ics_max(state->phases, ics_phases_to_start_with(c, law));
    }

    ICS_TRY(find_symmetry(state, mirrors));
    if (c->field.coil_count && ics_case_method(c) != ICS_FEM && device->ring) {
        ICS_TRY(ics_sample_background(c, device, &state->symmetry, work, &state->background));
        state->setting.background = &state->background;
    }

    state->amplitude = ICS_NEW(&work->arena, double, state->symmetry.count);
    state->log_capacity = ICS_NEW(&work->arena, double, state->symmetry.count);
    state->least_capacity =
        c->criterion == ICS_LOCAL ? ICS_NEW(&work->arena, double, state->symmetry.count) : NULL;
    state->currents = ICS_NEW(&work->arena, double, device->circuit_count);
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    for (int g = 0; g < state->symmetry.count; g++) {
        const int strand = state->symmetry.strand[g];
        const ics_law *law = ics_law_of(state, (size_t)g);
        state->amplitude[g] = law->amplitude * device->strand[strand].scale;
        if (law->per_width)
            state->amplitude[g] /=
                device->tapes ? device->tapes[strand].thickness : law->material->sample_thickness;
    }
    return ICS_OK;
}

static ics_code cut_batches(ics_state *state)
{
    const size_t solved = (size_t)state->symmetry.count, *first = state->field->first;
    state->batches =
        ICS_NEW(&state->setting.work->arena, ics_batch, solved + state->field->nodes / ICS_LAW_BATCH);
    state->batch_count = 0;
    for (size_t g = 0, end; g < solved && state->batches; g = end) {
        const ics_law *law = ics_law_of(state, g);
        for (end = g + 1; end < solved && ics_law_of(state, end) == law;)
            end++;
        for (size_t node = first[g]; node < first[end]; node += ICS_LAW_BATCH)
            state->batches[state->batch_count++] =
                (ics_batch){node, ics_min_size(ICS_LAW_BATCH, first[end] - node), law};
    }
    return state->batches ? ICS_OK : ICS_OUT_OF_MEMORY;
}

ics_code ics_state_use(ics_state *state, ics_field *field, int phases)
{
    ics_arena *arena = &state->setting.work->arena;
    phases = field->stations ? field->stations->count : phases;
    const size_t count = field->nodes * (size_t)phases;
    state->field = field;
    state->phases = phases;
    state->sampling = NULL;
    ICS_TRY(cut_batches(state));
    state->j = ICS_ZEROED(arena, double, count);
    state->bpar = ICS_NEW(arena, double, count);
    state->bperp = ICS_NEW(arena, double, count);
    state->blong = field->stations ? ICS_NEW(arena, double, count) : NULL;
    state->edges = field->spread ? ICS_NEW(arena, ics_vector, 2 * count / ics_sheet_nodes(field)) : NULL;
    state->jc = ICS_NEW(arena, double, count);
    state->capacity = ICS_NEW(arena, double, (size_t)phases *(size_t)state->symmetry.count);
    state->strand_n = ICS_NEW(arena, double, (size_t)phases *(size_t)state->symmetry.count);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static void *duplicate(ics_arena *arena, const void *items, int count, size_t size)
{
    void *copy = items ? ics_arena_alloc(arena, (size_t)count, size) : NULL;
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

ics_code ics_state_copy(const ics_state *state, ics_state *copy)
{
    ics_arena *arena = &state->setting.work->arena;
    const int solved = state->symmetry.count;
    *copy = *state;
    copy->coarser = NULL;
    copy->laws = duplicate(arena, state->laws, state->device.medium_count, sizeof *state->laws);
    copy->log_capacity = duplicate(arena, state->log_capacity, solved, sizeof(double));
    copy->least_capacity = duplicate(arena, state->least_capacity, solved, sizeof(double));
    copy->currents = duplicate(arena, state->currents, state->device.circuit_count, sizeof(double));
    return arena->failed ? ICS_OUT_OF_MEMORY : cut_batches(copy);
}
