/* Axes over words and whole objects. */
#ifndef ICS_SWEEP_AXES_CHOICES_H
#define ICS_SWEEP_AXES_CHOICES_H

#include "sweep/sweep.h"

/* Gives each distinct item of the source list a code and a label. */
ics_code choices_collect(sweep *self, swept *each);

#endif
