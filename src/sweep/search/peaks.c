#include "sweep/search/peaks.h"

#include "base/numeric.h"
#include "model/material/law.h"
#include "sweep/search/scan.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS = 1440, MOST_DIPS = 2, MOST_STRANDS_SEEN = 64 };

/* Ic if the cable had no field of its own, up to a factor; NaN where that says nothing. */
static double bare_capacity(const ics_case *c, ics_work *work)
{
    ics_device device;
    ics_arena_reset(&work->arena);
    if (ics_is_wound(c) || ics_case_space(c) != ICS_PLANE || !(c->field.magnitude > 0) ||
        ics_device_build(c, &work->arena, &device, NULL))
        return NAN;
    ics_law *laws = ICS_NEW(&work->arena, ics_law, device.medium_count);
    if (!laws || ics_laws_prepare(device.media, device.medium_count, c->ec, work, laws))
        return NAN;
    const double angle = c->field.angle * ICS_DEGREE;
    const ics_vector b = {c->field.magnitude * sin(angle), c->field.magnitude * cos(angle)};
    double sum = 0;
    for (int s = 0; s < device.strands; s += 1 + device.strands / MOST_STRANDS_SEEN) {
        const ics_law *law = &laws[ics_circuit_of(&device, s)->medium];
        const ics_vector along = device.tapes ? device.tapes[s].along : (ics_vector){1, 0};
        const double bpar[ICS_LAW_BATCH] = {ics_along(along, b)},
                     bperp[ICS_LAW_BATCH] = {ics_across(along, b)};
        double jc[ICS_LAW_BATCH];
        law->evaluate(law, 1, bpar, bperp, jc);
        sum += law->amplitude * jc[0] / (law->per_width && device.tapes ? device.tapes[s].thickness : 1);
    }
    return sum;
}

/* The highest local maxima of sign * values, short of the ends, which the search's own scan has. */
static int pick(const double *values, int steps, double sign, int most, double *places)
{
    int count = 0;
    for (double ceiling = HUGE_VAL; count < most;) {
        int next = 0;
        for (int k = 1; k < steps; k++) {
            const double here = sign * values[k];
            if (here > sign * values[k - 1] + 1e-12 * fabs(here) && here >= sign * values[k + 1] &&
                here < ceiling && (!next || here > sign * values[next]))
                next = k;
        }
        if (!next)
            break;
        ceiling = sign * values[next];
        places[count++] = (double)next / steps;
    }
    return count;
}

int peaks_along(instance *made, ics_work *work, const double *x, int which, double places[MOST_PEAKS])
{
    const sweep *of = made->sweep;
    const parameter *row = of->swept[of->first_searched + which].row;
    /* A formula's parameters have no dimension, and may well be angles. */
    if ((row->dimension != DIM_ANGLE && row->dimension != DIM_ANY) || ics_is_wound(made->c))
        return 0;
    const int steps = STEPS * of->effort;
    double *values = must(calloc((size_t)steps + 1, sizeof *values)), moved[MOST_SEARCHED];
    memcpy(moved, x, sizeof moved);
    for (int k = 0; k <= steps; k++) {
        moved[which] = (double)k / steps;
        values[k] =
            ics_should_stop(work) || instance_move(made, moved, NULL) ? NAN : bare_capacity(made->c, work);
    }
    int count = pick(values, steps, 1, MOST_PEAKS - MOST_DIPS, places);
    count += pick(values, steps, -1, MOST_DIPS, places + count);
    free(values);
    return count;
}
