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
    double *hoops; /* of each station of each solved strand: its radius times its outward force per length */
} hoop_job;

static void sum_hoops(void *data, size_t g, int thread)
{
    (void)thread;
    const hoop_job *job = data;
    const ics_state *state = job->state;
    const ics_field *field = state->field;
    const int strand = state->symmetry.strand[g],
              direction = ics_conductor_of(&state->device, strand)->direction;
    const ics_vector along = state->device.tapes[strand].along;
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const double arm = direction * field->area[i] * ics_node_place(state, g, i).y;
        for (size_t station = 0, at = i; station < (size_t)state->phases; station++, at += field->nodes) {
            const double axial = ics_from_frame(along, (ics_vector){state->bpar[at], state->bperp[at]}).x;
            job->hoops[station * (size_t)state->symmetry.count + g] += arm * state->j[at] * axial;
        }
    }
}

/* On a racetrack's arcs, which are the second half of its stations. */
ics_code ics_report_arc_stress(const ics_state *state, ics_result *result)
{
    const ics_device *device = &state->device;
    const size_t solved = (size_t)state->symmetry.count;
    hoop_job job = {state, ICS_ZEROED(&state->setting.work->arena, double, solved *(size_t)state->phases)};
    if (!job.hoops)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(state->setting.work->threads, solved, sum_hoops, &job);
    result->hoop_stress = NAN;
    for (int w = 0; w < device->winding_count; w++) {
        const int first_on_arc = device->packs[w].straight > 0 ? state->phases / 2 : 0;
        for (int station = first_on_arc; station < state->phases; station++)
            result->hoop_stress =
                fmax(result->hoop_stress, ics_hoop_stress(state, w, job.hoops + (size_t)station * solved));
    }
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
