#include "solve/results/detail.h"

#include "base/numeric.h"
#include "model/geometry/mesh.h"
#include "model/geometry/outline.h"
#include "model/material/table.h"
#include "solve/results/fields/probes.h"
#include "solve/results/limit.h"

#include <math.h>

static const double MAP_POINTS = 80000;

/* A mirror image has the same values at mirrored places, with one component of B reversed. */
static void describe_strand(const ics_state *state, int strand, ics_detail *detail, ics_box *extent)
{
    const ics_field *field = state->field;
    const ics_image image = state->symmetry.images[strand];
    const size_t first = field->first[image.solved], count = field->first[image.solved + 1] - first;
    const double along = image.reversed ? -1 : 1, across = image.upside_down ? -1 : 1;
    for (size_t i = 0; i < detail->points; i++) {
        const size_t at = (size_t)strand * detail->points + i,
                     node = first + (image.reversed ? count - 1 - i : i);
        if (i >= count) {
            for (int k = 0; k < ICS_PROFILES; k++)
                detail->profiles[k][at] = NAN;
            continue;
        }
        const ics_vector local = field->locate(field, node);
        const ics_vector place =
            state->device.tapes ? ics_on_tape(&state->device.tapes[strand], along * local.x, across * local.y)
                                : local;
        const double values[ICS_PROFILES] = {place.x,
                                             place.y,
                                             along * local.x,
                                             field->area[node],
                                             state->j[node],
                                             across * state->bpar[node],
                                             along * state->bperp[node],
                                             hypot(state->bpar[node], state->bperp[node])};
        for (int k = 0; k < ICS_PROFILES; k++)
            detail->profiles[k][at] = values[k];
        *extent = ics_box_union(*extent, (ics_box){place, place});
    }
}

/* A margin all round, and never so flat that the field between stacks cannot be seen. */
static ics_box frame(ics_box extent, bool ring)
{
    const ics_vector sides = ics_minus(extent.high, extent.low);
    const double longest = ics_max(sides.x, sides.y);
    const ics_vector margin = {ics_max(0.2 * longest, (0.7 * longest - sides.x) / 2),
                               ics_max(0.2 * longest, (0.7 * longest - sides.y) / 2)};
    ics_box box = {ics_minus(extent.low, margin), {extent.high.x + margin.x, extent.high.y + margin.y}};
    if (ring)
        box.low.y = ics_max(box.low.y, 0);
    return box;
}

static ics_code map_field(const ics_state *state, ics_box box, ics_detail *detail)
{
    ics_arena *arena = &state->setting.work->arena;
    const ics_vector sides = ics_minus(box.high, box.low);
    /* Even counts keep the points off a mirror plane, where a tape often lies. */
    detail->columns = 2 * (size_t)ceil(sqrt(MAP_POINTS * sides.x / sides.y) / 2);
    detail->rows = 2 * (size_t)ceil(sqrt(MAP_POINTS * sides.y / sides.x) / 2);
    const size_t count = detail->columns * detail->rows;
    double *x, *y, **arrays[] = {&x, &y, &detail->x, &detail->y, &detail->bx, &detail->by, &detail->b};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_NEW(arena, double, count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t row = 0, i = 0; row < detail->rows; row++)
        for (size_t column = 0; column < detail->columns; column++, i++) {
            x[i] = detail->x[column] = box.low.x + sides.x * ((double)column + 0.5) / (double)detail->columns;
            y[i] = detail->y[row] = box.low.y + sides.y * ((double)row + 0.5) / (double)detail->rows;
        }
    ICS_TRY(ics_field_map(state, (ics_points){x, y, count}, detail->bx, detail->by));
    for (size_t i = 0; i < count; i++)
        detail->b[i] = hypot(detail->bx[i], detail->by[i]);
    return ICS_OK;
}

ics_code ics_describe(const ics_state *state, ics_detail *detail)
{
    const ics_device *device = &state->device;
    ics_arena *arena = &state->setting.work->arena;
    *detail = (ics_detail){0};
    for (int g = 0; g < state->symmetry.count; g++)
        if (state->field->first[g + 1] - state->field->first[g] > detail->points)
            detail->points = state->field->first[g + 1] - state->field->first[g];
    for (int k = 0; k < ICS_PROFILES; k++)
        detail->profiles[k] = ICS_NEW(arena, double, detail->points *(size_t)device->strands);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_box extent = device->tapes ? ics_tapes_box(device->tapes, device->strands)
                                   : (ics_box){{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (int strand = 0; strand < device->strands; strand++)
        describe_strand(state, strand, detail, &extent);
    const ics_case *c = state->setting.c;
    for (int i = 0; i < c->magnetic_count && !c->geometry.mesh; i++)
        extent = ics_box_union(extent, ics_shape_box(&c->magnetic[i]));
    for (int32_t t = 0; c->geometry.mesh && t < c->geometry.mesh->triangle_count; t++) {
        const ics_vector corner = c->geometry.mesh->points[c->geometry.mesh->triangles[t].nodes[0]];
        extent = ics_box_union(extent, (ics_box){corner, corner});
    }
    return map_field(state, frame(extent, device->ring), detail);
}

/* How far the line and the curve run past the crossing, as factors; and how often the crossing is sought at
 * twice the current, and then bisected. */
static const double LINE_REACH = 1.25, CURVE_REACH = 1.6;
enum { MOST_DOUBLINGS = 12, BISECTIONS = 16 };

typedef struct {
    const ics_state *state;
    size_t g, first, count, phase;
    double share;                 /* of the terminal current that the strand carries */
    double *j, *bpar, *bperp;     /* over all nodes */
    double *idle_par, *idle_perp; /* with no current */
} tracer;

/* Iron may saturate. Without it the field is linear in the current. */
static ics_code drive_at(const tracer *self, double current)
{
    const ics_state *state = self->state;
    const size_t nodes = state->field->nodes, at = self->phase * nodes;
    const double factor = current / state->total;
    state->kernels->combine(nodes, factor, state->j + at, 0, NULL, self->j);
    const ics_vector applied = ics_applied_in_phase(state, (int)self->phase);
    /* Newton's method cannot meet a relative tolerance on no field at all. */
    const bool nothing =
        current == 0 && applied.x == 0 && applied.y == 0 && !state->setting.c->field.coil_count;
    if ((state->setting.c->magnetic_count || current == 0) && !nothing)
        return state->field->apply(state->field, self->j, applied, self->bpar, self->bperp);
    for (size_t i = self->first; i < self->first + self->count; i++) {
        self->bpar[i] = factor * state->bpar[at + i] + (1 - factor) * self->idle_par[i];
        self->bperp[i] = factor * state->bperp[at + i] + (1 - factor) * self->idle_perp[i];
    }
    return ICS_OK;
}

/* Returns the mean of |B|. */
static double mean_field(const tracer *self, ics_vector *mean)
{
    const ics_mean_field found =
        ics_mean_field_on(self->state, self->g, self->j, self->bpar, self->bperp, NULL);
    *mean = (ics_vector){found.bpar, found.bperp};
    return found.size;
}

/* The terminal current that fills the strand, in its present field times a factor. */
static double filling_current(const tracer *self, double factor)
{
    const ics_state *state = self->state;
    const ics_field *field = state->field;
    const ics_law *law = ics_law_of(state, self->g);
    enum { SHEET_DEPTHS = 16 };
    const int depths = field->spread ? SHEET_DEPTHS : 1;
    double places[SHEET_DEPTHS], weights[SHEET_DEPTHS];
    ics_gauss_rule(depths, places, weights);
    _Alignas(64) double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], jc[ICS_LAW_BATCH];
    double capacity = 0;
    for (size_t i = self->first; i < self->first + self->count; i++) {
        for (int k = 0; k < depths; k++) {
            const double own = field->spread ? places[k] / 2 * field->spread[i] * self->j[i] : 0;
            bpar[k] = factor * (self->bpar[i] + own);
            bperp[k] = factor * self->bperp[i];
        }
        law->evaluate(law, (size_t)depths, bpar, bperp, jc);
        double inverse = 0; /* the mean through the thickness is harmonic */
        for (int k = 0; k < depths; k++)
            inverse += weights[k] / 2 / fmax(jc[k], ICS_JC_FLOOR);
        capacity += field->area[i] / inverse;
    }
    return state->amplitude[self->g] * capacity / self->share;
}

/* NaN if there is none. Otherwise the tracer is left at it. */
static ics_code find_crossing(const tracer *self, double guess, double *crossing)
{
    double low = 0, high = HUGE_VAL;
    *crossing = guess;
    for (int doublings = 0, halvings = 0; halvings < BISECTIONS && doublings < MOST_DOUBLINGS;) {
        ICS_TRY(drive_at(self, *crossing));
        *(filling_current(self, 1) > *crossing ? &low : &high) = *crossing;
        ++*(isinf(high) || low == 0 ? &doublings : &halvings);
        *crossing = isinf(high) ? 2 * low : (low + high) / 2;
    }
    *crossing = isinf(high) || low == 0 ? NAN : *crossing;
    return isnan(*crossing) ? ICS_OK : drive_at(self, *crossing);
}

static bool is_known(const ics_law *law, double b, double angle)
{
    const ics_table *table = law->material->table;
    if (table) {
        const ics_table_range range = ics_table_range_at(table, law->temperature);
        return !range.outside && b >= table->field[range.first] && b <= table->field[range.last];
    }
    _Alignas(64) double bpar[ICS_LAW_BATCH] = {b * sin(angle)}, bperp[ICS_LAW_BATCH] = {b * cos(angle)},
                        holds[ICS_LAW_BATCH] = {1};
    if (law->material->valid)
        ics_law_run(law, law->material->valid, 1, bpar, bperp, holds);
    return fabs(holds[0]) > 0;
}

static ics_code trace(const tracer *self, double reach, ics_load_line *line)
{
    const ics_law *law = ics_law_of(self->state, self->g);
    ics_vector mean;
    line->temperature = law->temperature;
    line->crossing_b = mean_field(self, &mean);
    const double angle = atan2(mean.x, mean.y);
    /* A lone tape's own field has no direction. */
    line->crossing_angle = hypot(mean.x, mean.y) > 1e-3 * line->crossing_b ? angle / ICS_DEGREE : NAN;
    for (int i = 0; i < ICS_CURVE_POINTS; i++) {
        const double factor = CURVE_REACH * i / (ICS_CURVE_POINTS - 1);
        line->curve_b[i] = factor * line->crossing_b;
        line->curve_ic[i] = filling_current(self, factor);
        line->curve_known[i] = is_known(law, line->curve_b[i], angle);
    }
    for (int i = 0; i < ICS_LINE_POINTS; i++) {
        line->line_current[i] = reach * i / (ICS_LINE_POINTS - 1);
        ICS_TRY(drive_at(self, line->line_current[i]));
        line->line_b[i] = mean_field(self, &mean);
    }
    return ICS_OK;
}

ics_code ics_trace_load_line(const ics_state *state, int strand, double ic, ics_load_line **line)
{
    ics_arena *arena = &state->setting.work->arena;
    const ics_field *field = state->field;
    const size_t g = (size_t)state->symmetry.images[strand].solved;
    tracer self = {state,
                   g,
                   field->first[g],
                   field->first[g + 1] - field->first[g],
                   ics_weakest_phase(state, g),
                   .share = state->currents[state->device.strand[strand].circuit] / state->total};
    *line = NULL;
    if (!(self.share > 0 && ic > 0))
        return ICS_OK;
    double **arrays[] = {&self.j, &self.bpar, &self.bperp, &self.idle_par, &self.idle_perp}, crossing;
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_ZEROED(arena, double, field->nodes);
    ics_load_line *made = ICS_NEW(arena, ics_load_line, 1);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(drive_at(&self, 0));
    memcpy(self.idle_par, self.bpar, field->nodes * sizeof *self.bpar);
    memcpy(self.idle_perp, self.bperp, field->nodes * sizeof *self.bperp);
    ICS_TRY(find_crossing(&self, ic, &crossing));
    if (isnan(crossing))
        return ICS_OK;
    made->crossing_current = crossing;
    ICS_TRY(trace(&self, LINE_REACH * ics_max(crossing, ics_max(ic, state->total)), made));
    *line = made;
    return ICS_OK;
}
