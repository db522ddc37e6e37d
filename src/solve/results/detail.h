/* J and B along each strand of a solved case, and a map of B. For a twisted stack they are those where the
 * applied field is along the normal. */
#ifndef ICS_SOLVE_RESULTS_DETAIL_H
#define ICS_SOLVE_RESULTS_DETAIL_H

#include "solve/state.h"

enum {
    ICS_AT_X,
    ICS_AT_Y,
    ICS_AT_POSITION,
    ICS_AT_AREA,
    ICS_AT_J,
    ICS_AT_BPAR,
    ICS_AT_BPERP,
    ICS_AT_B,
    ICS_PROFILES
};

/* Everything is in the work's arena. */
typedef struct {
    size_t points;                  /* the most that a strand has */
    double *profiles[ICS_PROFILES]; /* strands x points, and NaN past a strand's own */
    size_t columns, rows;
    double *x, *y;       /* of the map's columns and rows */
    double *bx, *by, *b; /* rows x columns */
} ics_detail;

ics_code ics_describe(const ics_state *state, ics_detail *detail);

#endif
