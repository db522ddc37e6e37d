/* The root's preparation of the result file: a new one, or an earlier run's. Not collective. */
#ifndef ICS_RUN_OUTPUT_H
#define ICS_RUN_OUTPUT_H

#include "run/options.h"
#include "run/scheduler.h"
#include "store/claim.h"
#include "sweep/record.h"

/* Leaves the file closed, and the cases that it already holds out of the schedule. */
ics_code output_prepare(const run_options *options, const claim *output, sweep *of,
                        const record_layout *layout, scheduler *schedule, ics_error *error);

#endif
