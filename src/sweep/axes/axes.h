/* The `sweep` object. It is read in two passes, because a number's unit is known only once the case has been
 * read with the axes' choices in place. */
#ifndef ICS_SWEEP_AXES_AXES_H
#define ICS_SWEEP_AXES_AXES_H

#include "sweep/sweep.h"

/* Finds the axes, what each sets, and the choices. */
ics_code axes_collect(sweep *self);

/* Reads the numbers, and counts the cases. */
ics_code axes_measure(sweep *self);

#endif
