#include "solve/results/line_energy.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* A tape's current is lumped at Gauss points, with its moments kept: many where it meets a near tape's
 * potential, and few for a tape that is more than FAR_WIDTHS away. A near source is a row of uniform strips.
 */
enum { NEAR_POINTS = 12, FAR_POINTS = 3, STRIPS = 24, FAR_WIDTHS = 3 };

typedef struct {
    double near[NEAR_POINTS], far[FAR_POINTS];
    double strips[STRIPS];
} profile;

typedef struct {
    const ics_state *state;
    double near_nodes[NEAR_POINTS], far_nodes[FAR_POINTS], edges[STRIPS + 1];
    profile *profiles; /* of each solved strand */
    double *sums;      /* likewise */
} energy_job;

/* Each node's current is spread over the stretch of the tape that its area stands for. */
static void measure_profile(void *data, size_t g, int thread)
{
    (void)thread;
    const energy_job *job = data;
    const ics_field *field = job->state->field;
    const ics_placed_tape *tape = &job->state->device.tapes[job->state->symmetry.strand[g]];
    profile *made = &job->profiles[g];
    size_t count = 1; /* of one layer */
    while (field->first[g] + count < field->first[g + 1] &&
           field->locate(field, field->first[g] + count).x >
               field->locate(field, field->first[g] + count - 1).x)
        count++;
    double layer_area = 0, from = -1, basis[NEAR_POINTS];
    for (size_t i = 0; i < count; i++)
        layer_area += field->area[field->first[g] + i];
    for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
        const double current = field->area[i] * job->state->j[i],
                     position = 2 * field->locate(field, i).x / tape->width;
        ics_lagrange(NEAR_POINTS, job->near_nodes, position, basis);
        for (int k = 0; k < NEAR_POINTS; k++)
            made->near[k] += current * basis[k];
        ics_lagrange(FAR_POINTS, job->far_nodes, position, basis);
        for (int k = 0; k < FAR_POINTS; k++)
            made->far[k] += current * basis[k];
        from = (i - field->first[g]) % count ? from : -1;
        const double to = from + 2 * field->area[i] / layer_area;
        for (int k = 0; k < STRIPS; k++)
            made->strips[k] += current *
                               ics_max(0, ics_min(to, job->edges[k + 1]) - ics_max(from, job->edges[k])) /
                               (to - from);
        from = to;
    }
}

static ics_vector point_on(const ics_state *state, int strand, double position)
{
    const ics_placed_tape *tape = &state->device.tapes[strand];
    return ics_on_tape(tape,
                       (state->symmetry.images[strand].reversed ? -position : position) * tape->width / 2, 0);
}

/* The integral of ln hypot(u, v) over u. */
static double log_integral(double u, double v)
{
    return u == 0 ? 0 : u * log(u * u + v * v) / 2 - u + v * atan2(u, v);
}

static double near_pair(const energy_job *job, const profile *own, int target, int source)
{
    const ics_placed_tape *tape = &job->state->device.tapes[source];
    const ics_image image = job->state->symmetry.images[source];
    double sum = 0;
    for (int k = 0; k < NEAR_POINTS; k++) {
        const ics_vector offset = ics_minus(point_on(job->state, target, job->near_nodes[k]), tape->centre);
        /* Two points of one slab are a third of its thickness apart, on average. */
        const double u = (image.reversed ? -1 : 1) * ics_along(tape->along, offset),
                     v = target == source ? tape->thickness / 3 : fabs(ics_across(tape->along, offset));
        double before = log_integral(-tape->width / 2 - u, v);
        for (int i = 0; i < STRIPS; i++) {
            const double after = log_integral(job->edges[i + 1] * tape->width / 2 - u, v);
            sum += own->near[k] * job->profiles[image.solved].strips[i] * (after - before) /
                   ((job->edges[i + 1] - job->edges[i]) * tape->width / 2);
            before = after;
        }
    }
    return sum;
}

static double far_pair(const energy_job *job, const profile *own, int target, int source)
{
    const profile *theirs = &job->profiles[job->state->symmetry.images[source].solved];
    double sum = 0;
    for (int k = 0; k < FAR_POINTS * FAR_POINTS; k++) {
        const ics_vector offset = ics_minus(point_on(job->state, target, job->far_nodes[k / FAR_POINTS]),
                                            point_on(job->state, source, job->far_nodes[k % FAR_POINTS]));
        sum += own->far[k / FAR_POINTS] * theirs->far[k % FAR_POINTS] * log(ics_along(offset, offset)) / 2;
    }
    return sum;
}

static void sum_at_strand(void *data, size_t g, int thread)
{
    (void)thread;
    const energy_job *job = data;
    const ics_device *device = &job->state->device;
    const int target = job->state->symmetry.strand[g];
    for (int source = 0; source < device->strands && !ics_should_stop(job->state->setting.work); source++) {
        const ics_vector offset = ics_minus(device->tapes[target].centre, device->tapes[source].centre);
        const double reach = FAR_WIDTHS * ics_max(device->tapes[target].width, device->tapes[source].width);
        job->sums[g] +=
            ics_conductor_of(device, target)->direction * ics_conductor_of(device, source)->direction *
            (ics_along(offset, offset) > reach * reach ? far_pair : near_pair)(job, &job->profiles[g], target,
                                                                               source);
    }
}

ics_code ics_line_energy(const ics_state *state, double *energy)
{
    ics_work *work = state->setting.work;
    const size_t solved = (size_t)state->symmetry.count;
    *energy = NAN;
    if (state->device.strands > ICS_MAX_SHAPES)
        return ICS_OK;
    energy_job job = {.state = state,
                      .profiles = ICS_ZEROED(&work->arena, profile, solved),
                      .sums = ICS_ZEROED(&work->arena, double, solved)};
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    double weights[NEAR_POINTS];
    ics_gauss_rule(NEAR_POINTS, job.near_nodes, weights);
    ics_gauss_rule(FAR_POINTS, job.far_nodes, weights);
    for (int k = 0; k <= STRIPS; k++)
        job.edges[k] = -cos(ICS_PI * k / STRIPS);
    ics_parallel_for(work->threads, solved, measure_profile, &job);
    ics_parallel_for(work->threads, solved, sum_at_strand, &job);
    *energy = 0;
    for (int s = 0; s < state->device.strands; s++)
        *energy -= ICS_MU0_OVER_2PI / 2 * job.sums[state->symmetry.images[s].solved];
    return ics_should_stop(work) ? ICS_INTERRUPTED : ICS_OK;
}
