/* The flux and the field of some currents in the cells. */
#ifndef ICS_SOLVE_DRIVE_COUPLING_SOURCES_H
#define ICS_SOLVE_DRIVE_COUPLING_SOURCES_H

#include "solve/drive/coupling/coupling.h"

typedef struct {
    const ics_coupling *coupling;
    double *values; /* each cell's current, and then the driven field */
    float *narrow;
    double (*moments)[ICS_MOMENTS];
} ics_sources;

/* Check the arena afterwards. */
ics_sources ics_sources_new(const ics_coupling *coupling, ics_arena *arena);

/* Call it when the values have been set. */
void ics_sources_ready(const ics_sources *self);

/* At a kept strand's cells; with `outside`, only from beyond its block. The first returns the common part,
 * and leaves it out of the cells'. */
double ics_flux_of(const ics_sources *self, size_t kept, bool outside, double *fluxes);
void ics_field_of(const ics_sources *self, size_t kept, bool outside, ics_vector *fields);

#endif
