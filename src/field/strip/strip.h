/* Tapes as current sheets, with the current quadratic on each panel and the tape's own parallel field
 * resolved through its thickness. */
#ifndef ICS_FIELD_STRIP_STRIP_H
#define ICS_FIELD_STRIP_STRIP_H

#include "field/field.h"

ics_code ics_strip_create(const ics_setting *setting, ics_field **created);

#endif
