/* Which angles were measured, and what is assumed of the rest. */
#ifndef ICS_FIT_COVERAGE_H
#define ICS_FIT_COVERAGE_H

#include "fit/points.h"

/* Angles closer than this, in degrees, are the same. */
#define SAME_ANGLE 0.05

typedef struct {
    double period;     /* 180 or 360 degrees */
    double from, span; /* the arc that the measurements lie on */
    /* The arc of the period that takes the mirror image of the measurements, if its width is not zero. */
    double gap_from, gap_width;
} coverage;

/* `scratch` has room for a double a point. */
coverage coverage_of(const data_point *points, size_t count, double *scratch);

/* The places within the period that a measurement stands for: one, or two with its mirror image. */
int coverage_places(const coverage *covered, double angle, double places[2]);

/* The widest gap between sorted angles, round the period; its start; and the widest of the others. */
double widest_gap(const double *angles, size_t count, double period, double *from, double *runner_up);

#endif
