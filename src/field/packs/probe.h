/* The field of all the packs at any points, inside them too. */
#ifndef ICS_FIELD_PACKS_PROBE_H
#define ICS_FIELD_PACKS_PROBE_H

#include "field/packs/coils.h"

/* Adds it; but inside a tape whose own field matters there, it is NaN. The coils must have the currents of
 * `j`. */
ics_code ics_packs_field(const ics_coils *coils, const ics_field *field, const double *j,
                         const ics_point *points, size_t count, ics_point *b);

#endif
