/* The inner loops, compiled once for each instruction set from base/simd/ and chosen at run time. */
#ifndef ICS_BASE_KERNELS_H
#define ICS_BASE_KERNELS_H

#include "base/operation.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In a ring field x is the axial coordinate and y the radius. */
typedef struct {
    const double *x, *y;
    size_t count;
} ics_points;

/* The length of every transform is a power of two, at least this. */
enum { ICS_FFT_MIN = 64 };

/* Spectra are multiplied this many entries at a time. */
enum { ICS_STRIPE = 32 };

/* A complex array of length n is n real parts and then n imaginary parts, aligned like arena memory. */
typedef struct {
    const double *kernel, *source;
    bool conjugate_source;
} ics_spectral_term;

/* A panel's Gauss nodes are at its middle and this far to each side, in half-lengths. */
#define ICS_PANEL_NODE 0.77459666924148337704

/* A current sheet on the x axis of its own frame, and where its field is wanted. */
typedef struct {
    ics_points targets;  /* in that frame; a multiple of 8 */
    const double *edges; /* of the panels, from -1 to 1 */
    size_t panels;
    double half_width;
    double turn_cosine, turn_sine; /* from that frame to the one that the field is wanted in */
    bool own;       /* the targets are the sheet's own, where its parallel field averages to zero */
    bool potential; /* of a straight sheet: its vector potential is wanted, in place of Bpar; zero at 1 m */
    bool ring;
    double radius, cosine, sine; /* of a ring's centre, and of its angle to the axis */
} ics_sheet_view;

typedef struct {
    int32_t block, source;
} ics_block_term;

/* Sums that share their blocks are done this many at a time, so that each weight is loaded once. */
enum { ICS_TOGETHER = 4 };

/* Blocks are stored by column. Their rows are a multiple of 16, and their columns of 2. */
typedef struct {
    size_t rows, columns;
    size_t stride; /* from one source's values to the next's */
    const float *blocks;
    const ics_block_term *terms;
    size_t count;
    const int32_t *renumbered; /* optional: the block to take in place of each */
    int32_t first_block;       /* the number of the one at `blocks` */
    /* With ICS_TOGETHER sums: from one's sources to the next's, and from one's rows to the next's. 0 with
     * one. */
    size_t source_step, sum_step;
} ics_block_sum;

/* A short piece of conductor in space. */
typedef struct {
    float at[3], current[3]; /* the second is times its length */
} ics_element;

typedef struct {
    const float *x, *y, *z; /* of the targets, padded to a multiple of 16 */
    size_t count;
    const ics_element *elements;
    size_t element_count;
    /* Optional, where the elements lie as the targets do: a target's core is added to its squared distance
     * from the elements of its own group. */
    const float *cores, *groups;
    bool potential; /* the vector potential is wanted, in place of the field */
} ics_element_sum;

/* Cells of uneven width, found through even buckets. */
typedef struct {
    const double *edges;     /* the last is infinite, in place of `last` */
    const uint32_t *buckets; /* the cell that each starts in */
    size_t cells;
    double last, per_bucket;
} ics_cell_axis;

/* A logarithm over u = ln(|B| + knee) and theta. A cell's patch is the coefficients of du^i dtheta^j at 4 i +
 * j. */
typedef struct {
    ics_cell_axis field, angle;
    double knee, period;
    const double *patches;
} ics_surface;

typedef struct {
    const char *name;

    void (*exp)(size_t n, const double *x, double *y);
    void (*log)(size_t n, const double *x, double *y);

    /* jc = (1 + sqrt((k bpar)^2 + bperp^2) / bc)^-b */
    void (*elliptic)(size_t n, const double *bpar, const double *bperp, double k, double bc, double b,
                     double *jc);

    void (*surface)(const ics_surface *surface, size_t n, const double *bpar, const double *bperp,
                    double *value);
    /* A unary or binary operation. The result may be in place. */
    void (*operate)(ics_operation operation, size_t n, ics_operand a, ics_operand b, double *result);

    /* Adds the field of line currents in A. A source exactly at a target is left out. */
    void (*line_sum)(ics_points targets, ics_points sources, const double *current, double *bx, double *by);
    void (*ring_sum)(ics_points targets, ics_points sources, const double *current, double *bx, double *by);

    /* Adds the field of elements in space. */
    void (*element_sum)(const ics_element_sum *job, double (*b)[3]);

    /* For each node, a column: Bpar and then Bperp at the targets, for a unit current per width at that node.
     */
    void (*sheet_block)(const ics_sheet_view *view, float *block);
    /* sum = the sum over the terms of block * source */
    void (*block_sum)(const ics_block_sum *job, const float *sources, float *sum);

    /* Spectra are in an order of the transform's own. twiddles holds exp(-i pi j / h) at h + j for each
     * power of two h below n. inverse(forward(z)) = n z. */
    void (*fft_forward)(size_t n, const double *twiddles, double *z);
    /* The forward transform of up to n / 2 real values, followed by zeros. */
    void (*fft_real)(size_t n, const double *twiddles, const double *values, size_t count, double *z);
    void (*fft_inverse)(size_t n, const double *twiddles, double *z);
    /* sum = the sum over the terms of kernel * source, in the stripe that starts at `first` */
    void (*spectral_sum)(size_t n, size_t first, const ics_spectral_term *terms, size_t count, double *sum);
    /* Adds scale / (dx + step * lag + i dy) to z, except where the divisor is zero. */
    void (*line_kernel)(size_t n, const double *lag, double step, double dx, double dy, double scale,
                        double *z);

    /* LU factors in place, by rows that are padded with zeros to a multiple of 16. Row k was swapped with
     * pivots[k]. */
    void (*factorise)(size_t n, size_t stride, float *matrix, int *pivots);
    float (*float_dot)(size_t n, const float *a, const float *b);
    /* mixed = scales times the weighted sum of a, b and c */
    void (*mix_rows)(size_t n, const float weights[3], const double *a, const float *b, const float *c,
                     const float *scales, float *mixed);

    double (*dot)(size_t n, const double *a, const double *b);
    /* sum = a x + b y, where y may be NULL for zero */
    void (*combine)(size_t n, double a, const double *x, double b, const double *y, double *sum);
    /* sum = the weighted sum of `count` arrays that are `stride` apart, or 0 where that is negative */
    void (*blend)(size_t n, const double *arrays, size_t stride, const double *weights, size_t count,
                  double *sum);
    /* product = x y; and sum += a / x */
    void (*multiply)(size_t n, const double *x, const double *y, double *product);
    void (*add_reciprocal)(size_t n, double a, const double *x, double *sum);
    /* Replaces values that are not finite and above floor by floor. True if any was negative or not finite.
     */
    bool (*raise_to_floor)(size_t n, double floor, double *values);
} ics_kernels;

/* The index-th set that this processor can run, fastest first; NULL past the last. */
const ics_kernels *ics_kernels_at(int index);

/* NULL when this processor cannot run a set of that name. */
const ics_kernels *ics_kernels_named(const char *name);

#endif
