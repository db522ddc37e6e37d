/* Whether points that were read without fault make sense, and what must be assumed of them. */
#ifndef ICS_INPUT_TABLE_CHECKS_H
#define ICS_INPUT_TABLE_CHECKS_H

#include "fit/points.h"
#include "input/json.h"
#include "input/table_layout.h"

ics_code table_check_points(reader *in, const char *name, const table_layout *layout, const data_set *data);

#endif
