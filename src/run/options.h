/* What the command line asks of a run. Plain data, with no collective call. */
#ifndef ICS_RUN_OPTIONS_H
#define ICS_RUN_OPTIONS_H

#include "base/kernels.h"

typedef struct {
    const char *sweep, *output;
    const char *folder; /* of the files that the sweep names; NULL for its own */
    bool resume, retry_failed, force, quiet, root_writer;
    int threads;                 /* 0 for the rank's share of its node */
    double memory;               /* bytes; likewise */
    double time_limit, patience; /* seconds; 0 for none, and for the default */
    bool foretell_continuation;  /* the launcher would not pass it on after a signal */
    const ics_kernels *kernels;
} run_options;

#endif
