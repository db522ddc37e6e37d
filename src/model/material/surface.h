/* Bicubic interpolation of a logarithm over field and angle, in the form that the kernels evaluate. */
#ifndef ICS_MODEL_MATERIAL_SURFACE_H
#define ICS_MODEL_MATERIAL_SURFACE_H

#include "base/kernels.h"

typedef struct {
    const double *field; /* T, ascending */
    const double *angle; /* radians, ascending within one period from 0 */
    const double *logs;  /* fields x angles */
    size_t fields, angles;
    double knee, period;
    bool power_law; /* beyond the fields; otherwise the end's values hold */
} ics_surface_data;

/* One block, for free(). NULL when memory runs out. */
ics_surface *ics_surface_build(const ics_surface_data *data);

#endif
