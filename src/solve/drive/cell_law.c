#include "solve/drive/cell_law.h"

#include "base/numeric.h"

#include <math.h>

/* The slopes come from two points through the thickness: as they are, and with each of the three moved. */
enum { SLOPE_POINTS = 8 };

static double step_for(const ics_cell_field *field)
{
    return 1e-3 * (fabs(field->bpar) + fabs(field->bperp) + fabs(field->range)) + 1e-7;
}

ics_depths ics_depths_of(int count)
{
    ics_depths self = {.count = (int)ics_min(count, ICS_MOST_DEPTHS)};
    ics_gauss_rule(self.count, self.places, self.weights);
    /* Squaring crowds the points at the cut. */
    for (int k = 0; k < self.count; k++) {
        const double root = (self.places[k] + 1) / 2;
        self.places[k] = root * root;
        self.weights[k] *= root;
    }
    return self;
}

/* Where |Bpar| is least, from -1/2 to 1/2 of the thickness. Jc has its cusp or its notch there. */
static double cut_of(const ics_cell_field *field)
{
    return field->range == 0 ? 0 : ics_clamp(-field->bpar / field->range, -0.5, 0.5);
}

static void place_points(const ics_depths *depths, const ics_cell_field *field, double *bpar, double *bperp)
{
    const double step = step_for(field), cut = cut_of(field);
    for (int k = 0; k < SLOPE_POINTS; k++) {
        *bpar++ = field->bpar + (k / 2 == 1) * step +
                  (k % 2 - 0.5) / sqrt(3) * (field->range + (k / 2 == 3) * step);
        *bperp++ = field->bperp + (k / 2 == 2) * step;
    }
    for (int k = 0; k < 2 * depths->count; k++) {
        *bpar++ = field->bpar + (cut + depths->places[k / 2] * (k % 2 - 0.5 - cut)) * field->range;
        *bperp++ = field->bperp;
    }
}

bool ics_evaluate_cells(const ics_law *law, const ics_depths *depths, const ics_cell_field *fields,
                        size_t count, ics_cell_jc *values)
{
    const size_t each = SLOPE_POINTS + 2 * (size_t)depths->count, most = ICS_LAW_BATCH / each;
    _Alignas(64) double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], inverses[ICS_LAW_BATCH];
    bool bad = false;
    for (size_t first = 0; first < count; first += most) {
        const size_t n = ics_min_size(most, count - first);
        for (size_t i = 0; i < n; i++)
            place_points(depths, &fields[first + i], bpar + i * each, bperp + i * each);
        law->evaluate(law, n * each, bpar, bperp, inverses);
        bad |= law->kernels->raise_to_floor(n * each, ICS_JC_FLOOR, inverses);
        law->kernels->operate(ICS_OP_DIVIDE, n * each, (ics_operand){NULL, 1}, (ics_operand){inverses, 0},
                              inverses);
        for (size_t i = 0; i < n; i++) {
            const double *own = inverses + i * each, plain = own[0] + own[1],
                         step = step_for(&fields[first + i]), cut = cut_of(&fields[first + i]);
            double mean = 0, slopes[3];
            for (int k = 0; k < 2 * depths->count; k++)
                mean += depths->weights[k / 2] * fabs(k % 2 - 0.5 - cut) * own[SLOPE_POINTS + k];
            for (size_t k = 0; k < 3; k++) {
                const double moved = own[2 * k + 2] + own[2 * k + 3];
                slopes[k] = 2 * (plain - moved) / ((plain + moved) * step);
            }
            values[first + i] = (ics_cell_jc){1 / mean, {slopes[0], slopes[1], slopes[2]}};
        }
    }
    return bad;
}
