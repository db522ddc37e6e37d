/* Tapes wound as helices on cylinders. The long waves of their current act through field/corc/waves.h. The
 * short ones reach only the same tape and its neighbours in the layer, and act as in a flat sheet. */
#ifndef ICS_FIELD_CORC_CORC_H
#define ICS_FIELD_CORC_CORC_H

#include "field/stations.h"

ics_code ics_corc_create(const ics_setting *setting, ics_field **created);

#endif
