/* Sheets of one size that lie straight above each other, as a pancake's turns do, form a pile. A pile is
 * halved again and again into bundles. From far enough, a bundle acts through a few stand-in sheets. */
#ifndef ICS_FIELD_SHEETS_PILES_H
#define ICS_FIELD_SHEETS_PILES_H

#include "field/sheets/sheets.h"

/* Stand-ins serve beyond this share of their bundle's height. */
#define ICS_BUNDLE_GAP 0.75

typedef struct {
    int first, count;     /* in `members`: a leaf's own sheets, or else its stand-ins */
    int children;         /* the first of two; 0 for a leaf */
    bool solved;          /* it holds a solved sheet */
    ics_placed_tape slab; /* from its lowest sheet to its highest */
    float *shares;        /* of each member of its children: the Lagrange value of each stand-in there */
} ics_bundle;

typedef struct {
    const ics_sheets *sheets;
    int count;
    int *roots;          /* each pile's first bundle, and then the number of bundles */
    ics_bundle *bundles; /* parents come before their children */
    int *sections;       /* of each pile */
    int source_count;
    ics_placed_tape *sources; /* the sheets, and then the stand-ins */
    int *members;
} ics_piles;

/* `accuracy` is the relative error allowed in a bundle's field. With 0 each sheet is a pile of its own. */
ics_code ics_piles_build(const ics_sheets *sheets, double accuracy, ics_arena *arena, ics_piles *piles);

static inline const ics_bundle *ics_pile_root(const ics_piles *piles, int pile)
{
    return &piles->bundles[piles->roots[pile]];
}

/* Whether its members stand for it at this distance. */
static inline bool ics_bundle_serves(const ics_bundle *bundle, double gap)
{
    return !bundle->children || gap >= ICS_BUNDLE_GAP * bundle->slab.thickness;
}

/* Each source has a row of `length` values. The first sets the stand-ins' rows from the sheets', as currents.
 * The second adds the stand-ins' rows to the solved sheets', as fields. */
void ics_pile_gather(const ics_piles *piles, int pile, float *rows, size_t length);
void ics_pile_spread(const ics_piles *piles, int pile, float *rows, size_t length);

#endif
