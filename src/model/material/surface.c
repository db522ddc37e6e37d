#include "model/material/surface.h"

#include "base/numeric.h"
#include "model/material/monotone.h"

#include <math.h>
#include <stdlib.h>

enum { BUCKETS = 1024 };

/* A power law is followed to this many times the highest field. */
static const double FARTHEST = 1e4;

static void index_axis(ics_cell_axis *axis, double *edges, size_t cells, uint32_t *buckets)
{
    *axis = (ics_cell_axis){edges, buckets, cells, edges[cells], (BUCKETS - 1) / (edges[cells] - edges[0])};
    edges[cells] = HUGE_VAL;
    for (uint32_t bucket = 0, cell = 0; bucket < BUCKETS; bucket++) {
        while (edges[cell + 1] < edges[0] + bucket / axis->per_bucket)
            cell++;
        buckets[bucket] = cell;
    }
}

/* From the values and slopes at two ends, at a stride, to the coefficients of a cubic in their place. */
static void to_powers(double *ends, size_t stride, double width)
{
    const double start = ends[stride], end = ends[3 * stride], mean = (ends[2 * stride] - ends[0]) / width;
    ends[2 * stride] = (3 * mean - 2 * start - end) / width;
    ends[3 * stride] = (start + end - 2 * mean) / (width * width);
}

/* The slope in u = ln(B + knee) of the power law through the two fields at an end. Jc is never made to rise
 * with the field. */
static double end_slope(const ics_surface_data *data, const double *u, size_t column, bool high)
{
    if (!data->power_law || data->fields < 2)
        return 0;
    const size_t i = high ? data->fields - 2 : 0;
    const double span =
        high && data->field[i] > 0 ? log(data->field[i + 1] / data->field[i]) : u[i + 1] - u[i];
    return ics_min(0, (data->logs[(i + 1) * data->angles + column] - data->logs[i * data->angles + column]) /
                          span);
}

/* Rows 0 and `fields` lie beyond the data. A patch starts as the value and the slopes at each corner. */
static void fill_patch(const ics_surface_data *data, const double *edges, size_t row, size_t column,
                       double angle_width, double *patch)
{
    const double *u = edges + 1, width = edges[row + 1] - edges[row];
    const bool beyond = row == 0 || row == data->fields;
    for (size_t corner = 0; corner < 4; corner++) {
        const size_t up = corner / 2, side = corner % 2, j = (column + side) % data->angles;
        const size_t i = beyond ? (row ? row - 1 : 0) : row - 1 + up;
        const ics_curve over_field = {u, data->logs + j, data->fields, data->angles, 0};
        const ics_curve over_angle = {data->angle, data->logs + i * data->angles, data->angles, 1,
                                      data->period};
        double *at = patch + 8 * up + 2 * side;
        at[4] = beyond ? end_slope(data, u, j, row) : ics_curve_slope(&over_field, i);
        at[0] = data->logs[i * data->angles + j] + (beyond ? at[4] * (edges[row + up] - u[i]) : 0);
        at[1] = ics_curve_slope(&over_angle, j);
        at[5] = 0;
    }
    for (size_t k = 0; k < 4; k++)
        to_powers(patch + 4 * k, 1, angle_width);
    for (size_t k = 0; k < 4; k++)
        to_powers(patch + k, 4, width);
}

ics_surface *ics_surface_build(const ics_surface_data *data)
{
    const size_t rows = data->fields + 1, columns = data->angles,
                 doubles = 16 * rows * columns + rows + columns + 2;
    const size_t head = ics_round_up(sizeof(ics_surface), 64);
    ics_surface *surface =
        aligned_alloc(64, ics_round_up(head + doubles * sizeof(double) + 2 * BUCKETS * sizeof(uint32_t), 64));
    if (!surface)
        return NULL;
    double *patches = (double *)((char *)surface + head), *u = patches + 16 * rows * columns,
           *angle = u + rows + 1;
    uint32_t *buckets = (uint32_t *)(patches + doubles);
    *surface = (ics_surface){.knee = data->knee, .period = data->period, .patches = patches};
    for (size_t i = 0; i < data->fields; i++)
        u[i + 1] = log(data->field[i] + data->knee);
    u[0] = log(data->knee) - 1e-3;
    u[rows] = u[rows - 1] + log(FARTHEST);
    memcpy(angle, data->angle, columns * sizeof *angle);
    angle[columns] = angle[0] + data->period;
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            fill_patch(data, u, row, column, angle[column + 1] - angle[column],
                       patches + 16 * (row * columns + column));
    index_axis(&surface->field, u, rows, buckets);
    index_axis(&surface->angle, angle, columns, buckets + BUCKETS);
    return surface;
}
