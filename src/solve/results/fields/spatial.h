/* The field of a device in three dimensions, at its centre and at its probes. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_SPATIAL_H
#define ICS_SOLVE_RESULTS_FIELDS_SPATIAL_H

#include "solve/results/result.h"

/* The whole field at any points. */
ics_code ics_field_in_space(const ics_state *state, const ics_point *points, size_t count, ics_point *b);

/* The middle of a path's first coil, with the direction that it encloses its area in as `l`; or else the
 * origin and the device's axis. */
ics_site ics_centre_in_space(const ics_device *device);

/* Each sets the results that it is named for. The probes' arrays are the work's arena's. */
ics_code ics_report_centre_in_space(const ics_state *state, ics_result *result);
ics_code ics_report_probes_in_space(const ics_state *state, ics_result *result);

#endif
