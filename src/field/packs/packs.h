/* Racetracks, and windings along any path. At each station the tapes' field is that of a straight pack
 * (field/strip), and a smooth correction from a few filaments in space. */
#ifndef ICS_FIELD_PACKS_PACKS_H
#define ICS_FIELD_PACKS_PACKS_H

#include "field/stations.h"

ics_code ics_packs_create(const ics_setting *setting, ics_field **created);

#endif
