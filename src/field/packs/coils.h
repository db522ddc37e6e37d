/* The packs of one level as filaments along their curves. */
#ifndef ICS_FIELD_PACKS_COILS_H
#define ICS_FIELD_PACKS_COILS_H

#include "field/packs/cells.h"
#include "field/packs/patches.h"

/* One pack of a path, or all the racetracks that run side by side. */
typedef struct ics_coil {
    const ics_pack *pack;
    const struct ics_coil *solved; /* whose patches and currents it has; perhaps itself */
    bool flipped;                  /* it is the mirror image of that one */
    ics_round loop;

    /* Of a solved one. */
    int *strands;
    int strand_count;
    int copies; /* the coils that have its currents, itself among them */
    ics_bends bends;
    ics_approaches approaches;
    ics_patches patches;
    double *currents; /* a row for each station */
} ics_coil;

typedef struct {
    const ics_setting *setting;
    ics_coil *coils; /* the solved ones first */
    int count, solved_count, stations;
    int fineness; /* from 0; each step sets stations and filaments closer by the root of 2 */
} ics_coils;

/* The coarsest, in the setting's arena. */
ics_code ics_coils_build(const ics_setting *setting, ics_coils *coils);

/* The same coils at a fineness of one more, with no current yet. */
ics_code ics_coils_refine(const ics_coils *coarse, ics_coils *fine);

/* The coil that a strand of the device is in. */
const ics_coil *ics_coil_of(const ics_coils *coils, int strand);

/* The frame in which a coil has the cross-section of its solved one. A flipped coil's is left-handed. */
ics_frame ics_coil_frame(const ics_coil *coil, double u);

/* Of a patch's filaments in one cell of a coil. */
static inline const double *ics_coil_currents(const ics_coil *coil, const ics_patch *patch, int grid,
                                              int cell)
{
    const ics_coil *solved = coil->solved;
    return solved->currents + (size_t)coil->loop.cells[cell].station * solved->patches.row_length +
           patch->starts[grid];
}

/* An element of current: its place, and its current times its length. */
typedef struct {
    ics_point at, current;
} ics_piece;

/* A patch of a coil, along one of its cells. */
typedef struct {
    const ics_coil *coil;
    const ics_patch *patch;
    int cell;
} ics_span;

/* Makes a piece for each filament of a grid, at u in the span, for a step of du. */
void ics_span_pieces(ics_span span, int grid, double u, double du, ics_piece *pieces);

/* Makes what crosses from filament to filament where the span starts, which keeps the current conserved.
 * Returns how many pieces that is. */
int ics_span_crossings(ics_span span, int grid, ics_piece *pieces);

/* The length of a patch's longest filament, for a step of 1 in u. */
double ics_patch_speed(const ics_patch *patch, const ics_frame *frame);

#endif
