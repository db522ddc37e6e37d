#include "field/sheets/sheets.h"

#include "base/limits.h"
#include "base/numeric.h"

#include <math.h>

/* A layer's own field is that of a thin sheet, which is wrong in Ic by at most this times its thickness over
 * its width. It carries a share of the current too, so the error falls with the square of the layers. */
static const double THIN_SHEET_ERROR = 0.2;

double ics_thin_sheet_error(const ics_placed_tape *tape)
{
    return THIN_SHEET_ERROR * tape->thickness / tape->width;
}

static void number_sections(const ics_device *device, ics_sheets *sheets)
{
    for (int sheet = 0, w = 0; sheet < sheets->count; sheet++) {
        w += sheet / sheets->layers == device->first_strands[w + 1];
        sheets->sections[sheet] = device->packs[w].section;
    }
}

ics_code ics_sheets_build(const ics_setting *setting, double tolerance, ics_sheets *sheets)
{
    const ics_device *device = setting->device;
    ics_arena *arena = &setting->work->arena;
    double error = 0;
    for (int s = 0; s < device->strands; s++)
        error = ics_max(error, ics_thin_sheet_error(&device->tapes[s]));
    int layers = (int)ceil(sqrt(error / (0.4 * tolerance)));
    if ((double)layers * device->strands > 10.0 * ICS_MAX_STRANDS)
        return ICS_TOO_LARGE;
    *sheets = (ics_sheets){.count = device->strands * layers,
                           .solved_count = setting->symmetry->count * layers,
                           .layers = layers,
                           .ring = device->ring,
                           .thickness_error = error / (layers * layers)};
    sheets->sheets = ICS_NEW(arena, ics_placed_tape, sheets->count);
    sheets->images = ICS_NEW(arena, ics_image, sheets->count);
    sheets->directions = ICS_NEW(arena, int, sheets->count);
    sheets->solved = ICS_NEW(arena, int, sheets->solved_count);
    sheets->sections = device->packs ? ICS_NEW(arena, int, sheets->count) : NULL;
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    if (sheets->sections)
        number_sections(device, sheets);
    for (int s = 0, sheet = 0; s < device->strands; s++)
        for (int layer = 0; layer < layers; layer++, sheet++) {
            const ics_placed_tape *tape = &device->tapes[s];
            const ics_image image = setting->symmetry->images[s];
            sheets->sheets[sheet] =
                (ics_placed_tape){ics_on_tape(tape, 0, tape->thickness * ((layer + 0.5) / layers - 0.5)),
                                  tape->along, tape->width, tape->thickness / layers};
            sheets->directions[sheet] = ics_conductor_of(device, s)->direction;
            sheets->images[sheet] = image;
            sheets->images[sheet].solved =
                image.solved * layers + (image.upside_down ? layers - 1 - layer : layer);
            if (setting->symmetry->strand[image.solved] == s)
                sheets->solved[image.solved * layers + layer] = sheet;
        }
    return ICS_OK;
}
