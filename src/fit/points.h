/* Measurements as a list, before they are on a grid. */
#ifndef ICS_FIT_POINTS_H
#define ICS_FIT_POINTS_H

#include "base/arena.h"
#include "base/kernels.h"

/* A reading of this many tesla below zero is a reading of zero. */
#define ZERO_FIELD 1e-3

typedef struct {
    double temperature; /* NaN where the data has none */
    double field;       /* never negative */
    double angle;       /* degrees; NaN where the data has none */
    double log_value;
    int line; /* of the file */
} data_point;

typedef struct {
    data_point *points;
    size_t count;
    bool per_width;  /* the values are Ic per width */
    bool cubic_gaps; /* far-apart angles are joined as near ones are */
} data_set;

/* Replaces jittered readings by the set points that they scatter round, and sorts by temperature, field and
 * angle. False when memory runs out. */
bool points_settle(data_set *data, ics_arena *arena);

/* Where the run of points at the same temperature, and perhaps field, as the first one ends. */
size_t points_run_end(const data_set *data, size_t first, bool same_field);

/* A surface's value at a point's field and angle. */
double point_value_on(const ics_surface *surface, const data_point *point);

/* Sorts values, and moves the distinct ones to the front. Returns their count. */
size_t keep_distinct(double *values, size_t count, double slack);

#endif
