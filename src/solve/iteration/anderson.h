/* Anderson mixing: the next iterate is the blend of recent ones whose residuals cancel best. */
#ifndef ICS_SOLVE_ITERATION_ANDERSON_H
#define ICS_SOLVE_ITERATION_ANDERSON_H

#include "base/work.h"

enum { ICS_ANDERSON_MAX_DEPTH = 40 };

typedef struct {
    const ics_work *work;
    size_t n, chunks;
    int depth, held, newest;
    double damping;
    double *residuals, *steps; /* depth vectors each */
    double *gram;              /* the residuals' dot products */
    double *partial;           /* of each chunk */
    double blend[ICS_ANDERSON_MAX_DEPTH];
    double *x;
    const double *image;
} ics_anderson;

/* x is the iterate, and image is where the caller puts the map's value at x. False when memory runs out. */
bool ics_anderson_init(ics_anderson *self, ics_work *work, size_t n, int depth, double damping, double *x,
                       const double *image);

/* Takes in the present x and image. Returns |image - x| / |image|. */
double ics_anderson_observe(ics_anderson *self);

/* Replaces x with the next iterate, which is never negative. */
void ics_anderson_advance(ics_anderson *self);

#endif
