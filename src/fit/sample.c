#include "fit/sample.h"

#include "base/numeric.h"
#include "solve/solve.h"

#include <math.h>

/* An ordinary point takes three or four levels and some twenty iterations. These bound one that is not, at a
 * few hundredths of a second. */
enum { MOST_LEVELS = 5, MOST_ITERATIONS = 300 };

/* Ic per width. */
static double predict(const ics_case *c, bool self_field, ics_work *work)
{
    if (self_field) {
        const ics_result result = ics_solve(c, work);
        return (result.code ? result.best_ic : result.ic) / c->geometry.width;
    }
    ics_law law;
    double bpar, bperp, jc;
    if (ics_laws_prepare(&(ics_medium){&c->material, c->temperature, true}, 1, c->ec, work, &law))
        return NAN;
    ics_sincos_degrees(c->field.angle, &bpar, &bperp);
    law.evaluate(&law, 1, &(double){bpar * c->field.magnitude}, &(double){bperp * c->field.magnitude}, &jc);
    return law.amplitude * jc * (law.per_width ? 1 : c->geometry.thickness);
}

void sample_misfit(const data_set *data, const sample *tape, const ics_material *material, ics_work *work,
                   double *misfit)
{
    ics_case c = {
        .geometry = {.type = ICS_STACK, .strands = 1, .width = tape->width, .thickness = tape->thickness},
        .material = *material,
        .sharing.length = NAN,
        .ec = 1e-4,
        .current = NAN,
        .solver = {ICS_STRIP, 3e-3, .most_levels = MOST_LEVELS, .most_iterations = MOST_ITERATIONS,
                   .only_ic = true}};
    /* One tape's Ic does not depend on n. */
    c.material.n = 20;
    c.material.scale = (ics_per_strand){.all = 1};
    c.material.extrapolate = ICS_EXTRAPOLATE_POWER_LAW;
    for (size_t i = 0; i < data->count; i++) {
        const data_point *point = &data->points[i];
        if (work->progress)
            work->progress(work->progress_data, 1);
        c.temperature = point->temperature;
        c.field = (ics_applied_field){point->field, isnan(point->angle) ? 0 : point->angle, .axial = 0};
        misfit[i] = ics_should_stop(work)
                        ? NAN
                        : log(predict(&c, tape->self_field, work) / (data->per_width ? 1 : tape->thickness)) -
                              point->log_value;
    }
}

residuals residuals_of(const double *misfit, size_t count)
{
    residuals found = {0};
    for (size_t i = 0; i < count; i++) {
        const double relative = expm1(misfit[i]);
        if (!isfinite(relative)) {
            found.unsolved++;
            continue;
        }
        found.rms += relative * relative;
        if (fabs(relative) > fabs(found.worst)) {
            found.worst = relative;
            found.worst_point = i;
        }
    }
    found.rms = sqrt(found.rms / (double)(count - found.unsolved));
    return found;
}
