/* {"samples": N, "method": ..., "seed": ..., "vary": {...}} */
#ifndef ICS_SWEEP_AXES_SAMPLES_H
#define ICS_SWEEP_AXES_SAMPLES_H

#include "sweep/sweep.h"

/* Fills in the last axis, and adds what it varies. */
ics_code samples_collect(sweep *self, const cJSON *node, const char *path);

/* Reads the distribution's two numbers, once the row is known. */
ics_code samples_read(reader *in, swept *each);

/* `strand` is 0 unless the parameter is drawn for each strand. */
double samples_draw(const axis *on, const swept *each, int64_t place, int strand);

#endif
