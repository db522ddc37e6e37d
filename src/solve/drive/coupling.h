/* The kept strands as cells of even current, and what each cell's current does at each other's: the flux, and
 * the field. Both are means over the two cells, with every strand that follows a kept one counted in. */
#ifndef ICS_SOLVE_DRIVE_COUPLING_H
#define ICS_SOLVE_DRIVE_COUPLING_H

#include "field/field.h"
#include "solve/drive/turns.h"

/* A cell's current is along its strand's own direction. A flux is per length of the strand, over mu0 / 2 pi.
 */
typedef struct {
    const ics_setting *setting;
    ics_turns turns;
    size_t across, cells; /* of a strand, and in all */
    double *edges;        /* of a strand's cells, from -1 to 1 */

    /* A row for each cell, with a last column for the driven field. Fluxes are less that of the strand's
     * middle cell, which has a row of its own: in a magnet it is by far the larger part. */
    double *flux, *middle_flux;
    float *bpar, *bperp;
    size_t stride;

    ics_vector *steady; /* the case's own applied field at each cell */
    double *stretches;  /* each cell's length over its strand's */
    double *centre;     /* in a coil: what each cell's current gives to the axial field at the centre */
} ics_coupling;

/* Start from its first three members. The cells crowd within `front` of the edges, in half widths. */
ics_code ics_coupling_build(ics_coupling *coupling, double front, ics_arena *arena);

#endif
