#include "solve/results/detail_surface.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/corc/period.h"

/* Many strands get fewer steps each, which bounds the file. A coil's tape is straight across, and one that is
 * wrapped on a core is not. */
enum { ALL_STEPS = 600000, FEWEST_STEPS = 16, MOST_STEPS = 256, FLAT_ACROSS = 2, WRAPPED_ACROSS = 13 };
static const double PITCHES_SHOWN = 3;

typedef struct {
    const ics_state *state;
    ics_detail_surface *surface;
    double *p, *b;     /* of each solved strand at each station */
    double low, up;    /* a cable is drawn from z = low to low + up */
    ics_helix *layers; /* as they are drawn */
} tracer;

static double field_size(const ics_state *state, size_t at)
{
    return ics_length((ics_point){state->bpar[at], state->bperp[at], state->blong[at]});
}

static double local_p(const ics_state *state, size_t station, size_t g)
{
    return state->currents[state->device.strand[state->symmetry.strand[g]].circuit] /
           state->capacity[station * (size_t)state->symmetry.count + g];
}

static void measure_stations(void *data, size_t g, int thread)
{
    (void)thread;
    const tracer *self = data;
    const ics_state *state = self->state;
    const ics_field *field = state->field;
    for (size_t station = 0, at = g; station < (size_t)state->phases;
         station++, at += (size_t)state->symmetry.count) {
        double area = 0, moment = 0;
        for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
            area += field->area[i];
            moment += field->area[i] * field_size(state, station * field->nodes + i);
        }
        self->p[at] = local_p(state, station, g);
        self->b[at] = moment / area;
    }
}

static int layer_of(const ics_device *device, int strand)
{
    int k = 0;
    while (strand >= device->helices[k].first_strand + device->helices[k].tapes)
        k++;
    return k;
}

/* The length of a strand over which its stations repeat. */
static double period_of(const ics_state *state, int strand)
{
    if (state->device.packs)
        return state->device.strand[strand].length;
    const size_t second = (size_t)state->symmetry.count + (size_t)state->symmetry.images[strand].solved;
    return state->phases > 1 ? state->phases * state->field->stations->positions[second] : 1;
}

/* Where the solved strand is as this one is at `position`. */
static double solved_position(const ics_state *state, int strand, double position)
{
    const double period = period_of(state, strand);
    if (state->device.space == ICS_RACETRACKS)
        return fabs(remainder(position, period / 2));
    const bool backwards = state->device.space == ICS_PATHS && state->symmetry.images[strand].reversed;
    return backwards ? period - position : fmod(position, period);
}

/* Linearly between the stations. Past the last of a racetrack's comes its own mirror image. */
static void interpolate(const tracer *self, int strand, double position, size_t at)
{
    const ics_state *state = self->state;
    const size_t g = (size_t)state->symmetry.images[strand].solved, solved = (size_t)state->symmetry.count,
                 count = (size_t)state->phases;
    const double *positions = state->field->stations->positions + g, period = period_of(state, strand),
                 wanted = solved_position(state, strand, position);
    size_t next = 0;
    for (size_t end = count; next < end;) {
        const size_t middle = (next + end) / 2;
        if (positions[middle * solved] <= wanted)
            next = middle + 1;
        else
            end = middle;
    }
    const size_t a = (next + count - 1) % count * solved, b = next % count * solved;
    const double from = positions[a] - (next == 0 ? period : 0),
                 to = positions[b] + (next == count ? period : 0);
    double share = (wanted - from) / (to - from);
    if (state->device.space == ICS_RACETRACKS && next % count == 0)
        share = next == 0;
    float *const *along = self->surface->along;
    along[ICS_ALONG_POSITION][at] = (float)position;
    along[ICS_ALONG_P][at] = (float)((1 - share) * self->p[a + g] + share * self->p[b + g]);
    along[ICS_ALONG_B][at] = (float)((1 - share) * self->b[a + g] + share * self->b[b + g]);
}

static void set_vertex(const ics_detail_surface *surface, size_t at, ics_point place)
{
    surface->vertices[0][at] = (float)place.x;
    surface->vertices[1][at] = (float)place.y;
    surface->vertices[2][at] = (float)place.z;
}

static void trace_helix(void *data, size_t strand, int thread)
{
    (void)thread;
    const tracer *self = data;
    const ics_detail_surface *surface = self->surface;
    const ics_helix *layer = &self->layers[layer_of(&self->state->device, (int)strand)];
    const double width = self->state->device.tapes[strand].width;
    for (size_t k = 0, at = strand * surface->steps; k < surface->steps; k++, at++) {
        const double z = self->low + self->up * (double)k / (double)(surface->steps - 1);
        for (size_t i = 0; i < WRAPPED_ACROSS; i++)
            set_vertex(surface, at * WRAPPED_ACROSS + i,
                       ics_on_helix(layer, (int)strand - layer->first_strand, z,
                                    width * ((double)i / (WRAPPED_ACROSS - 1) - 0.5)));
        interpolate(self, (int)strand, z / ics_lay(layer).y, at);
    }
}

static void trace_loop(void *data, size_t strand, int thread)
{
    (void)thread;
    const tracer *self = data;
    const ics_detail_surface *surface = self->surface;
    const ics_device *device = &self->state->device;
    const ics_pack *pack = &device->packs[ics_place_of(device, (int)strand).winding];
    const ics_placed_tape *tape = &device->tapes[strand];
    const size_t first = strand * surface->steps, last = surface->steps - 1;
    double run[MOST_STEPS + 1] = {0};
    for (size_t k = 0; k <= last; k++) {
        const ics_frame frame = ics_pack_frame(pack, (double)k / (double)last),
                        before = ics_pack_frame(pack, ((double)k - 0.5) / (double)last);
        for (size_t i = 0; i < FLAT_ACROSS; i++)
            set_vertex(surface, (first + k) * FLAT_ACROSS + i,
                       ics_in_frame(&frame, ics_on_tape(tape, tape->width * ((double)i - 0.5), 0)));
        run[k] = k ? run[k - 1] + ics_length(ics_velocity(&before, tape->centre)) : 0;
    }
    for (size_t k = 0; k <= last; k++)
        interpolate(self, (int)strand, device->strand[strand].length * run[k] / run[last], first + k);
}

static void cut_section(const ics_state *state, size_t g, ics_detail_surface *surface)
{
    const ics_field *field = state->field;
    const size_t station = ics_weakest_phase(state, g);
    surface->limit = field->stations->site(field, g, (int)station, (ics_vector){0, 0}).at;
    surface->limit_p = local_p(state, station, g);
    for (size_t i = 0; i < surface->points; i++) {
        const size_t node = field->first[g] + i, at = station * field->nodes + node;
        const double values[ICS_SECTIONS] = {field->locate(field, node).x,
                                             field->area[node],
                                             state->j[at],
                                             state->amplitude[g] * state->jc[at],
                                             state->bpar[at],
                                             state->bperp[at],
                                             state->blong[at],
                                             field_size(state, at)};
        for (int k = 0; k < ICS_SECTIONS; k++)
            surface->section[k][i] = values[k];
    }
}

/* Over the rounded period a layer drifts against a field across the cable. It is drawn with its true pitch,
 * but turned to meet that field as it was solved at the limiting place. */
static ics_code frame_cable(tracer *self, int limit_strand)
{
    const ics_setting *setting = &self->state->setting;
    const ics_device *device = &self->state->device;
    const double z = self->surface->limit.z;
    ics_period period;
    ICS_TRY(ics_find_period(setting, &period));
    self->layers = ICS_NEW(&setting->work->arena, ics_helix, device->helix_count);
    if (!self->layers)
        return ICS_OUT_OF_MEMORY;
    for (int k = 0; k < device->helix_count; k++) {
        self->layers[k] = device->helices[k];
        if (setting->c->field.magnitude != 0)
            self->layers[k].offset +=
                2 * ICS_PI * z * (period.turns[k] / period.length - 1 / device->helices[k].pitch);
    }
    const ics_helix *layer = &self->layers[layer_of(device, limit_strand)];
    self->surface->limit = ics_on_helix(layer, limit_strand - layer->first_strand, z, 0);
    /* A nearly straight layer would make the picture a line. */
    self->up = PITCHES_SHOWN * ics_min(fabs(layer->pitch), 20 * layer->radius);
    self->low = ics_max(0, z - self->up / 2);
    return ICS_OK;
}

ics_code ics_describe_surface(const ics_state *state, int limit_strand, ics_detail_surface *surface)
{
    const ics_device *device = &state->device;
    ics_work *work = state->setting.work;
    const size_t strands = (size_t)device->strands, solved = (size_t)state->symmetry.count,
                 g = (size_t)state->symmetry.images[limit_strand].solved,
                 across = device->packs ? FLAT_ACROSS : WRAPPED_ACROSS;
    /* A multiple of eight has a step at each end of a racetrack's arcs. */
    const size_t fair = ics_min_size(MOST_STEPS, ALL_STEPS / strands * FLAT_ACROSS / across / 8 * 8);
    *surface = (ics_detail_surface){(fair < FEWEST_STEPS ? FEWEST_STEPS : fair) + 1, across,
                                    .points = state->field->first[g + 1] - state->field->first[g]};
    const size_t steps = strands * surface->steps, stations = solved * (size_t)state->phases;
    for (int k = 0; k < 3; k++)
        surface->vertices[k] = ICS_NEW(&work->arena, float, across *steps);
    for (int k = 0; k < ICS_ALONGS; k++)
        surface->along[k] = ICS_NEW(&work->arena, float, steps);
    for (int k = 0; k < ICS_SECTIONS; k++)
        surface->section[k] = ICS_NEW(&work->arena, double, surface->points);
    tracer self = {state, surface, ICS_NEW(&work->arena, double, stations),
                   .b = ICS_NEW(&work->arena, double, stations)};
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    cut_section(state, g, surface);
    if (!device->packs)
        ICS_TRY(frame_cable(&self, limit_strand));
    ics_parallel_for(work->threads, solved, measure_stations, &self);
    ics_parallel_for(work->threads, strands, device->packs ? trace_loop : trace_helix, &self);
    return ICS_OK;
}
