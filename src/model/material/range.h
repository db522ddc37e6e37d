/* Whether the field on a strand is inside its material's data, and how doubtful Jc is where it is not. The
 * static solve and the drive both judge by these. */
#ifndef ICS_MODEL_MATERIAL_RANGE_H
#define ICS_MODEL_MATERIAL_RANGE_H

#include "model/material/law.h"

#include <math.h>

/* The share of a result that may rest on the assumed shape between far-apart angles without a warning. */
#define ICS_GAP_SHARE 0.01

/* The values of |B|, in T, that a law's table covers at the law's temperature, with what slack they have. */
typedef struct {
    double low, high;
} ics_field_limits;

/* A formula has no limits but its `valid`, and gets zero and infinity. */
ics_field_limits ics_field_limits_of(const ics_law *law);

/* One place across a strand. */
typedef struct {
    double bpar, bperp; /* in T, halfway through the thickness */
    double range;       /* of Bpar from one face to the other, in T */
    double capacity;    /* the current that the place could carry, in any unit */
} ics_field_sample;

/* The field that lies furthest outside the data. */
typedef struct {
    double field;  /* |B| in T; NaN if all is inside */
    double beyond; /* what ranks it: for a table, its distance from the end as a share of that end */
} ics_outlier;

#define ICS_NO_OUTLIER ((ics_outlier){NAN, -1})

/* Whichever lies further out; the first if they are level. */
ics_outlier ics_further_outlier(ics_outlier one, ics_outlier other);

/* Judges one strand from `count` samples that cover it. The law must have a table or a `valid`. */
ics_outlier ics_find_outlier(const ics_law *law, ics_field_limits limits, const ics_field_sample *samples,
                             size_t count);

/* Whether a result that leans on fields outside this law's data must be refused. */
bool ics_forbids_extrapolation(const ics_law *law);

/* Sets for each of a strand's samples a factor, up to 1, by which Jc could well be lower than the law says.
 * It is 1 inside the data. */
void ics_find_doubts(const ics_law *law, ics_field_limits limits, const ics_field_sample *samples,
                     size_t count, double *doubts);

#endif
