#include "solve/results/fields/face.h"

#include "base/numeric.h"
#include "solve/results/fields/depth.h"
#include "solve/results/fields/edge.h"

/* A stretch is searched in rounds, each round the best place of the one before. */
enum { ROUNDS = 3, STEPS = 6, PASSES = 4 };

/* Between two nodes a smooth field rises above them by less than this share of their difference. */
static const double SMOOTH_RISE = 0.5;

/* A stretch that has less than this share of a field at its ends and on its ridge does not reach it. */
static const double OUT_OF_REACH = 0.9;

/* The doubt is these shares of what was found between the nodes, and of the field that the peak of J adds
 * times the nodes' spacing over the width. They are calibrated on random designs
 * (scripts/benchmarks/settled.py). */
static const double DOUBT_OF_GAIN = 0.25, DOUBT_OF_EXCESS = 1.3;

typedef struct {
    const ics_state *state;
    const ics_placed_tape *tape;
    size_t g, phase;
    size_t nodes, layers; /* of a sheet, and of the strand */
    size_t first, past;   /* the nodes of a sheet that are outside the edges' zones */
} strand_view;

/* The whole thickness of a strand, at one place across it. */
typedef struct {
    double x;
    ics_point b;  /* Bpar halfway between the faces; Bperp and the field along, on the stronger face */
    double range; /* of Bpar, from face to face */
} column;

static double place_of(const strand_view *view, size_t i)
{
    const ics_field *field = view->state->field;
    return field->locate(field, field->first[view->g] + i).x;
}

static strand_view view_of(const ics_state *state, size_t g, size_t phase)
{
    const ics_field *field = state->field;
    const size_t nodes = ics_sheet_nodes(field);
    strand_view view = {state, &state->device.tapes[state->symmetry.strand[g]],          g, phase,
                        nodes, .layers = (field->first[g + 1] - field->first[g]) / nodes};
    const double zone_ends = ICS_EDGE_THICKNESSES * view.tape->thickness - view.tape->width / 2;
    while (view.first < nodes / 2 && place_of(&view, view.first) < zone_ends)
        view.first++;
    view.past = nodes - view.first;
    return view;
}

static column column_at(const strand_view *view, size_t i)
{
    const ics_state *state = view->state;
    const size_t node = state->field->first[view->g] + i, lowest = view->phase * state->field->nodes + node,
                 highest = lowest + (view->layers - 1) * view->nodes;
    const double x = place_of(view, i), half = view->tape->width / 2;
    /* Towards an edge a face has less than the Bpar of an endless sheet. */
    const double share = 1 - view->tape->thickness / (2 * ICS_PI) * (1 / (half + x) + 1 / (half - x)),
                 own = share * state->field->spread[node] / 2 *
                       ics_conductor_of(&state->device, state->symmetry.strand[view->g])->direction,
                 below = state->bpar[lowest] + own * state->j[lowest],
                 above = state->bpar[highest] - own * state->j[highest];
    const size_t stronger = fabs(below) > fabs(above) ? lowest : highest;
    return (column){x,
                    {(below + above) / 2, state->bperp[stronger], state->blong ? state->blong[stronger] : 0},
                    fabs(below - above)};
}

static double on_face(column at)
{
    return ics_length((ics_point){fabs(at.b.x) + at.range / 2, at.b.y, at.b.z});
}

/* A ridge of Jc lies at or near Bperp = 0, and may double the current of the nodes beside it. */
static double promise_between(column left, column right)
{
    const double one = on_face(left), other = on_face(right), larger_range = ics_max(left.range, right.range);
    const bool crosses_ridge = left.b.y * right.b.y <= 0;
    const double of_current = crosses_ridge ? larger_range / 2 : fabs(left.range - right.range) / 2;
    return ics_max(one, other) + SMOOTH_RISE * fabs(one - other) + of_current;
}

ics_face_survey ics_survey_faces(const ics_state *state, size_t g, size_t phase)
{
    const strand_view view = view_of(state, g, phase);
    ics_face_survey found = {0, 0};
    column before = {.x = 0};
    for (size_t i = view.first; i < view.past; i++) {
        const column here = column_at(&view, i);
        found.at_nodes = ics_max(found.at_nodes, on_face(here));
        if (i > view.first)
            found.promise = ics_max(found.promise, promise_between(before, here));
        before = here;
    }
    return found;
}

/* From one node to the next, with a third beside them to give the field's curvature. */
typedef struct {
    const ics_state *state;
    const ics_law *law;
    column columns[3];
    double range_per_jc[2]; /* at the first two */
} stretch;

static double mean_jc(const stretch *self, column at)
{
    double jc;
    ics_means_through_sheet(self->state, self->law, 1, &(ics_column){at.b, at.range}, &jc, NULL);
    return jc;
}

static double peak_at(const stretch *self, double along)
{
    const column *known = self->columns;
    double weights[3];
    column here = {.x = known[0].x + along * (known[1].x - known[0].x)};
    ics_lagrange(3, (double[]){known[0].x, known[1].x, known[2].x}, here.x, weights);
    for (int k = 0; k < 3; k++)
        here.b = ics_add(here.b, weights[k], known[k].b);
    here.range = known[0].range + along * (known[1].range - known[0].range);
    const double range_per_jc =
        self->range_per_jc[0] + along * (self->range_per_jc[1] - self->range_per_jc[0]);
    for (int pass = 0; pass < PASSES; pass++) {
        /* A wider range lowers Jc, so plain steps overshoot by turns. */
        const double wanted = range_per_jc * mean_jc(self, here);
        const bool has_settled = fabs(wanted - here.range) < 1e-3 * on_face(here);
        here.range += 0.7 * (wanted - here.range);
        if (has_settled)
            break;
    }
    return on_face(here);
}

static double search_stretch(const strand_view *view, size_t left, double beaten)
{
    const size_t third = left + 2 < view->past ? left + 2 : left - 1;
    stretch self = {view->state, ics_law_of(view->state, view->g),
                    .columns = {column_at(view, left), column_at(view, left + 1), column_at(view, third)}};
    for (int k = 0; k < 2; k++) {
        const column end = self.columns[k];
        self.range_per_jc[k] = end.range / mean_jc(&self, end);
    }
    double best = 0, best_place = 0.5, reach = 0.5;
    /* Far below what is already known, only a ridge could matter, and in an even law that is at Bperp = 0. */
    const double left_bperp = self.columns[0].b.y, right_bperp = self.columns[1].b.y;
    if (left_bperp * right_bperp < 0 && self.law->even) {
        const double on_ridge = peak_at(&self, left_bperp / (left_bperp - right_bperp));
        if (ics_max(on_ridge, ics_max(on_face(self.columns[0]), on_face(self.columns[1]))) <
            OUT_OF_REACH * beaten)
            return on_ridge;
    }
    for (int round = 0; round < ROUNDS; round++, reach *= 2.0 / STEPS) {
        const double middle = best_place;
        for (int step = 1; step < STEPS; step++) {
            const double along = middle + reach * (2.0 * step / STEPS - 1), peak = peak_at(&self, along);
            if (peak > best) {
                best = peak;
                best_place = along;
            }
        }
    }
    return best;
}

double ics_face_peak(const ics_state *state, size_t g, size_t phase, double beaten)
{
    const strand_view view = view_of(state, g, phase);
    double best = ics_max(beaten, ics_survey_faces(state, g, phase).at_nodes);
    for (size_t i = view.first; i + 1 < view.past && view.past - view.first > 2; i++)
        if (promise_between(column_at(&view, i), column_at(&view, i + 1)) > 1.001 * best)
            best = ics_max(best, search_stretch(&view, i, best));
    return best;
}

double ics_face_doubt(const ics_state *state, size_t g, size_t phase, double peak)
{
    const strand_view view = view_of(state, g, phase);
    column best = {.range = 0};
    double spacing = 0, mean_range = 0;
    for (size_t i = view.first; i < view.past; i++) {
        const column here = column_at(&view, i);
        const double share = state->field->area[state->field->first[g] + i] * (double)view.layers /
                             (view.tape->width * view.tape->thickness);
        mean_range += share * here.range;
        if (on_face(here) > on_face(best)) {
            best = here;
            spacing = share;
        }
    }
    const double gain = peak - on_face(best), excess = ics_max(0, (best.range - mean_range) / 2 + gain);
    const double sharpness = mean_range > 0 ? best.range / mean_range : 0;
    return DOUBT_OF_GAIN * gain + DOUBT_OF_EXCESS * spacing * sharpness * sharpness * excess;
}
