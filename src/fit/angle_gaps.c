#include "fit/angle_gaps.h"

#include "base/numeric.h"
#include "fit/coverage.h"
#include "model/material/monotone.h"

#include <math.h>

/* Up to this many degrees, a cubic between two angles is as good a guess as any. */
static const double WIDEST_STEP = 30 + SAME_ANGLE;

/* Jc falls as about this power of the field, where the data does not say. */
static const double USUAL_EXPONENT = 0.6;

/* The width of the gap that follows the i-th angle. */
static double gap_after(measured_angles measured, size_t i, double period)
{
    return (i + 1 < measured.count ? measured.angles[i + 1] : measured.angles[0] + period) -
           measured.angles[i];
}

static double past(double angle, double from, double period)
{
    return angle >= from ? angle - from : angle + period - from;
}

size_t angles_for_gaps(measured_angles measured, double period, double *added)
{
    /* From the tape's plane. They crowd there, since the peak is only 1 / anisotropy radians wide. */
    static const double offsets[] = {0, 0.5, 1, 1.5, 2.25, 3, 4.5, 6, 8, 11, 15, 20, 26, 33, 42, 52, 63, 75};
    _Static_assert(4 * ICS_COUNT(offsets) <= MOST_GAP_ANGLES, "each serves four quadrants");
    size_t count = 0;
    for (size_t i = 0; i < measured.count; i++)
        for (int k = 0;
             k < ICS_COUNT(offsets) * (int)(period / 90) && gap_after(measured, i, period) > WIDEST_STEP;
             k++) {
            const int quadrant = k / ICS_COUNT(offsets), half = quadrant / 2;
            const double angle = 90 + 180 * half + (quadrant % 2 ? 1 : -1) * offsets[k % ICS_COUNT(offsets)];
            const double inside = past(angle, measured.angles[i], period);
            if (inside > 0.25 && inside < gap_after(measured, i, period) - 0.25)
                added[count++] = angle;
        }
    return count;
}

/* Folded first, so that mirror images get the same bits. */
static double sine_squared(double degrees)
{
    const double sine = sin(fabs(remainder(degrees, 180)) * ICS_DEGREE);
    return sine * sine;
}

/* ln Jc against the field at one angle, continued below its lowest as a power law. */
typedef struct {
    ics_curve curve; /* over ln(B + knee) */
    double knee, lowest, exponent;
} field_curve;

static double value_at_field(const field_curve *self, double field)
{
    return field < self->lowest ? *self->curve.y - self->exponent * log(field / self->lowest)
                                : ics_curve_value(&self->curve, log(field + self->knee));
}

/* The field, below this one, at which the curve has risen to a value. */
static double field_for(const field_curve *self, double value, double field)
{
    if (value > *self->curve.y)
        return self->lowest * exp((*self->curve.y - value) / self->exponent);
    double low = self->lowest, high = field;
    for (int halving = 0; halving < 50; halving++) {
        const double middle = (low + high) / 2;
        *(value_at_field(self, middle) > value ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

typedef struct {
    const ics_table *table;
    double *logs, *open;
    size_t first_field, fields; /* those of this temperature */
    const double *u;
    size_t ends[2]; /* the columns on either side */
    double width;
    bool cubic;
} gap;

static field_curve weaker_curve(const gap *self, size_t field, int weak)
{
    const ics_table *table = self->table;
    const double *own = self->logs + field * table->angles,
                 *column = self->logs + self->first_field * table->angles + self->ends[weak];
    const double lowest = table->field[self->first_field];
    /* A peak above the value in zero field is beyond any scaling of that curve. */
    if (self->fields == 1 || (lowest == 0 && own[self->ends[!weak]] >= *column))
        return (field_curve){{self->u + field, own + self->ends[weak], 1, 1, 0},
                             table->knee,
                             table->field[field],
                             USUAL_EXPONENT};
    const double slope =
        lowest > 0 ? (column[0] - column[table->angles]) / log(table->field[self->first_field + 1] / lowest)
                   : 1;
    return (field_curve){{self->u + self->first_field, column, self->fields, table->angles, 0},
                         table->knee,
                         lowest,
                         ics_clamp(slope, USUAL_EXPONENT / 2, 1)};
}

static size_t next_column(const ics_table *table, size_t column)
{
    return column + 1 < table->angles ? column + 1 : 0;
}

/* In the effective-mass model Jc depends on the field only through B^2 (cos^2 + sin^2 / anisotropy^2). So
 * each angle is the weaker end's curve at a lower field, whose square is linear in sin^2. That needs a gap
 * which does not straddle an axis; in one that does, the cubic stays. */
static void shape_row(const gap *self, size_t field)
{
    const ics_table *table = self->table;
    double *row = self->logs + field * table->angles;
    const double from = table->angle[self->ends[0]], ends[2] = {row[self->ends[0]], row[self->ends[1]]},
                 sines[2] = {sine_squared(from), sine_squared(table->angle[self->ends[1]])};
    const double to_axis = 90 - fmod(from, 90), overhang = 10;
    const bool straddles = self->width > 90 + 2 * overhang ||
                           (to_axis > overhang && self->width - to_axis > overhang) ||
                           fabs(sines[0] - sines[1]) < 0.1;
    const int weak = ends[1] < ends[0];
    const field_curve curve = weaker_curve(self, field, weak);
    const double b = table->field[field], strong_b = field_for(&curve, ends[!weak], b);
    for (size_t a = next_column(table, self->ends[0]); a != self->ends[1]; a = next_column(table, a)) {
        const double along = past(table->angle[a], from, table->period) / self->width;
        self->open[field * table->angles + a] =
            log1p(along * (1 - along) * (straddles ? 1 : ends[!weak] - ends[weak]));
        if (straddles || self->cubic)
            continue;
        const double share =
            ics_clamp((sine_squared(table->angle[a]) - sines[weak]) / (sines[!weak] - sines[weak]), 0, 1);
        row[a] = ics_clamp(value_at_field(&curve, sqrt((1 - share) * b * b + share * strong_b * strong_b)),
                           ends[weak], ends[!weak]);
    }
}

static size_t nearest_column(const ics_table *table, double angle)
{
    size_t a = 0;
    while (a + 1 < table->angles && fabs(table->angle[a + 1] - angle) < fabs(table->angle[a] - angle))
        a++;
    return a;
}

void shape_gaps(const ics_table *table, size_t level, measured_angles measured, bool cubic, double *scratch)
{
    const size_t offset = level * table->fields * table->angles;
    gap self = {table, table->logs + offset, table->open + offset, .u = scratch, .cubic = cubic};
    for (size_t f = 0; f < table->fields; f++) {
        const bool known = !isnan(self.logs[f * table->angles]);
        scratch[f] = log(table->field[f] + table->knee);
        self.first_field += !known && !self.fields;
        self.fields += known;
        for (size_t a = 0; a < table->angles; a++)
            self.open[f * table->angles + a] = known ? 0 : NAN;
    }
    for (size_t i = 0; i < measured.count; i++) {
        if ((self.width = gap_after(measured, i, table->period)) <= WIDEST_STEP)
            continue;
        self.ends[0] = nearest_column(table, measured.angles[i]);
        self.ends[1] = nearest_column(table, measured.angles[(i + 1) % measured.count]);
        for (size_t f = self.first_field; f < self.first_field + self.fields; f++)
            if (table->field[f] > 0)
                shape_row(&self, f);
    }
}
