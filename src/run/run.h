/* Solves a sweep into a result file. */
#ifndef ICS_RUN_RUN_H
#define ICS_RUN_RUN_H

#include "run/mpi/ranks.h"
#include "run/options.h"

/* Collective. It is no error for cases to fail, or to be left pending by a stop, which the root
 * is told of. */
ics_code run_sweep(const rank_set *ranks, const run_options *options, bool *stopped, ics_error *error);

#endif
