/* Notes that are found from a file's rows whenever it is read, so that nothing is written to make them.
 * python/icsweep/_findings.py finds the same. Not collective. */
#ifndef ICS_STORE_FINDINGS_H
#define ICS_STORE_FINDINGS_H

#include "store/table.h"

#include <stdio.h>

/* The root's attribute that a file of version 1.1.0 gets when a later one first resumes it: 1 if it then had
 * a racetrack or `path` solved, or else 0. */
#define DOUBTFUL_ENERGY "doubtful_energy"

/* For a file with no pending row: a note for each axis along which no result changed, unless the file's own
 * notes have one. They belong to the table's pool. */
ics_code findings_idle_axes(table *file, const char ***notes, int *count, ics_error *error);

/* Whether version 1.1.0 solved a racetrack or `path` in it, whose inductance and energy may then be wrong. */
ics_code findings_doubt_energy(table *file, bool *doubtful, ics_error *error);

/* Prints the warning for such a result file, and nothing for another. */
ics_code findings_warn_of_version(table *file, FILE *stream, ics_error *error);

/* The same for a detail file, by its path. */
void findings_warn_of_detail(const char *path, FILE *stream);

#endif
