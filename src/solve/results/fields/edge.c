#include "solve/results/fields/edge.h"

#include "base/numeric.h"
#include "field/sheets/panels.h"
#include "field/sheets/slab.h"
#include "solve/results/fields/depth.h"

/* Everything here is seen with the edge at x = 0 and the tape at x > 0. Nodes are counted from the edge. */

/* The field of everything else is sampled at the edge and at up to seven nodes. */
enum { SAMPLES = 8 };

/* The end panel is halved towards the edge at most this often, and then solved in so many passes. */
enum { MOST_HALVINGS = 24, PASSES = 3 };

/* Steps through the thickness, on the edge's own face. */
enum { EDGE_STEPS = 8 };

/* A start on the broad face whose B^2 is below this share of the best is on a lower hill. */
static const double WORTH_CLIMBING = 0.92;

typedef struct {
    const ics_state *state;
    ics_edge edge;
    const ics_placed_tape *tape;
    size_t nodes, layers; /* of a sheet, and of the strand */
    double direction;     /* of its current */
    double mirror;        /* -1 where this view reverses t, and so Bperp */
    double blong;
    double *panel_edges; /* from -1 to 1 */

    size_t sample_count, sampled[SAMPLES]; /* the nodes; the first stands for the edge */
    double places[SAMPLES];
    ics_vector outer[2][SAMPLES]; /* the field of everything else, in the lowest and the highest layer */

    ics_slab slab;
    size_t fine_cells; /* the first ones, which stand for the end panel */
} zone;

static size_t node_of(const zone *self, size_t layer, size_t i)
{
    const ics_field *field = self->state->field;
    return field->first[self->edge.g] + layer * self->nodes + (self->edge.side ? self->nodes - 1 - i : i);
}

static size_t in_phase(const zone *self, size_t node)
{
    return self->edge.phase * self->state->field->nodes + node;
}

static double place_of(const zone *self, size_t i)
{
    const ics_field *field = self->state->field;
    return self->tape->width / 2 + field->locate(field, field->first[self->edge.g] + i).x;
}

static double j_at(const zone *self, size_t layer, size_t i)
{
    return self->direction * self->state->j[in_phase(self, node_of(self, layer, i))];
}

static void choose_samples(zone *self)
{
    const double reach = ics_min(self->tape->width / 2, ICS_EDGE_THICKNESSES * self->tape->thickness);
    size_t within = 3;
    while (within < self->nodes && place_of(self, within - 1) < reach)
        within++;
    const size_t count = ics_min_size(within, SAMPLES - 1);
    self->sample_count = count + 1;
    for (size_t k = 1; k <= count; k++) {
        self->sampled[k] = k * within / count - 1;
        self->places[k] = place_of(self, self->sampled[k]);
    }
}

static ics_vector whole_field(const zone *self, size_t layer, size_t sample)
{
    const ics_state *state = self->state;
    const size_t at = in_phase(self, node_of(self, layer, self->sampled[sample]));
    const ics_vector b = sample ? (ics_vector){state->bpar[at], state->bperp[at]}
                                : state->edges[at / self->nodes * 2 + (size_t)self->edge.side];
    return (ics_vector){b.x, self->mirror * b.y};
}

/* Takes the strand's own sheets, just as the solver summed them, from the field at one layer's samples. */
static void find_outer_field(const zone *self, size_t layer, float *block, ics_vector *outer)
{
    const double half = self->tape->width / 2, step = self->tape->thickness / (double)self->layers;
    for (size_t k = 0; k < self->sample_count; k++)
        outer[k] = whole_field(self, layer, k);
    for (size_t source = 0; source < self->layers; source++) {
        double x[SAMPLES], y[SAMPLES];
        for (size_t k = 0; k < SAMPLES; k++) {
            const bool is_edge = k == 0 || k >= self->sample_count;
            const double own_height = is_edge ? 0 : ics_own_height(step);
            x[k] = (is_edge ? ics_edge_inset(step) : self->places[k]) - half;
            y[k] = source == layer ? own_height : ((double)layer - (double)source) * step;
        }
        const ics_sheet_view view = {{x, y, SAMPLES},  self->panel_edges,     self->nodes / 3, half,
                                     .turn_cosine = 1, .own = source == layer};
        self->state->kernels->sheet_block(&view, block);
        for (size_t i = 0; i < self->nodes; i++) {
            const double per_width = j_at(self, source, i) * step;
            for (size_t k = 0; k < SAMPLES; k++) {
                outer[k].x -= per_width * block[2 * SAMPLES * i + k];
                outer[k].y -= per_width * block[2 * SAMPLES * i + SAMPLES + k];
            }
        }
    }
}

/* It is taken as linear between the samples, and through the thickness. */
static ics_vector outer_at(const zone *self, ics_vector place)
{
    size_t k = 1;
    while (k + 1 < self->sample_count && self->places[k] < place.x)
        k++;
    const double along = (place.x - self->places[k - 1]) / (self->places[k] - self->places[k - 1]),
                 between_layers = self->tape->thickness * (1 - 1 / (double)self->layers),
                 up = self->layers > 1 ? 0.5 + place.y / between_layers : 0;
    ics_vector b = {0, 0};
    for (int corner = 0; corner < 4; corner++) {
        const double weight = (corner & 1 ? along : 1 - along) * (corner & 2 ? up : 1 - up);
        const ics_vector sample = self->outer[corner / 2][k - 1 + (size_t)corner % 2];
        b = (ics_vector){b.x + weight * sample.x, b.y + weight * sample.y};
    }
    return b;
}

/* An end panel that is short beside the thickness already follows the cusp. */
static size_t count_fine_cells(const zone *self, double end_panel)
{
    const double halvings = ceil(log2(2 * end_panel / self->tape->thickness));
    return halvings < 3 ? 0 : 1 + (size_t)ics_min(halvings, MOST_HALVINGS);
}

/* Beyond the fine cells, each node is a cell of its own area. The fine ones start with the first node's J. */
static bool lay_cells(zone *self, ics_arena *arena)
{
    const ics_field *field = self->state->field;
    const double end_panel = (1 + self->panel_edges[1]) * self->tape->width / 2,
                 step = self->tape->thickness / (double)self->layers;
    const size_t fine = self->fine_cells = count_fine_cells(self, end_panel), replaced = fine ? 3 : 0,
                 cells = fine + self->nodes - replaced;
    if (!ics_slab_init(&self->slab, cells, self->layers, self->tape->thickness, arena))
        return false;
    double *borders = self->slab.borders;
    borders[0] = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        const size_t i = cell < fine ? 0 : cell - fine + replaced;
        borders[cell + 1] = cell < fine ? ldexp(end_panel, (int)(cell + 1) - (int)fine)
                                        : borders[cell] + field->area[node_of(self, 0, i)] / step;
        for (size_t layer = 0; layer < self->layers; layer++)
            self->slab.j[layer * cells + cell] = j_at(self, layer, i);
    }
    return true;
}

/* Where a fine cell has the field of a smooth current. */
static double middle_of(const zone *self, size_t cell)
{
    const double *borders = self->slab.borders;
    return cell ? sqrt(borders[cell] * borders[cell + 1]) : borders[1] / 2;
}

/* Where the tape has a current per width. */
static ics_column column_of(const zone *self, ics_vector b, double per_width)
{
    return (ics_column){{b.x, self->mirror * b.y, self->blong}, ICS_MU0 * per_width};
}

/* Each fine cell's J is the first node's, times the ratio of their Jc. */
static void solve_fine_cells(zone *self)
{
    /* Where the law is singular the mesh's own J is the safer value, so the ratio is kept near 1. */
    const double least_ratio = 0.05, most_ratio = 2;
    const size_t fine = self->fine_cells;
    ics_vector at_node = {0, 0};
    double per_width = 0, ratios[MOST_HALVINGS + 1], jc[ICS_MOST_COLUMNS];
    for (size_t layer = 0; layer < self->layers; layer++) {
        const size_t at = in_phase(self, node_of(self, layer, 0));
        at_node.x += self->state->bpar[at] / (double)self->layers;
        at_node.y += self->mirror * self->state->bperp[at] / (double)self->layers;
        per_width += j_at(self, layer, 0) * self->tape->thickness / (double)self->layers;
    }
    ics_column columns[ICS_MOST_COLUMNS];
    columns[fine] = column_of(self, at_node, per_width);
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t cell = 0; cell < fine; cell++) {
            const double place = middle_of(self, cell);
            ics_vector b = outer_at(self, (ics_vector){place, 0});
            b.y += ics_slab_mean_bperp(&self->slab, place, self->state->kernels);
            columns[cell] = column_of(self, b, per_width * (pass ? ratios[cell] : 1));
        }
        ics_means_through_sheet(self->state, ics_law_of(self->state, self->edge.g), fine + 1, columns, jc,
                                NULL);
        for (size_t cell = 0; cell < fine; cell++) {
            /* Plain steps overshoot by turns, so all but the first are damped. */
            const double wanted = ics_clamp(jc[cell] / jc[fine], least_ratio, most_ratio);
            ratios[cell] = pass ? 0.25 * ratios[cell] + 0.75 * wanted : wanted;
            for (size_t layer = 0; layer < self->layers; layer++)
                self->slab.j[layer * self->slab.cells + cell] = ratios[cell] * j_at(self, layer, 0);
        }
    }
}

static double squared_at(const zone *self, ics_vector place)
{
    const ics_vector own = ics_slab_field(&self->slab, place, self->state->kernels),
                     outer = outer_at(self, place), b = {own.x + outer.x, own.y + outer.y};
    return ics_along(b, b) + self->blong * self->blong;
}

/* Places on the surface: across the edge's own face, round the corner, and along the broad face on which the
 * tape's Bpar adds to the outer one. Returns how many there are. */
static int list_surface(const zone *self, ics_vector *places)
{
    static const double near_corner[] = {0.1, 0.25, 0.5, 1, 2}; /* in thicknesses */
    const double thickness = self->tape->thickness, reach = self->places[self->sample_count - 1],
                 outer_bpar = outer_at(self, (ics_vector){0, 0}).x,
                 face = copysign(thickness / 2, -outer_bpar * self->direction);
    int count = 0;
    for (int k = 0; k <= EDGE_STEPS; k++)
        places[count++] = (ics_vector){0, face * (2.0 * k / EDGE_STEPS - 1)};
    for (int k = 0; k < ICS_COUNT(near_corner) && near_corner[k] * thickness < reach; k++)
        places[count++] = (ics_vector){near_corner[k] * thickness, face};
    /* Further in, cells of even J give the field of a smooth current only at their middles. */
    for (size_t cell = 0; cell < self->fine_cells; cell++)
        if (middle_of(self, cell) > places[count - 1].x && middle_of(self, cell) < self->places[1])
            places[count++] = (ics_vector){middle_of(self, cell), face};
    const double past_fine_cells = self->slab.borders[self->fine_cells];
    for (size_t k = 1; k < self->sample_count && self->places[k - 1] < ICS_EDGE_THICKNESSES * thickness; k++)
        if (self->places[k] > ics_max(past_fine_cells, places[count - 1].x))
            places[count++] = (ics_vector){self->places[k], face};
    return count;
}

/* The highest B^2 that is reached by going uphill from one of some places, which has `squared`. */
static double climb(const zone *self, const ics_vector *places, int count, int start, double squared)
{
    const double at_start = squared;
    for (int step = 1; step >= -1 && squared == at_start; step -= 2)
        for (int k = start + step; k >= 0 && k < count; k += step) {
            const double there = squared_at(self, places[k]);
            if (there <= squared)
                break;
            squared = there;
        }
    return squared;
}

/* The field dips at the corner, so the edge's own face and the broad one each have a hill. The broad one may
 * rise again further in. */
static double search_surface(const zone *self)
{
    ics_vector places[EDGE_STEPS + 6 + MOST_HALVINGS + SAMPLES];
    const int count = list_surface(self, places), middle = EDGE_STEPS / 2, last = count - 1,
              round_corner = (int)ics_min(EDGE_STEPS + 2, last);
    double squared = climb(self, places, EDGE_STEPS + 1, middle, squared_at(self, places[middle]));
    const double on_face = squared_at(self, places[round_corner]), furthest = squared_at(self, places[last]);
    if (on_face > WORTH_CLIMBING * squared)
        squared = ics_max(squared, climb(self, places, count, round_corner, on_face));
    if (furthest > WORTH_CLIMBING * squared)
        squared = ics_max(squared, climb(self, places, count, last, furthest));
    return sqrt(squared);
}

ics_code ics_edge_peak(const ics_state *state, ics_edge edge, double *peak)
{
    const ics_field *field = state->field;
    ics_arena *arena = &state->setting.work->arena;
    const int strand = state->symmetry.strand[edge.g];
    const size_t nodes = ics_sheet_nodes(field);
    zone self = {state,
                 edge,
                 &state->device.tapes[strand],
                 nodes,
                 (field->first[edge.g + 1] - field->first[edge.g]) / nodes,
                 ics_conductor_of(&state->device, strand)->direction,
                 edge.side ? -1 : 1,
                 .panel_edges = ICS_NEW(arena, double, nodes / 3 + 1)};
    float *block = ICS_NEW(arena, float, 2 * SAMPLES * nodes);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    self.blong = state->blong ? state->blong[in_phase(&self, node_of(&self, self.layers / 2, 0))] : 0;
    for (size_t k = 0; k <= nodes / 3; k++)
        self.panel_edges[k] = ics_panel_edge(field->level, k);
    choose_samples(&self);
    find_outer_field(&self, 0, block, self.outer[0]);
    if (self.layers > 1)
        find_outer_field(&self, self.layers - 1, block, self.outer[1]);
    if (!lay_cells(&self, arena))
        return ICS_OUT_OF_MEMORY;
    if (self.fine_cells)
        solve_fine_cells(&self);
    *peak = search_surface(&self);
    return ICS_OK;
}
