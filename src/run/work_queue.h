/* Where a rank's main thread, which talks and writes, meets the threads that solve: cases go in and records
 * come out. Because the main thread never solves, a long case holds up no message and no write. Not
 * collective. */
#ifndef ICS_RUN_WORK_QUEUE_H
#define ICS_RUN_WORK_QUEUE_H

#include "run/scheduler.h"

typedef struct work_queue work_queue;

work_queue *work_queue_new(int threads, size_t record_length);
void work_queue_free(work_queue *self);

/* For the main thread. */

/* Sleeps until a solver needs something, or for this long. */
void work_queue_wait(work_queue *self, double seconds);
void work_queue_add(work_queue *self, block cases);
/* What to tell the root. `may_ask` is false while an earlier request is open. */
report work_queue_report(work_queue *self, bool may_ask);
/* The finished records, valid until the next call; none unless `now` or they are many. */
const double *work_queue_collect(work_queue *self, bool now, size_t *count);
/* Tells the solvers to drop what they are doing. */
void work_queue_close(work_queue *self);

/* For the solvers. They work in one of two modes: a case each, or all on one case. */

/* Waits for a case. -1 when the queue has closed or has gone to the other mode. */
int64_t work_queue_take(work_queue *self, bool shared);
/* Puts a case back, and changes to the mode that suits it. */
void work_queue_switch(work_queue *self, int64_t index, bool shared);
void work_queue_deliver(work_queue *self, const double *record, double thread_seconds);
bool work_queue_is_closed(void *self);

#endif
