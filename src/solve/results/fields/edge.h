/* The peak field at one edge of a strand that is made of sheets. The mesh that settles Ic is too coarse
 * there: J has a cusp, and the field changes over the tape's thickness. So the edge is solved again on cells
 * that shrink towards it, as a solid slab, in the field that everything else leaves there. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_EDGE_H
#define ICS_SOLVE_RESULTS_FIELDS_EDGE_H

#include "solve/state.h"

/* The edge's zone reaches at least this many of the tape's thicknesses inwards. */
enum { ICS_EDGE_THICKNESSES = 4 };

typedef struct {
    size_t g, phase; /* the solved strand */
    int side;        /* 0 is the edge at -t, and 1 that at +t */
} ics_edge;

/* The largest |B| on the tape's surface in that zone, in tesla. */
ics_code ics_edge_peak(const ics_state *state, ics_edge edge, double *peak);

#endif
