/* The distribution of Ic over a sweep's samples. */
#ifndef ICS_CLI_PRINT_SPREAD_H
#define ICS_CLI_PRINT_SPREAD_H

#include "cli/print/tally.h"
#include "sweep/sweep.h"

/* One row for each place on the other axes, if they are few. It prints nothing for a sweep with no samples.
 */
ics_code print_spread(table *file, const tally *counted, sweep *of, ics_error *error);

#endif
