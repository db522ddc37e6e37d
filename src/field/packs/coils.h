/* The packs of one level as filaments along their curves. */
#ifndef ICS_FIELD_PACKS_COILS_H
#define ICS_FIELD_PACKS_COILS_H

#include "field/packs/cells.h"
#include "field/packs/grid.h"

/* The filaments for nearby, and the fewer that serve from afar. */
enum { ICS_FINE, ICS_COARSE, ICS_GRIDS };

typedef struct ics_coil {
    const ics_pack *pack;
    const struct ics_coil *solved; /* whose currents it has; perhaps itself */
    bool flipped;                  /* it is the mirror image of that one */
    ics_round loop;
    ics_filaments grids[ICS_GRIDS];
    double *currents[ICS_GRIDS]; /* of a solved one: for each station, of each filament */
    int first_strand, strands;
} ics_coil;

typedef struct {
    const ics_setting *setting;
    ics_coil *coils; /* the solved ones first */
    int count, solved_count, stations;
    double error; /* relative, in Ic: what is left once they have stopped growing */
} ics_coils;

ics_code ics_coils_build(const ics_setting *setting, int level, ics_coils *coils);

/* Of a filament, in a cell; -1 is the last. */
static inline double ics_coil_current(const ics_coil *coil, int grid, int cell, int k)
{
    const ics_filaments *of = &coil->grids[grid];
    const int station = coil->loop.cells[cell < 0 ? coil->loop.count - 1 : cell].station;
    return coil->solved
        ->currents[grid][station * of->count +
                         (coil->flipped ? (of->nx - 1 - k / of->ny) * of->ny + k % of->ny : k)];
}

/* An element of current: its place, and its current times its length. */
typedef struct {
    ics_point at, current;
} ics_piece;

/* One for each filament, at u in a cell, for a step of du. */
void ics_coil_pieces(const ics_coil *coil, int grid, int cell, double u, double du, ics_piece *pieces);

/* What crosses from filament to filament where a cell starts, which keeps the current conserved. Returns how
 * many pieces that is. */
int ics_coil_crossings(const ics_coil *coil, int grid, int cell, ics_piece *pieces);

/* The length of the longest filament, for a step of 1 in u. */
double ics_coil_speed(const ics_coil *coil, const ics_frame *frame);

static inline ics_vector ics_coil_middle(const ics_coil *coil)
{
    const ics_box box = coil->grids->box;
    return (ics_vector){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
}

static inline ics_vector ics_coil_corner(const ics_coil *coil, int corner)
{
    const ics_box box = coil->grids->box;
    return (ics_vector){corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y};
}

#endif
