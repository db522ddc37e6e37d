/* The detail of a case in three dimensions: every tape as a surface, with P and |B| along it, and a section
 * across the limiting place. */
#ifndef ICS_SOLVE_RESULTS_DETAIL_SURFACE_H
#define ICS_SOLVE_RESULTS_DETAIL_SURFACE_H

#include "solve/state.h"

enum { ICS_ALONG_POSITION, ICS_ALONG_P, ICS_ALONG_B, ICS_ALONGS };

enum {
    ICS_SECTION_POSITION,
    ICS_SECTION_AREA,
    ICS_SECTION_J,
    ICS_SECTION_JC,
    ICS_SECTION_BPAR,
    ICS_SECTION_BPERP,
    ICS_SECTION_BLONG,
    ICS_SECTION_B,
    ICS_SECTIONS
};

/* Everything is in the work's arena. The large arrays are only for drawing, and so in single precision. */
typedef struct {
    size_t steps, across;     /* a strand's vertices are steps x across; a loop's last step is its first */
    float *vertices[3];       /* x, y and z: strands x steps x across */
    float *along[ICS_ALONGS]; /* strands x steps */
    size_t points;
    double *section[ICS_SECTIONS]; /* of each point */
    ics_point limit;
    double limit_p;
} ics_detail_surface;

ics_code ics_describe_surface(const ics_state *state, int limit_strand, ics_detail_surface *surface);

#endif
