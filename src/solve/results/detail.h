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

enum { ICS_LINE_POINTS = 33, ICS_CURVE_POINTS = 161 };

/* One strand's mean |B| against the terminal current, with the shape of J held; and the terminal current at
 * which it would have P = 1, against the strength of the field pattern that it has where the two cross. */
typedef struct {
    double line_current[ICS_LINE_POINTS], line_b[ICS_LINE_POINTS];
    double curve_b[ICS_CURVE_POINTS], curve_ic[ICS_CURVE_POINTS];
    double curve_known[ICS_CURVE_POINTS]; /* 1 within the material's data, and otherwise 0 */
    double crossing_current, crossing_b, crossing_angle, temperature;
} ics_load_line;

/* The line reaches past `ic`. `line` is NULL if the strand has no current to scale, or no crossing. */
ics_code ics_trace_load_line(const ics_state *state, int strand, double ic, ics_load_line **line);

#endif
