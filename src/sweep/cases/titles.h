/* A temperature in a data file's title is nominal: "77.3 K" serves a case at 77 K. */
#ifndef ICS_SWEEP_CASES_TITLES_H
#define ICS_SWEEP_CASES_TITLES_H

#include "sweep/sweep.h"

/* Moves such a table to the case's temperature, if that is fixed and near, and notes it. */
void sweep_match_titles(sweep *self);

#endif
