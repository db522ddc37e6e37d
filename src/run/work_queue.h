/* Where a rank's main thread, which talks and writes, meets the threads that solve: cases go in and records
 * come out. Because the main thread never solves, a long case holds up no message and no write. */
#ifndef ICS_RUN_WORK_QUEUE_H
#define ICS_RUN_WORK_QUEUE_H

#include "run/scheduler.h"

typedef struct tray tray;

tray *tray_new(int threads, size_t record_length);
void tray_free(tray *self);

/* For the main thread. */

/* Sleeps until a solver needs something, or for this long. */
void tray_wait(tray *self, double seconds);
void tray_add(tray *self, block cases);
/* What to tell the root. `may_ask` is false while an earlier request is open. */
note tray_note(tray *self, bool may_ask);
/* The finished records, valid until the next call; none unless `now` or they are many. */
const double *tray_collect(tray *self, bool now, size_t *count);
/* Tells the solvers to drop what they are doing. */
void tray_close(tray *self);

/* For the solvers. They work in one of two modes: a case each, or all on one case. */

/* Waits for a case. -1 when the tray has closed or has gone to the other mode. */
int64_t tray_take(tray *self, bool shared);
/* Puts a case back, and changes to the mode that suits it. */
void tray_switch(tray *self, int64_t index, bool shared);
void tray_deliver(tray *self, const double *record, double thread_seconds);
bool tray_is_closed(void *self);

#endif
