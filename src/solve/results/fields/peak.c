#include "solve/results/fields/peak.h"

#include "solve/results/fields/between.h"
#include "solve/results/fields/depth.h"
#include "solve/results/fields/edge.h"
#include "solve/results/fields/face.h"

/* Faces and edges are searched in the order of what they promise, while that beats the best so far. */
enum { MOST_SEARCHED = 8 };

/* Solving an edge again raises its field by less than this, in mu0 / 2 pi times its current per width. */
static const double MOST_GAIN = 0.25;

/* The search moves on to the next phase if the field there is higher by this share. */
static const double WORTH_A_STEP = 1e-4;

/* Edges are alike if their fields and currents differ by less than this share. */
static const double ALIKE = 0.25;

/* A strand's faces, or one of its edges, in one phase. */
typedef struct {
    ics_edge place;
    bool is_edge;
    double b; /* what it promises, or has been found to reach; in tesla */
} site;

static double blong_squared(const ics_state *state, size_t at)
{
    return state->blong ? state->blong[at] * state->blong[at] : 0;
}

/* A solved strand in one phase carries its current's share of its capacity, times Jc. */
typedef struct {
    const ics_state *state;
    size_t phase;
} loading;

static double j_in(const void *data, size_t g, ics_vector b, double range)
{
    const loading *self = data;
    const ics_state *state = self->state;
    const double current = state->currents[state->device.strand[state->symmetry.strand[g]].circuit],
                 capacity = state->capacity[self->phase * (size_t)state->symmetry.count + g];
    double jc;
    ics_means_through_sheet(state, ics_law_of(state, g), 1, &(ics_column){{b.x, b.y, 0}, range}, &jc, NULL);
    return current / capacity * state->amplitude[g] * jc;
}

static ics_code peak_of_elements(const ics_state *state, double *peak)
{
    const ics_field *field = state->field;
    double squared = 0;
    for (size_t at = 0; !field->peak && at < field->nodes * (size_t)state->phases; at++)
        squared = ics_max(squared, state->bpar[at] * state->bpar[at] + state->bperp[at] * state->bperp[at]);
    for (size_t at = 0; field->peak && at < field->nodes * (size_t)state->phases; at += field->nodes) {
        double in_phase;
        const ics_response response = {j_in, &(loading){state, at / field->nodes}};
        ICS_TRY(field->peak(field, state->j + at, state->bpar + at, state->bperp + at, response, &in_phase));
        squared = ics_max(squared, in_phase);
    }
    *peak = sqrt(squared);
    return ICS_OK;
}

/* Places on a thin slab of even J: from the middle of its edge, round a corner, and along a face. Each has
 * what it gains in Bpar and loses in Bperp, in mu0 / 2 pi times the current per width. */
static const ics_vector round_corner[] = {{0, 0},     {0.79, 0.13}, {1.57, 0.69},
                                          {2.3, 1.1}, {2.7, 1.85},  {3, 3.1}};

/* More than the field in an edge's zone is likely to reach. */
static double promise_of(const ics_state *state, ics_edge edge)
{
    const ics_field *field = state->field;
    const size_t nodes = ics_sheet_nodes(field), before = edge.phase * field->nodes;
    const int direction = ics_conductor_of(&state->device, state->symmetry.strand[edge.g])->direction,
              own_sign = edge.side ? direction : -direction;
    double squared = 0, of_strand = 0;
    for (size_t first = field->first[edge.g]; first < field->first[edge.g + 1]; first += nodes) {
        const size_t end = first + (edge.side ? nodes - 1 : 0);
        const double unit = field->spread[end] * state->j[before + end] / (2 * ICS_PI);
        const ics_vector middle = state->edges[(before + first) / nodes * 2 + (size_t)edge.side];
        for (int k = 0; k < ICS_COUNT(round_corner); k++) {
            const ics_vector b = {fabs(middle.x) + unit * round_corner[k].x,
                                  middle.y - own_sign * unit * round_corner[k].y};
            squared = ics_max(squared, ics_along(b, b) + blong_squared(state, before + end));
        }
        of_strand += unit;
    }
    return sqrt(squared) + MOST_GAIN * of_strand;
}

/* Keeps the list in falling order. */
static void consider(site *list, site next)
{
    for (int k = 0; k < MOST_SEARCHED; k++)
        if (next.b > list[k].b) {
            const site displaced = list[k];
            list[k] = next;
            next = displaced;
        }
}

/* A bound on what a strand's faces promise that is far cheaper than their survey. */
static double bound_on_faces(const ics_state *state, size_t g, size_t phase)
{
    const ics_field *field = state->field;
    double squared = 0, range = 0;
    for (size_t node = field->first[g], at = phase * field->nodes + node; node < field->first[g + 1];
         node++, at++) {
        squared = ics_max(squared, state->bpar[at] * state->bpar[at] + state->bperp[at] * state->bperp[at] +
                                       blong_squared(state, at));
        range = ics_max(range, state->j[at]);
    }
    range *= ICS_MU0 * state->device.tapes[state->symmetry.strand[g]].thickness;
    return 1.05 * sqrt(squared) + range;
}

static void keep_higher(site *kept, site next)
{
    if (next.b > kept->b)
        *kept = next;
}

/* Lists the faces and the edges that promise most, each in its best phase. Returns the faces with the highest
 * field at a node. */
static site survey(const ics_state *state, site *faces, site *edges)
{
    site best = {.b = 0};
    for (size_t g = 0; g < (size_t)state->symmetry.count; g++) {
        site of_faces = {.b = 0}, of_edges[2] = {{.b = 0}, {.b = 0}};
        for (size_t phase = 0; phase < (size_t)state->phases; phase++) {
            for (int side = 0; side < 2; side++) {
                const ics_edge edge = {g, phase, side};
                keep_higher(&of_edges[side], (site){edge, true, promise_of(state, edge)});
            }
            if (bound_on_faces(state, g, phase) < best.b)
                continue;
            const ics_face_survey found = ics_survey_faces(state, g, phase);
            keep_higher(&of_faces, (site){{g, phase, 0}, false, found.promise});
            keep_higher(&best, (site){{g, phase, 0}, false, found.at_nodes});
        }
        consider(faces, of_faces);
        consider(edges, of_edges[0]);
        consider(edges, of_edges[1]);
    }
    return best;
}

static ics_code search(const ics_state *state, double beaten, site *at)
{
    if (at->is_edge)
        return ics_edge_peak(state, at->place, &at->b);
    at->b = ics_face_peak(state, at->place.g, at->place.phase, beaten);
    return ICS_OK;
}

static ics_point state_of_edge(const ics_state *state, ics_edge edge)
{
    const ics_field *field = state->field;
    const size_t nodes = ics_sheet_nodes(field), first = edge.phase * field->nodes + field->first[edge.g];
    const ics_vector b = state->edges[first / nodes * 2 + (size_t)edge.side];
    const double thickness = state->device.tapes[state->symmetry.strand[edge.g]].thickness;
    return (ics_point){fabs(b.x), fabs(b.y),
                       ICS_MU0 * thickness * state->j[first + (edge.side ? nodes - 1 : 0)]};
}

/* A search adds about as much to each of two such sites, so the one that promises less need not be searched.
 */
static bool are_alike(const ics_state *state, site one, site other)
{
    const ics_placed_tape *tapes = state->device.tapes;
    const int *strands = state->symmetry.strand;
    if (one.place.g == other.place.g && one.place.phase == other.place.phase && !one.is_edge)
        return true;
    if (!one.is_edge || tapes[strands[one.place.g]].width != tapes[strands[other.place.g]].width)
        return false;
    /* The promise of a strand of several layers is too rough to rank by. */
    if (state->field->first[1] > ics_sheet_nodes(state->field))
        return false;
    const ics_point first = state_of_edge(state, one.place), second = state_of_edge(state, other.place);
    return ics_length(ics_add(first, -1, second)) < ALIKE * ics_length(first);
}

/* `searched` is a site that has been already, or NULL. */
static ics_code search_list(const ics_state *state, site *list, const site *searched, site *best)
{
    for (site *each = list; each < list + MOST_SEARCHED && each->b > best->b; each++) {
        if (searched && are_alike(state, *searched, *each))
            continue;
        ICS_TRY(search(state, best->b, each));
        if (each->b > best->b)
            *best = *each;
        searched = each->is_edge ? each : searched;
    }
    return ICS_OK;
}

/* Climbs along the phases from a site, and then takes the top of the parabola through the highest three. */
static ics_code peak_between_phases(const ics_state *state, site best, ics_result *result)
{
    for (;;) {
        site beside[2] = {best, best};
        for (int k = 0; k < 2; k++) {
            beside[k].place.phase = ics_phase_beside(state, best.place.phase, 2 * k - 1);
            ICS_TRY(search(state, 0, &beside[k]));
        }
        const double peaks[3] = {beside[0].b, best.b, beside[1].b};
        keep_higher(&beside[0], beside[1]);
        if (!(beside[0].b > (1 + WORTH_A_STEP) * best.b)) {
            result->b_max = ics_parabola_at(peaks, ics_parabola_top(peaks, 1));
            result->peak.doubt += ics_parabola_doubt(state, peaks);
            return ICS_OK;
        }
        best = beside[0];
    }
}

ics_code ics_report_peak_field(const ics_state *state, ics_result *result)
{
    result->peak.doubt = 0;
    if (!state->field->spread)
        return peak_of_elements(state, &result->b_max);
    if (result->peak.at_edge && result->peak.level > state->field->level && state->phases == 1)
        return ics_edge_peak(state, (ics_edge){(size_t)result->peak.g, 0, result->peak.side}, &result->b_max);
    site faces[MOST_SEARCHED] = {{.b = 0}}, edges[MOST_SEARCHED] = {{.b = 0}};
    site at_nodes = survey(state, faces, edges), best = at_nodes;
    ICS_TRY(search_list(state, edges, NULL, &best));
    /* Those faces need not be among the ones that promise most. */
    if (!best.is_edge)
        ICS_TRY(search(state, 0, &best));
    ICS_TRY(search_list(state, faces, best.is_edge ? NULL : &at_nodes, &best));
    result->b_max = best.b;
    result->peak.level = state->field->level;
    result->peak.at_edge = best.is_edge;
    result->peak.g = (int)best.place.g;
    result->peak.side = best.place.side;
    if (!best.is_edge)
        result->peak.doubt = ics_face_doubt(state, best.place.g, best.place.phase, best.b);
    return state->phases > 1 ? peak_between_phases(state, best, result) : ICS_OK;
}
