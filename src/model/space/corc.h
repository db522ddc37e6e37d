/* Either form of a `corc` geometry -> its layers. */
#ifndef ICS_MODEL_SPACE_CORC_H
#define ICS_MODEL_SPACE_CORC_H

#include "base/error.h"
#include "model/space/helices.h"

/* Fills ics_corc_layers of them, and refuses tapes that overlap. */
ics_code ics_lay_helices(const ics_geometry *cable, ics_helix *layers, ics_error *why);

#endif
