/* Whether points that were read without fault make sense, and what must be assumed of them. */
#ifndef ICS_INPUT_TABLE_CHECKS_H
#define ICS_INPUT_TABLE_CHECKS_H

#include "fit/points.h"
#include "input/json/json.h"
#include "input/table/layout.h"

/* A zero cannot be interpolated as a logarithm. One with current measured above it, at a higher field, is a
 * failed reading and is left out. Any other is real, and ends the fields of its temperature, so that the hole
 * is not filled from other angles. */
void table_drop_zeros(reader *in, const char *name, data_set *data);

ics_code table_check_points(reader *in, const char *name, const table_layout *layout, const data_set *data);

#endif
