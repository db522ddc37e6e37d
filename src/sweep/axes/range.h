/* {from, to, count} and {from, to, step}. */
#ifndef ICS_SWEEP_AXES_RANGE_H
#define ICS_SWEEP_AXES_RANGE_H

#include "sweep/sweep.h"

ics_code range_check_keys(reader *in, const cJSON *node, const char *path);

/* Sets the range and the length from the source and the row. */
ics_code range_read(reader *in, swept *each);

double range_value(const number_range *range, int64_t length, int64_t place);

#endif
