/* One pass over a result file, in bounded memory. */
#ifndef ICS_CLI_PRINT_TALLY_H
#define ICS_CLI_PRINT_TALLY_H

#include "store/table.h"
#include "sweep/row_status.h"

enum { TALLY_EXAMPLES = 3 };

typedef struct {
    int64_t count, examples[TALLY_EXAMPLES];
} tally_group;

typedef struct {
    tally_group statuses[ROW_STATUS_COUNT + 1]; /* the last is for codes of a later version */
    tally_group warnings[ICS_WARNING_COUNT];
    int64_t failed, damaged, best;
    double best_merit;
    double lowest, highest; /* of ic */
} tally;

/* The best case has the highest Ic; or the best objective, where there is one. */
ics_code tally_file(table *file, bool minimize, tally *counted, ics_error *error);

#endif
