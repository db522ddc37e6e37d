/* Reading a sweep file, in passes over its axes, its variants and its search. */
#ifndef ICS_SWEEP_READER_H
#define ICS_SWEEP_READER_H

#include "sweep/sweep.h"

/* Reads the first of the files, and those that it names. */
ics_code sweep_read(sweep *self, ics_error *error);

/* What must be done once before any case is solved. It takes the kernels and the way to stop. */
ics_code sweep_prepare(sweep *self, const ics_work *settings, bool aloud, ics_error *error);

/* Reads a sweep from disk. The files that it names are looked for from `folder`, or with NULL from its own.
 * The caller frees it even after an error. */
ics_code sweep_load(const char *path, const char *folder, sweep **loaded, ics_error *error);

#endif
