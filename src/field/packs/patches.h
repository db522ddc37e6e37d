/* A cross-section as a tree of patches. Each leaf has fine filaments, which stand for its tapes. Every patch
 * has coarse ones, which stand for all that is in it from afar. A compact pack is one patch. One that is
 * large beside its bends, or has wide gaps, is cut up. */
#ifndef ICS_FIELD_PACKS_PATCHES_H
#define ICS_FIELD_PACKS_PATCHES_H

#include "field/packs/bends.h"
#include "field/packs/grid.h"

enum { ICS_FINE, ICS_COARSE, ICS_GRIDS };

typedef struct {
    ics_box box;  /* round the middles of its tapes */
    double size;  /* the diagonal of that */
    double core;  /* of a leaf: the smallest of its fine filaments' */
    int *strands; /* in the device */
    int strand_count;
    int children;    /* the first of two; 0 for a leaf */
    bool has_solved; /* one of its strands is solved, and not a mirror image */

    ics_filaments grids[ICS_GRIDS]; /* only a leaf's fine one has any filaments */
    size_t starts[ICS_GRIDS];       /* of each grid, in a row */
    ics_basis fine_on_coarse;       /* of a leaf */
    ics_basis coarse_on_parent;     /* of all but the root */
} ics_patch;

/* A row has a value for each filament of each patch. All the fine ones come first. */
typedef struct {
    ics_patch *patches; /* the root is first, and parents come before their children */
    int count;
    size_t row_length;
    ics_points fine; /* where the fine filaments are */
} ics_patches;

typedef struct {
    const ics_setting *setting;
    const ics_bends *bends;
    const int *strands; /* that run side by side */
    int strand_count;
    int fineness; /* from 0; each step sets the filaments closer by the root of 2 */
} ics_patch_request;

/* The arrays are in the setting's arena. ICS_TOLERANCE_NOT_MET if no filaments can follow so tight a bend. */
ics_code ics_patches_build(const ics_patch_request *request, ics_patches *patches);

/* Sets the coarse filaments of a row of currents from the fine ones. */
void ics_patches_gather(const ics_patches *patches, double *currents);

/* Adds the coarse filaments of a row of vectors to the fine ones. */
void ics_patches_spread(const ics_patches *patches, double (*vectors)[3]);

static inline ics_vector ics_patch_middle(const ics_patch *patch)
{
    return (ics_vector){(patch->box.low.x + patch->box.high.x) / 2,
                        (patch->box.low.y + patch->box.high.y) / 2};
}

/* The corners are numbered from 0 to 3. */
static inline ics_vector ics_patch_corner(const ics_patch *patch, int corner)
{
    const ics_box box = patch->box;
    return (ics_vector){corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y};
}

#endif
