/* Cubic interpolation that is smooth and never overshoots its data. */
#ifndef ICS_MODEL_MATERIAL_MONOTONE_H
#define ICS_MODEL_MATERIAL_MONOTONE_H

#include <stddef.h>

/* Points with x ascending, and y[i * stride] at each. With a period they repeat. */
typedef struct {
    const double *x, *y;
    size_t count, stride;
    double period; /* 0 for none */
} ics_curve;

/* The slope at a point: a parabola's, held to 1.5 times the lesser secant. At that limit even a bicubic patch
 * stays between its corner values, since its control points are then convex blends of them. */
double ics_curve_slope(const ics_curve *curve, size_t i);

/* Beyond the ends of a curve with no period, the end's value. */
double ics_curve_value(const ics_curve *curve, double x);

#endif
