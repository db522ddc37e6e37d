/* The field at the conductors' corners, where it peaks over a length that the mesh does not resolve. */
#ifndef ICS_FIELD_FEM_CORNERS_H
#define ICS_FIELD_FEM_CORNERS_H

#include "field/fem/potential.h"
#include "field/field.h"

/* The largest B^2 on the conductors, there or in any element. The arrays are over the field's nodes, with B
 * in each tape's own frame. */
ics_code fem_corner_peak(const ics_field *field, const fem_potential *potential, int level, const double *j,
                         const double *bpar, const double *bperp, ics_response response, double *squared);

#endif
