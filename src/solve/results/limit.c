#include "solve/results/limit.h"

#include "solve/results/fields/between.h"
#include "solve/results/fields/depth.h"

/* Values that differ by less than this share of themselves differ by rounding alone. */
static const double TIE = 1e-9;

/* Likewise, for the capacity along a strand, whose fields are sums of floats. */
static const double EVEN_CAPACITY = 1e-6;

static bool is_tie(double a, double b)
{
    return fabs(a - b) <= TIE * ics_max(a, b);
}

static double log_peak_e(const ics_state *state, const ics_result *result, int g)
{
    return log(result->e[state->symmetry.strand[g]]) +
           ics_law_of(state, (size_t)g)->n * (state->log_capacity[g] - log(state->least_capacity[g]));
}

/* The larger E limits more, which for `local` is that at any place. Where E is too small to represent, or
 * the strands share one voltage, P decides, and after that the capacity. */
static bool limits_more(const ics_state *state, const ics_result *result, int g, int other)
{
    const int strand = state->symmetry.strand[g], rival = state->symmetry.strand[other];
    if (state->least_capacity && result->e[strand] > 0) {
        const double excess = log_peak_e(state, result, g) - log_peak_e(state, result, other);
        if (!(fabs(excess) <= TIE))
            return excess > 0;
    }
    if (!is_tie(result->e[strand], result->e[rival]))
        return result->e[strand] > result->e[rival];
    if (!is_tie(result->p[strand], result->p[rival]))
        return result->p[strand] > result->p[rival];
    return state->log_capacity[g] < state->log_capacity[other] - TIE;
}

void ics_report_limit(const ics_state *state, ics_result *result)
{
    int best = 0;
    for (int g = 1; g < state->symmetry.count; g++)
        if (limits_more(state, result, g, best))
            best = g;
    const int strand = state->symmetry.strand[best];
    result->limit_strand = strand;
    result->n_value = ics_law_of(state, (size_t)best)->n;
    if (!state->device.ring && !state->device.packs)
        return;
    const ics_place place = ics_place_of(&state->device, strand);
    result->limit_coil = place.winding;
    result->limit_pancake = place.pancake;
    result->limit_turn = place.turn;
}

ics_mean_field ics_mean_field_on(const ics_state *state, size_t g, const double *j, const double *bpar,
                                 const double *bperp, const double *blong)
{
    const ics_field *field = state->field;
    ics_mean_field sum = {0, 0, 0, 0};
    double area = 0;
    for (size_t first = field->first[g]; first < field->first[g + 1]; first += ICS_MOST_COLUMNS) {
        const size_t count = ics_min_size(ICS_MOST_COLUMNS, field->first[g + 1] - first);
        ics_column columns[ICS_MOST_COLUMNS];
        ics_depth_means means[ICS_MOST_COLUMNS];
        double jc[ICS_MOST_COLUMNS];
        for (size_t k = 0, i = first; k < count; k++, i++)
            columns[k] = (ics_column){{bpar[i], bperp[i], blong ? blong[i] : 0},
                                      field->spread ? field->spread[i] * j[i] : 0};
        if (field->spread)
            ics_means_through_sheet(state, ics_law_of(state, g), count, columns, jc, means);
        for (size_t k = 0, i = first; k < count; k++, i++) {
            const ics_point b = columns[k].b;
            const ics_depth_means own = field->spread ? means[k] : (ics_depth_means){ics_length(b), b.x};
            sum.size += field->area[i] * own.size;
            sum.bpar += field->area[i] * own.bpar;
            sum.bperp += field->area[i] * b.y;
            sum.blong += field->area[i] * b.z;
            area += field->area[i];
        }
    }
    return (ics_mean_field){sum.size / area, sum.bpar / area, sum.bperp / area, sum.blong / area};
}

static ics_mean_field mean_in_phase(const ics_state *state, size_t g, size_t phase)
{
    const size_t at = phase * state->field->nodes;
    return ics_mean_field_on(state, g, state->j + at, state->bpar + at, state->bperp + at,
                             state->blong ? state->blong + at : NULL);
}

static double capacity_in_phase(const ics_state *state, size_t g, size_t phase)
{
    return state->capacity[phase * (size_t)state->symmetry.count + g];
}

/* The weakest place of a strand: so far from one of its phases towards the next. */
typedef struct {
    size_t phases[3]; /* the one before, itself and the one after */
    double offset;
} weak_place;

/* A strand that is equally weak all along is taken where its field is highest. */
static weak_place find_weak_place(const ics_state *state, size_t g)
{
    size_t weakest = ics_weakest_phase(state, g);
    bool is_even = state->phases > 1;
    for (size_t phase = 0; phase < (size_t)state->phases; phase++)
        is_even &=
            capacity_in_phase(state, g, phase) <= (1 + EVEN_CAPACITY) * capacity_in_phase(state, g, weakest);
    double highest = 0;
    for (size_t phase = 0; phase < (size_t)state->phases && is_even; phase++) {
        const double size = mean_in_phase(state, g, phase).size;
        if (size > (1 + EVEN_CAPACITY) * highest) {
            highest = size;
            weakest = phase;
        }
    }
    weak_place place;
    double weakness[3];
    for (int k = 0; k < 3; k++) {
        place.phases[k] = ics_phase_beside(state, weakest, k - 1);
        weakness[k] = is_even ? mean_in_phase(state, g, place.phases[k]).size
                              : -capacity_in_phase(state, g, place.phases[k]);
    }
    place.offset = ics_parabola_top(weakness, 0.5);
    return place;
}

/* `doubt` is how far the size may be out, in tesla. */
static ics_mean_field mean_at(const ics_state *state, size_t g, weak_place place, double *doubt)
{
    const ics_mean_field own = mean_in_phase(state, g, place.phases[1]);
    *doubt = 0;
    if (state->phases == 1)
        return own;
    const ics_mean_field before = mean_in_phase(state, g, place.phases[0]),
                         after = mean_in_phase(state, g, place.phases[2]);
    *doubt = ics_parabola_doubt(state, (double[]){before.size, own.size, after.size});
    return (ics_mean_field){ics_parabola_at((double[]){before.size, own.size, after.size}, place.offset),
                            ics_parabola_at((double[]){before.bpar, own.bpar, after.bpar}, place.offset),
                            ics_parabola_at((double[]){before.bperp, own.bperp, after.bperp}, place.offset),
                            ics_parabola_at((double[]){before.blong, own.blong, after.blong}, place.offset)};
}

ics_code ics_report_limit_field(const ics_state *state, ics_result *result)
{
    const size_t g = (size_t)state->symmetry.images[(int)result->limit_strand].solved;
    const weak_place place = find_weak_place(state, g);
    const ics_mean_field mean = mean_at(state, g, place, &result->limit_b_doubt);
    const double counted = ics_counts_blong(state, ics_law_of(state, g)) ? mean.blong : 0,
                 in_plane = copysign(hypot(mean.bpar, counted), mean.bpar);
    result->limit_b = mean.size;
    /* A lone tape's own field has a mean of zero, and so no direction. */
    const bool has_direction = fabs(in_plane) + fabs(mean.bperp) > 1e-3 * mean.size;
    result->limit_angle = has_direction ? atan2(in_plane, mean.bperp) / ICS_DEGREE : NAN;
    if (state->field->stations)
        result->limit_position =
            state->field->stations->positions[place.phases[1] * (size_t)state->symmetry.count + g];
    return ICS_OK;
}
