#include "solve/results/spatial.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "model/space/strains.h"
#include "solve/results/forces.h"

/* The sphere is sampled at Gauss's points in the polar cosine, at its poles, and evenly round. */
enum { LATITUDES = 15, LONGITUDES = 24, SPHERE_POINTS = LATITUDES * LONGITUDES + 2 };

static ics_code field_at(const ics_state *state, const ics_point *points, size_t count, ics_point *b)
{
    ICS_TRY(ics_applied_in_space(&state->setting, points, count, b));
    return state->field->stations->probe(state->field, state->j, points, count, b);
}

static ics_code report_points(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    ics_arena *arena = &state->setting.work->arena;
    ics_point *b = ICS_NEW(arena, ics_point, c->probe_count);
    result->probe_bx = ICS_NEW(arena, double, c->probe_count);
    result->probe_by = ICS_NEW(arena, double, c->probe_count);
    result->probe_bz = ICS_NEW(arena, double, c->probe_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(field_at(state, c->probes, (size_t)c->probe_count, b));
    for (result->probes = 0; result->probes < c->probe_count; result->probes++, b++) {
        result->probe_bx[result->probes] = b->x;
        result->probe_by[result->probes] = b->y;
        result->probe_bz[result->probes] = b->z;
    }
    return ICS_OK;
}

/* The middle of a path's first coil, and the direction that it encloses its area in; or else the origin and
 * the device's axis. */
static ics_site centre_of(const ics_device *device)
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

static ics_code report_homogeneity(const ics_state *state, ics_site centre, ics_result *result)
{
    const double radius = state->setting.c->dsv / 2;
    const ics_point other = ics_cross(centre.l,
                                      fabs(centre.l.z) < 0.9 ? (ics_point){0, 0, 1} : (ics_point){1, 0, 0}),
                    east = ics_scaled(1 / ics_length(other), other), north = ics_cross(centre.l, east);
    ics_point points[SPHERE_POINTS], b[SPHERE_POINTS];
    double cosines[LATITUDES], weights[LATITUDES], mean = 0, lowest = HUGE_VAL, highest = -HUGE_VAL;
    ics_gauss_rule(LATITUDES, cosines, weights);
    for (int i = 0; i < SPHERE_POINTS; i++) {
        const double cosine = i < LATITUDES * LONGITUDES ? cosines[i / LONGITUDES] : i % 2 * 2 - 1,
                     out = radius * sqrt(1 - cosine * cosine), azimuth = 2 * ICS_PI * i / LONGITUDES;
        points[i] = ics_add(ics_add(ics_add(centre.at, radius * cosine, centre.l), out * cos(azimuth), east),
                            out * sin(azimuth), north);
    }
    ICS_TRY(field_at(state, points, SPHERE_POINTS, b));
    for (int i = 0; i < SPHERE_POINTS; i++) {
        const double axial = ics_dot(b[i], centre.l);
        mean += i < LATITUDES * LONGITUDES ? weights[i / LONGITUDES] / (2 * LONGITUDES) * axial : 0;
        lowest = ics_min(lowest, axial);
        highest = ics_max(highest, axial);
    }
    result->homogeneity = (highest - lowest) / fabs(mean);
    return ICS_OK;
}

typedef struct {
    const ics_state *state;
    ics_components own;
    ics_point origin;
    double *virials; /* of each solved strand */
    double *hoops;   /* of each station of each: its radius times its outward force per length */
} force_job;

/* The energy is the integral of x . (J x B), as for rings (solve/results/forces.c). */
static void sum_strand(void *data, size_t g, int thread)
{
    (void)thread;
    const force_job *job = data;
    const ics_state *state = job->state;
    const ics_field *field = state->field;
    const int strand = state->symmetry.strand[g],
              direction = ics_conductor_of(&state->device, strand)->direction;
    job->virials[g] = 0;
    for (int station = 0; station < state->phases; station++) {
        const ics_site middle = field->stations->site(field, g, station, (ics_vector){0, 0}),
                       aside = field->stations->site(
                           field, g, station, (ics_vector){1e-3 * state->device.tapes[strand].width, 0});
        const double stretch = (aside.length - middle.length) / (1e-3 * state->device.tapes[strand].width);
        const ics_point arm = ics_add(middle.at, -1, job->origin);
        double *hoop = &job->hoops[(size_t)station * (size_t)state->symmetry.count + g];
        *hoop = 0;
        for (size_t i = field->first[g], at = (size_t)station * field->nodes + i; i < field->first[g + 1];
             i++, at++) {
            const double across = field->locate(field, i).x,
                         current = direction * field->area[i] * state->j[at];
            job->virials[g] += (middle.length + stretch * across) * current *
                               (ics_dot(arm, middle.n) * job->own.bpar[at] -
                                (ics_dot(arm, middle.t) + across) * job->own.bperp[at]);
            *hoop += ics_node_place(state, g, i).y * current *
                     ics_from_frame(state->device.tapes[strand].along,
                                    (ics_vector){state->bpar[at], state->bperp[at]})
                         .x;
        }
    }
}

/* On a racetrack's arcs, which are the second half of its stations. */
static double hoop_stress(const ics_state *state, const double *hoops)
{
    const ics_device *device = &state->device;
    double largest = NAN;
    for (int w = 0; w < device->winding_count; w++)
        for (int station = device->packs[w].straight > 0 ? state->phases / 2 : 0; station < state->phases;
             station++)
            largest = fmax(
                largest, ics_hoop_stress(state, w, hoops + (size_t)station * (size_t)state->symmetry.count));
    return largest;
}

/* A point that the device's symmetries leave in place. */
static ics_point origin_of(const ics_device *device)
{
    const ics_box box = ics_strands_box(device, 0, device->strands);
    ics_point origin = {device->space == ICS_RACETRACKS ? (box.low.x + box.high.x) / 2 : 0, 0, 0};
    for (int k = 0; k < 4 * device->winding_count && device->space == ICS_PATHS; k++)
        origin = ics_add(origin, 0.25 / device->winding_count,
                         ics_pack_frame(&device->packs[k / 4], k % 4 / 4.0).at);
    return origin;
}

ics_code ics_report_pack_forces(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    ics_arena *arena = &state->setting.work->arena;
    const size_t count = state->field->nodes * (size_t)state->phases, solved = (size_t)state->symmetry.count;
    const bool applies = c->field.magnitude != 0 || c->field.axial != 0 || c->field.coil_count;
    force_job job = {state,
                     {state->bpar, state->bperp, state->blong},
                     origin_of(&state->device),
                     ICS_NEW(arena, double, solved),
                     ICS_NEW(arena, double, solved *(size_t)state->phases)};
    if (applies)
        job.own = (ics_components){ICS_NEW(arena, double, count), ICS_NEW(arena, double, count),
                                   ICS_NEW(arena, double, count)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    if (applies)
        ICS_TRY(state->field->stations->apply(state->field, state->j, false, job.own));
    ics_parallel_for(state->setting.work->threads, solved, sum_strand, &job);
    result->energy = 0;
    for (int s = 0; s < state->device.strands; s++)
        result->energy += job.virials[state->symmetry.images[s].solved];
    result->inductance = state->total > 0 ? 2 * result->energy / (state->total * state->total) : NAN;
    if (state->device.space == ICS_RACETRACKS)
        result->hoop_stress = hoop_stress(state, job.hoops);
    return ICS_OK;
}

ics_code ics_report_in_space(const ics_state *state, ics_result *result)
{
    const ics_case *c = state->setting.c;
    const ics_site centre = centre_of(&state->device);
    ics_point b;
    ICS_TRY(field_at(state, &centre.at, 1, &b));
    result->b_centre = ics_dot(b, centre.l);
    if (c->probe_count)
        ICS_TRY(report_points(state, result));
    if (c->dsv > 0)
        ICS_TRY(report_homogeneity(state, centre, result));
    if (state->device.space == ICS_PATHS)
        ics_find_strains(&state->device, &result->bend_strain, &result->twist_strain);
    return ICS_OK;
}
