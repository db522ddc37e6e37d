/* The current sheets that stand for the tapes: one for a thin tape, and several layers for a thick one. */
#ifndef ICS_FIELD_SHEETS_SHEETS_H
#define ICS_FIELD_SHEETS_SHEETS_H

#include "field/field.h"

typedef struct {
    int count, solved_count, layers;
    bool ring;
    ics_placed_tape *sheets; /* layer l of strand s is sheet s * layers + l */
    ics_image *images;       /* of each sheet, among the solved sheets */
    int *directions;         /* of each sheet's current */
    int *sections; /* of each sheet, in three dimensions: only those of one act on each other; or NULL */
    int *solved;   /* the sheet that each solved sheet is */
    double thickness_error; /* a bound on the relative error of Ic that the layers leave */
} ics_sheets;

static inline bool ics_is_solved_sheet(const ics_sheets *sheets, int sheet)
{
    return sheets->solved[sheets->images[sheet].solved] == sheet;
}

/* A bound on the relative error of Ic from taking a tape as one sheet. */
double ics_thin_sheet_error(const ics_placed_tape *tape);

ics_code ics_sheets_build(const ics_setting *setting, double tolerance, ics_sheets *sheets);

#endif
