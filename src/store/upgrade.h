/* Readies a result file of an earlier release for the rows of this one. Not collective. */
#ifndef ICS_STORE_UPGRADE_H
#define ICS_STORE_UPGRADE_H

#include "sweep/record.h"

/* Names the statuses and warnings that the file's attributes lack, if there are any. That is done in a copy,
 * which then takes the file's name, so a kill leaves the old file or the new. Nothing may have the file open
 * for writing. */
ics_code store_upgrade(const char *path, const record_layout *layout, ics_error *error);

#endif
