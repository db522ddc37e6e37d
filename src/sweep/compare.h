/* Whether two sweep files mean the same, whatever their comments, spacing, units and titles. */
#ifndef ICS_SWEEP_COMPARE_H
#define ICS_SWEEP_COMPARE_H

#include "sweep/sweep.h"

/* When they do not, `difference` says where. */
bool sweeps_agree(sweep *before, sweep *now, ics_error *difference);

#endif
