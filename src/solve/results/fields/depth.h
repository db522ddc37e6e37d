/* Means through the thickness of a sheet, whose own Bpar runs over a range from one face to the other. It
 * changes at the rate mu0 J, so each part of the range takes a share of the thickness that goes as 1 / Jc. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_DEPTH_H
#define ICS_SOLVE_RESULTS_FIELDS_DEPTH_H

#include "solve/state.h"

/* A place on a sheet, in tesla. */
typedef struct {
    ics_point b; /* Bpar at the middle of the range, Bperp, and the field along the tape */
    double range;
} ics_column;

typedef struct {
    double size, bpar;
} ics_depth_means;

/* The most places that one call takes. */
enum { ICS_MOST_COLUMNS = 32 };

/* The mean Jc at each, over the law's amplitude; and, unless `means` is NULL, the means of |B| and Bpar. */
void ics_means_through_sheet(const ics_state *state, const ics_law *law, size_t count,
                             const ics_column *columns, double *jc, ics_depth_means *means);

#endif
