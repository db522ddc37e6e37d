/* The root's account of which cases are where. It knows nothing of MPI, and is not collective. */
#ifndef ICS_RUN_SCHEDULER_H
#define ICS_RUN_SCHEDULER_H

#include "input/text/pool.h"

#include <stdint.h>

typedef struct {
    int64_t first, count;
} block;

/* From a rank to the root. */
typedef struct {
    int64_t want;             /* cases; asked for once until a block comes */
    block returned;           /* cases that it has not started and will not reach soon */
    int64_t finished, failed; /* since its last report */
    int64_t stop, last;       /* it asks for the run to stop; it will send nothing more */
} report;

typedef struct {
    pool pool;
    int ranks;
    int64_t cases, next, unassigned;
    uint64_t *done; /* a bit for each case that an earlier run finished; NULL if none did */
    block *returned;
    int returned_count, returned_room;
    int64_t *wants;
    int *line, line_start, line_length; /* the ranks that wait, in order */

    int64_t to_do, finished, failed;
    bool stopping;
} scheduler;

void scheduler_start(scheduler *self, int64_t cases, int ranks);
void scheduler_free(scheduler *self);

/* Leaves out a case that an earlier run finished. */
void scheduler_exclude(scheduler *self, int64_t index);

void scheduler_hear(scheduler *self, int rank, const report *heard);

/* Gives a waiting rank a block, if there are both. */
bool scheduler_assign(scheduler *self, int *rank, block *assigned);

static inline bool scheduler_is_over(const scheduler *self)
{
    return self->stopping || self->finished == self->to_do;
}

#endif
