/* The paper's eq. (2): each tape is a row of equal line currents. */
#ifndef ICS_FIELD_FILAMENT_FILAMENT_H
#define ICS_FIELD_FILAMENT_FILAMENT_H

#include "field/field.h"

ics_code ics_filament_create(const ics_setting *setting, ics_field **created);

#endif
