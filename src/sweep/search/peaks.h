/* Where the material's own Jc peaks in the applied field, which a scan of solves would step over. */
#ifndef ICS_SWEEP_SEARCH_PEAKS_H
#define ICS_SWEEP_SEARCH_PEAKS_H

#include "sweep/cases/instance.h"

enum { MOST_PEAKS = 6 };

/* Gives the places, from 0 to 1, of the highest peaks and the deepest dips along one searched parameter
 * through `x`, and returns their count. Moves the instance, and resets the work's arena. */
int peaks_along(instance *made, ics_work *work, const double *x, int which, double places[MOST_PEAKS]);

#endif
