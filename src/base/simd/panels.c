/* The exact field of a sheet whose current is quadratic on each panel. */
#include "base/numeric.h"
#include "base/simd/entries.h"
#include "base/simd/ring.h"

typedef float narrow __attribute__((vector_size(4 * LANES), may_alias));
typedef float wide __attribute__((vector_size(8 * LANES), may_alias));

static const double nodes[3] = {-ICS_PANEL_NODE, 0, ICS_PANEL_NODE}, weights[3] = {5. / 9, 8. / 9, 5. / 9};

/* Integrals over the panel [-1, 1] of each node's Lagrange polynomial, seen from z = u + i v. */
typedef struct {
    vec re[3], im[3]; /* times 1 / (z - t) */
    vec log[3];       /* times ln |z - t| */
} panel_integrals;

/* From the integrals of 1, t and t^2. */
INLINE void to_nodes(vec of_1, vec of_t, vec of_square, vec *at_nodes)
{
    const vec even = of_square * (1 / 1.2), odd = of_t * (0.5 / ICS_PANEL_NODE);
    at_nodes[0] = even - odd;
    at_nodes[1] = of_1 - 2 * even;
    at_nodes[2] = even + odd;
}

INLINE panel_integrals integrate(vec u, vec v, bool with_log)
{
    const vec v_squared = v * v + 1e-30;
    const vec log_left = 0.5 * vlog((u + 1) * (u + 1) + v_squared),
              log_right = 0.5 * vlog((u - 1) * (u - 1) + v_squared);
    /* On the sheet itself this is the principal value, the mean of its two faces. */
    const vec re0 = log_left - log_right, im0 = choose(v == 0, splat(0), vatan2(-2 * v, u * u + v * v - 1));
    const vec re1 = u * re0 - v * im0 - 2, im1 = u * im0 + v * re0;
    const vec re2 = u * re1 - v * im1, im2 = u * im1 + v * re1;
    panel_integrals sums;
    to_nodes(re0, re1, re2, sums.re);
    to_nodes(im0, im1, im2, sums.im);
    if (with_log)
        to_nodes(log_left + log_right + re1, (re2 - re0) / 2,
                 (log_left + log_right + u * re2 - v * im2 - 2. / 3) / 3, sums.log);
    return sums;
}

INLINE void weigh_panel(const ics_sheet_view *view, size_t i, size_t panel, float *block, bool ring)
{
    const double half = view->half_width * (view->edges[panel + 1] - view->edges[panel]) / 2;
    const double centre = view->half_width * view->edges[panel] + half;
    const vec along = load(view->targets.x + i, LANES), across = load(view->targets.y + i, LANES);
    const vec u = (along - centre) * (1 / half), v = across * (1 / half);
    /* Far away the recurrence loses digits, and the Gauss rule has all that a float holds of the mean. */
    const mask near = u * u + v * v < 36;
    const bool any_near = any(near);
    const panel_integrals exact = any_near ? integrate(u, v, ring) : (panel_integrals){0};
    UNROLL for (size_t node = 0; node < 3; node++)
    {
        const vec du = u - nodes[node], squared = du * du + v * v + 1e-24, gauss = weights[node] / squared;
        vec bperp = choose(near, exact.re[node], du * gauss),
            bpar = view->own ? splat(0) : choose(near, exact.im[node], -v * gauss);
        if (ring) {
            const vec r = view->radius + along * view->sine + across * view->cosine;
            const vec a = splat(view->radius + (centre + half * nodes[node]) * view->sine);
            const ring_factors factors = ring_factors_at(a, r, squared * (half * half));
            vec rest = weights[node] * factors.rest;
            if (any_near)
                rest +=
                    choose(near, factors.per_beta * (0.5 * weights[node] * vlog(squared) - exact.log[node]),
                           splat(0));
            const vec axial = half * rest, radial = -axial * half * (du * view->cosine - v * view->sine) / r;
            bpar = factors.scale * bpar + axial * view->cosine + radial * view->sine;
            bperp = factors.scale * bperp + radial * view->cosine - axial * view->sine;
        }
        float *column = block + (3 * panel + node) * 2 * view->targets.count + i;
        const double c = ICS_MU0_OVER_2PI * view->turn_cosine, s = ICS_MU0_OVER_2PI * view->turn_sine;
        *(narrow *)column = __builtin_convertvector(c * bpar + s * bperp, narrow);
        *(narrow *)(column + view->targets.count) = __builtin_convertvector(c * bperp - s * bpar, narrow);
    }
}

INLINE void weigh_potential(const ics_sheet_view *view, size_t i, size_t panel, float *block)
{
    const double half = view->half_width * (view->edges[panel + 1] - view->edges[panel]) / 2;
    const double centre = view->half_width * view->edges[panel] + half;
    const vec u = (load(view->targets.x + i, LANES) - centre) * (1 / half),
              v = load(view->targets.y + i, LANES) * (1 / half), log_half = vlog(splat(half));
    const mask near = u * u + v * v < 36;
    const panel_integrals exact = any(near) ? integrate(u, v, true) : (panel_integrals){0};
    UNROLL for (size_t node = 0; node < 3; node++)
    {
        const vec du = u - nodes[node], gauss = weights[node] / 2 * vlog(du * du + v * v + 1e-24),
                  mean_log = choose(near, exact.log[node], gauss) + weights[node] * log_half;
        float *column = block + (3 * panel + node) * 2 * view->targets.count + i;
        *(narrow *)column = __builtin_convertvector(-ICS_MU0_OVER_2PI * half * mean_log, narrow);
        *(narrow *)(column + view->targets.count) = (narrow){0};
    }
}

void KERNEL(sheet_block)(const ics_sheet_view *view, float *block)
{
    for (size_t panel = 0; panel < view->panels; panel++)
        for (size_t i = 0; i < view->targets.count; i += LANES)
            if (view->potential)
                weigh_potential(view, i, panel, block);
            else if (view->ring)
                weigh_panel(view, i, panel, block, true);
            else
                weigh_panel(view, i, panel, block, false);
}

INLINE const float *block_of(const ics_block_sum *job, const ics_block_term *term)
{
    const int32_t block = (job->renumbered ? job->renumbered[term->block] : term->block) - job->first_block;
    return job->blocks + (size_t)block * job->rows * job->columns;
}

/* Even and odd columns have sums of their own, to keep two multipliers busy. */
INLINE void sum_rows(const ics_block_sum *job, const float *sources, size_t first, size_t vectors, float *sum)
{
    wide even[4] = {{0}}, odd[4] = {{0}};
    const size_t rows = job->rows, columns = job->columns;
    for (const ics_block_term *term = job->terms; term < job->terms + job->count; term++) {
        const float *column = block_of(job, term) + first;
        const float *source = sources + (size_t)term->source * job->stride;
        for (size_t j = 0; j < columns; j += 2, column += 2 * rows)
            UNROLL for (size_t k = 0; k < vectors; k++)
            {
                even[k] += source[j] * ((const wide *)column)[k];
                odd[k] += source[j + 1] * ((const wide *)(column + rows))[k];
            }
    }
    UNROLL for (size_t k = 0; k < vectors; k++)((wide *)(sum + first))[k] = even[k] + odd[k];
}

INLINE void sum_rows_together(const ics_block_sum *job, const float *sources, size_t first, size_t vectors,
                              float *sum)
{
    wide sums[ICS_TOGETHER][2] = {{{0}}};
    const size_t rows = job->rows, columns = job->columns;
    for (const ics_block_term *term = job->terms; term < job->terms + job->count; term++) {
        const float *column = block_of(job, term) + first,
                    *source = sources + (size_t)term->source * job->stride;
        for (size_t j = 0; j < columns; j++, column += rows)
            UNROLL for (size_t copy = 0; copy < ICS_TOGETHER; copy++)
                UNROLL for (size_t k = 0; k < vectors; k++) sums[copy][k] +=
                source[copy * job->source_step + j] * ((const wide *)column)[k];
    }
    UNROLL for (size_t copy = 0; copy < ICS_TOGETHER; copy++)
        UNROLL for (size_t k = 0; k < vectors; k++)((wide *)(sum + copy * job->sum_step + first))[k] =
            sums[copy][k];
}

void KERNEL(block_sum)(const ics_block_sum *job, const float *sources, float *sum)
{
    const size_t floats = 2 * LANES;
    size_t first = 0;
    for (; job->source_step && first + 2 * floats <= job->rows; first += 2 * floats)
        sum_rows_together(job, sources, first, 2, sum);
    for (; job->source_step && first < job->rows; first += floats)
        sum_rows_together(job, sources, first, 1, sum);
    for (; first + 4 * floats <= job->rows; first += 4 * floats)
        sum_rows(job, sources, first, 4, sum);
    for (; first + 2 * floats <= job->rows; first += 2 * floats)
        sum_rows(job, sources, first, 2, sum);
    if (first < job->rows)
        sum_rows(job, sources, first, 1, sum);
}
