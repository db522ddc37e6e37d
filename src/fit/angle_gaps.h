/* The shape of Jc between angles that were measured far apart, as in a data sheet with only 0 and 90 degrees.
 */
#ifndef ICS_FIT_ANGLE_GAPS_H
#define ICS_FIT_ANGLE_GAPS_H

#include "model/material/table.h"

/* The angles of one temperature's measurements, in degrees, ascending within the table's period. */
typedef struct {
    const double *angles;
    size_t count;
} measured_angles;

enum { MOST_GAP_ANGLES = 72 };

/* Lists the angles that the table needs inside the gaps, and returns how many. */
size_t angles_for_gaps(measured_angles measured, double period, double *added);

/* Gives one temperature's gaps their `open` shares and, unless the cubic is to stay, their shape. The table's
 * angles are still in degrees.
 */
void shape_gaps(const ics_table *table, size_t level, measured_angles measured, bool cubic, double *scratch);

#endif
