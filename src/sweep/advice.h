/* Notes on what a valid sweep probably does not mean. */
#ifndef ICS_SWEEP_ADVICE_H
#define ICS_SWEEP_ADVICE_H

#include "sweep/sweep.h"

/* Once the sweep is read. They go to its reader's notes. */
void sweep_advise(sweep *self);

#endif
