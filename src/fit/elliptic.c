#include "fit/elliptic.h"

#include "base/numeric.h"
#include "base/optional.h"
#include "fit/coverage.h"

#ifdef ICS_HAVE_CMINPACK

#include <cminpack.h>
#include <math.h>
#include <stdlib.h>

enum { JC0, BC, B, K, UNKNOWNS };

typedef struct {
    const data_set *data;
    sample tape;
    ics_work *work;
    int unknowns;
    double origin[UNKNOWNS]; /* of the logarithms */
} problem;

/* The unknowns are logarithms, shifted to start at 1 because MINPACK's difference steps are relative. */
static ics_material material_at(const problem *self, const double *x)
{
    static const double bounds[UNKNOWNS][2] = {{1e-6, 1e18}, {1e-6, 1e4}, {1e-6, 20}, {1e-4, 1000}};
    double values[UNKNOWNS];
    for (int i = 0; i < UNKNOWNS; i++)
        values[i] =
            i < self->unknowns ? ics_clamp(exp(self->origin[i] + x[i] - 1), bounds[i][0], bounds[i][1]) : 1;
    return (ics_material){
        .model = ICS_ELLIPTIC, .jc0 = values[JC0], .bc = values[BC], .b = values[B], .k = values[K]};
}

static int misfit_at(void *data, int count, int unknowns, const double *x, double *misfit, int purpose)
{
    (void)unknowns, (void)purpose;
    const problem *self = data;
    const ics_material material = material_at(self, x);
    sample_misfit(self->data, &self->tape, &material, self->work, misfit);
    for (int i = 0; i < count; i++)
        misfit[i] = isfinite(misfit[i]) ? misfit[i] : 10;
    return 0;
}

/* Moves the origin to the minimum. The steps are large, to stand above the solver's own error. */
static void minimise(problem *self, double *misfit, double *scratch)
{
    const int m = (int)self->data->count;
    double x[UNKNOWNS] = {1, 1, 1, 1}, scales[UNKNOWNS] = {1, 1, 1, 1}, work[4][UNKNOWNS];
    int pivots[UNKNOWNS], evaluations;
    lmdif(misfit_at, self, m, self->unknowns, x, misfit, 1e-5, 1e-5, 0, 300, 1e-5, scales, 2, 0.5, 0,
          &evaluations, scratch + m, m, pivots, work[0], work[1], work[2], work[3], scratch);
    for (int i = 0; i < self->unknowns; i++)
        self->origin[i] += x[i] - 1;
}

ics_code fit_elliptic(const data_set *data, const sample *tape, ics_work *work, ics_material *fitted,
                      double *misfit, ics_error *error)
{
    double *scratch = malloc((UNKNOWNS + 1) * data->count * sizeof *scratch), highest = -HUGE_VAL;
    if (!scratch)
        return ics_system_failure(error, "out of memory");
    size_t fields = 0;
    for (size_t first = 0; first < data->count; first = points_run_end(data, first, true))
        fields++;
    for (size_t i = 0; i < data->count; i++)
        highest = ics_max(highest, data->points[i].log_value);
    problem self = {data,
                    *tape,
                    work,
                    coverage_of(data->points, data->count, scratch).span > 0 ? UNKNOWNS : K,
                    {highest - (data->per_width ? log(tape->thickness) : 0), log(0.05), log(0.6), log(0.5)}};
    const bool enough = fields >= 3 && data->count >= (size_t)self.unknowns;
    /* A fit that ignores the self-field is a cheap start for one that has it. */
    for (int stage = 0; enough && stage <= tape->self_field; stage++) {
        self.tape.self_field = stage;
        minimise(&self, misfit, scratch);
    }
    free(scratch);
    if (!enough)
        return ics_bad_input(error, "an elliptic fit needs at least 3 fields and 4 points");
    *fitted = material_at(&self, (double[]){1, 1, 1, 1});
    sample_misfit(data, tape, fitted, work, misfit);
    return ICS_OK;
}

#else

ics_code fit_elliptic(const data_set *data, const sample *tape, ics_work *work, ics_material *fitted,
                      double *misfit, ics_error *error)
{
    (void)data, (void)tape, (void)work, (void)fitted, (void)misfit;
    return ics_missing_library(error, "an elliptic fit", "CMinpack", "libcminpack-dev");
}

#endif
