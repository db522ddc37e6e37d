/* Solves a sweep into a result file. */
#ifndef ICS_RUN_RUN_H
#define ICS_RUN_RUN_H

#include "base/kernels.h"
#include "run/mpi/ranks.h"

typedef struct {
    const char *sweep, *output;
    bool resume, retry_failed, force, quiet, root_writer;
    int threads;                 /* 0 for the rank's share of its node */
    double memory;               /* bytes; likewise */
    double time_limit, patience; /* seconds; 0 for none, and for the default */
    bool foretell_continuation;  /* the launcher would not pass it on after a signal */
    const ics_kernels *kernels;
} run_options;

/* Collective. It is no error for cases to fail, or to be left pending by a stop, which the root
 * is told of. */
ics_code run_sweep(const rank_set *ranks, const run_options *options, bool *stopped, ics_error *error);

#endif
