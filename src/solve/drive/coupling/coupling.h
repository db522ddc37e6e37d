/* The kept strands as cells of even current, and what each cell's current does at each other's: the flux, and
 * the field. Every strand that follows a kept one is counted in. Near strands act cell by cell, and the
 * others through a few Legendre moments of their current. */
#ifndef ICS_SOLVE_DRIVE_COUPLING_COUPLING_H
#define ICS_SOLVE_DRIVE_COUPLING_COUPLING_H

#include "field/field.h"
#include "solve/drive/coupling/effect.h"
#include "solve/drive/coupling/turns.h"

enum { ICS_MOMENTS = 5 };

/* What acts on one kept strand. A cell's current is along its strand's own direction, and its field is in its
 * tape's frame. A flux is per length of the strand, over mu0 / 2 pi. In a magnet it is nearly the same in all
 * of a strand's cells, so that common part is kept apart. */
typedef struct {
    size_t block;      /* of kept strands that are solved together */
    size_t first, end; /* the kept strands that act cell by cell; they include that block */
    size_t stride;
    double *flux; /* a row for each cell, and then one for the common part */
    float *bpar, *bperp;
    uint8_t *orders; /* of each kept strand: how many moments it acts through */
    float *far;      /* for each of those strands, moment here and moment there: the flux, Bpar and Bperp */
} ics_band;

typedef struct {
    const ics_setting *setting;
    ics_turns turns;
    size_t across, cells;            /* of a strand, and in all */
    double *edges;                   /* of a strand's cells, from -1 to 1 */
    double (*legendre)[ICS_MOMENTS]; /* at each cell's middle */
    ics_band *bands;
    size_t block_count, *blocks; /* the first kept strand of each, and then the count */

    /* Of each cell. */
    ics_effect *driven;  /* by one tesla */
    ics_vector *steady;  /* the case's own applied field */
    double *stretches;   /* its length over its strand's */
    double *centre;      /* in a coil: what its current gives to the axial field at the centre */
    double *centre_size; /* likewise, but with no strand's part cancelling another's */
} ics_coupling;

/* Start from its first three members. The cells crowd within `front` of the edges, in half widths. */
ics_code ics_coupling_build(ics_coupling *self, double front, ics_arena *arena);

#endif
