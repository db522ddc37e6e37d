/* The main thread's loop: it trades notes and blocks with the root, and writes what the crew finishes. */
#ifndef ICS_RUN_EXCHANGE_H
#define ICS_RUN_EXCHANGE_H

#include "run/crew.h"
#include "run/progress.h"
#include "store/table.h"

typedef struct {
    const team *team;
    crew *crew;
    table *table;       /* NULL on a rank that sends its rows to the root */
    dealer *dealer;     /* the root's alone */
    progress *progress; /* likewise */
    double deadline;
} exchange_plan;

/* Collective. Returns this rank's own error; any rank's stops them all. */
ics_code exchange_run(const exchange_plan *plan, ics_error *error);

#endif
