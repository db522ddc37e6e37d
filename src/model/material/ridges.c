#include "model/material/ridges.h"

#include "base/numeric.h"

#include <math.h>

/* Over half a turn: a peak of a tenth of a degree still shows in its tails. */
enum { ANGLES = 384 };

/* One that is wider than this, in radians, is no sharper than any law is near zero field. */
static const double WIDEST = 0.6;

/* Raises each angle's entry to the size of the second derivative of ln Jc there, over half a turn. */
static void scan(const ics_law *law, double field, double *bends)
{
    const double step = ICS_PI / ANGLES, cosine = cos(step), sine = sin(step);
    double bpar[ANGLES + 2], bperp[ANGLES + 2], logs[ANGLES + 2];
    ics_vector b = {-field * sin(step / 2), field * cos(step / 2)};
    const size_t count = law->even ? ANGLES / 2 + 2 : ANGLES + 2;
    for (size_t i = 0; i < count;
         i++, b = (ics_vector){b.x * cosine + b.y * sine, b.y * cosine - b.x * sine}) {
        bpar[i] = b.x;
        bperp[i] = b.y;
    }
    for (size_t i = 0; i < count; i += ICS_LAW_BATCH)
        law->evaluate(law, ics_min_size(ICS_LAW_BATCH, count - i), bpar + i, bperp + i, logs + i);
    law->kernels->raise_to_floor(count, ICS_JC_FLOOR, logs);
    law->kernels->log(count, logs, logs);
    for (size_t i = 0; i + 2 < count; i++) {
        bends[i] = ics_max(bends[i], fabs(logs[i] - 2 * logs[i + 1] + logs[i + 2]) / (step * step));
        if (law->even)
            bends[ANGLES - 1 - i] = bends[i];
    }
}

/* The largest second derivative of ln Jc in ln |B|, from a fortieth of this field to four times it. The
 * offset keeps out the end of Jc, where there is no current to get wrong. */
static double bend_along(const ics_law *law, ics_vector field)
{
    enum { FIELDS = ICS_LAW_BATCH };
    const double step = 0.02, factor = exp(-step);
    double bpar[FIELDS], bperp[FIELDS], logs[FIELDS], size = 4, largest = 0, bend = step * step;
    for (size_t i = 0; i < FIELDS; i++, size *= factor) {
        bpar[i] = size * field.x;
        bperp[i] = size * field.y;
    }
    law->evaluate(law, FIELDS, bpar, bperp, logs);
    law->kernels->raise_to_floor(FIELDS, ICS_JC_FLOOR, logs);
    for (size_t i = 0; i < FIELDS; i++)
        largest = ics_max(largest, logs[i]);
    law->kernels->operate(ICS_OP_ADD, FIELDS, (ics_operand){logs, 0}, (ics_operand){NULL, largest / 20},
                          logs);
    law->kernels->log(FIELDS, logs, logs);
    for (size_t i = 0; i + 2 < FIELDS; i++)
        bend = ics_max(bend, fabs(logs[i] - 2 * logs[i + 1] + logs[i + 2]));
    return bend / (step * step);
}

/* A feature of ln Jc with the second derivative c is about 1 / sqrt(c) wide. The sharpest is taken first, and
 * then what it leaves unexplained. */
ics_ridges ics_find_ridges(const ics_law *law, double field)
{
    ics_ridges found = {{{{0, 0}, 1}}, 1, 1};
    if (law->material->model != ICS_ELLIPTIC) /* which is never sharper than a power */
        found.radial =
            ics_max(bend_along(law, (ics_vector){field, 0}), bend_along(law, (ics_vector){0, field}));
    double bends[ANGLES] = {0};
    scan(law, field, bends);
    if (!law->even)
        scan(law, -field, bends);
    while (found.count < ICS_MOST_RIDGES) {
        int sharpest = 0;
        for (int i = 1; i < ANGLES; i++)
            sharpest = bends[i] > bends[sharpest] ? i : sharpest;
        const double width_squared = 1 / bends[sharpest];
        if (!(width_squared < WIDEST * WIDEST))
            break;
        /* One that is next to an axis lies on it. */
        const double axis = ANGLES / 2.0 * round((sharpest + 0.5) * 2 / ANGLES),
                     at = fabs(sharpest + 0.5 - axis) < 1 ? axis : sharpest + 0.5;
        double sine, cosine;
        ics_sincos_degrees(180 * at / ANGLES, &sine, &cosine);
        found.ridges[found.count++] = (ics_ridge){{cosine, -sine}, width_squared};
        for (int i = 0; i < ANGLES; i++) {
            const double apart = ics_min(fabs(i + 0.5 - at), ANGLES - fabs(i + 0.5 - at)) * ICS_PI / ANGLES;
            if (bends[i] * (apart * apart + width_squared) < 8)
                bends[i] = 0;
        }
    }
    return found;
}
