/* The measurement, repeated in the model: one tape in the applied field and its own. */
#ifndef ICS_FIT_SAMPLE_H
#define ICS_FIT_SAMPLE_H

#include "base/work.h"
#include "fit/points.h"
#include "model/case.h"

typedef struct {
    double width, thickness;
    bool self_field; /* false: the data is the local value at the applied field */
} sample;

/* For each point, the logarithm of what the material gives over what was measured; NaN where it gives
 * nothing. */
void sample_misfit(const data_set *data, const sample *tape, const ics_material *material, ics_work *work,
                   double *misfit);

typedef struct {
    double rms, worst; /* relative */
    size_t worst_point, unsolved;
} residuals;

residuals residuals_of(const double *misfit, size_t count);

#endif
