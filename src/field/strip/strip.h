/* Tapes as current sheets, with the current quadratic on each panel and the tape's own parallel field
 * resolved through its thickness. */
#ifndef ICS_FIELD_STRIP_STRIP_H
#define ICS_FIELD_STRIP_STRIP_H

#include "field/field.h"

ics_code ics_strip_create(const ics_setting *setting, ics_field **created);

/* For the straight sheets of a pack: a twin of one level, which gives their vector potential where that gives
 * Bpar. The two share their scratch memory, so they cannot be applied at once. */
ics_code ics_strip_potential(const ics_field *strip, ics_field **created);

#endif
