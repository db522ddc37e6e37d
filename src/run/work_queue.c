#include "run/work_queue.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "sweep/record.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

static const double BLOCK_SECONDS = 0.25; /* what a block is sized to take */
static const double LEAD_SECONDS = 0.03;  /* how long before running dry the next one is asked for */
enum { OUTBOX_BYTES = 4 << 20 };

struct tray {
    pthread_mutex_t lock;
    pthread_cond_t for_main, for_solvers;
    int threads, idle;
    bool shared, attention;
    atomic_bool closed;

    block queue[2 * ICS_MAX_THREADS + 8]; /* taken from the end */
    int queue_length;
    int64_t queued;
    double due; /* when cases that are still queued are better given back */

    double *outbox, *spare;
    size_t record_length, filled, capacity;

    int64_t total, finished, failed;
    double cost; /* thread-seconds of a recent case */
};

tray *tray_new(int threads, size_t record_length)
{
    tray *self = must(calloc(1, sizeof *self));
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&self->for_main, &monotonic);
    pthread_cond_init(&self->for_solvers, NULL);
    pthread_mutex_init(&self->lock, NULL);
    self->threads = threads;
    self->record_length = record_length;
    self->capacity = 2 + OUTBOX_BYTES / (record_length * sizeof(double));
    /* After the close each thread may deliver one more, without waiting for room. */
    self->outbox = must(malloc((self->capacity + (size_t)threads) * record_length * sizeof(double)));
    self->spare = must(malloc((self->capacity + (size_t)threads) * record_length * sizeof(double)));
    return self;
}

void tray_free(tray *self)
{
    free(self->outbox);
    free(self->spare);
    free(self);
}

static void call_main(tray *self)
{
    self->attention = true;
    pthread_cond_signal(&self->for_main);
}

void tray_wait(tray *self, double seconds)
{
    const double until = ics_now() + seconds;
    pthread_mutex_lock(&self->lock);
    if (!self->attention)
        pthread_cond_timedwait(&self->for_main, &self->lock,
                               &(struct timespec){(time_t)until, (long)((until - floor(until)) * 1e9)});
    self->attention = false;
    pthread_mutex_unlock(&self->lock);
}

static double queued_seconds(const tray *self)
{
    return (double)self->queued * self->cost / self->threads;
}

void tray_add(tray *self, block cases)
{
    pthread_mutex_lock(&self->lock);
    memmove(self->queue + 1, self->queue, (size_t)self->queue_length++ * sizeof *self->queue);
    self->queue[0] = cases;
    self->queued += cases.count;
    self->due = ics_now() + ics_min(2 * queued_seconds(self), 2 * BLOCK_SECONDS) + 0.05;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

static int64_t cases_wanted(const tray *self, double now)
{
    const bool dry = self->idle && !self->queued;
    const bool nearly_dry = self->total && self->cost < LEAD_SECONDS && queued_seconds(self) < LEAD_SECONDS &&
                            now < self->due && self->queue_length < 4;
    if (self->closed || (!dry && !nearly_dry))
        return 0;
    /* Blocks grow with the evidence for the cost. */
    const double fitting =
        ics_min(BLOCK_SECONDS * self->threads / (self->cost + 2e-7), 16 * (double)self->total);
    return (int64_t)ics_max(fitting, self->idle ? self->idle : 1);
}

note tray_note(tray *self, bool may_ask)
{
    const double now = ics_now();
    pthread_mutex_lock(&self->lock);
    note told = {
        .want = may_ask ? cases_wanted(self, now) : 0, .finished = self->finished, .failed = self->failed};
    self->finished = self->failed = 0;
    if (self->queued && !self->idle && now > self->due) {
        told.returned = self->queue[0];
        self->queued -= told.returned.count;
        memmove(self->queue, self->queue + 1, (size_t)--self->queue_length * sizeof *self->queue);
    }
    pthread_mutex_unlock(&self->lock);
    return told;
}

const double *tray_collect(tray *self, bool now, size_t *count)
{
    pthread_mutex_lock(&self->lock);
    *count = now || self->filled >= self->capacity / 2 ? self->filled : 0;
    if (*count) {
        double *full = self->outbox;
        self->outbox = self->spare;
        self->spare = full;
        self->filled = 0;
        pthread_cond_broadcast(&self->for_solvers);
    }
    pthread_mutex_unlock(&self->lock);
    return self->spare;
}

void tray_close(tray *self)
{
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

bool tray_is_closed(void *self)
{
    return atomic_load_explicit(&((tray *)self)->closed, memory_order_relaxed);
}

int64_t tray_take(tray *self, bool shared)
{
    int64_t index = -1;
    pthread_mutex_lock(&self->lock);
    while (!self->closed && self->shared == shared && !self->queued) {
        self->idle++;
        call_main(self);
        pthread_cond_wait(&self->for_solvers, &self->lock);
        self->idle--;
    }
    if (!self->closed && self->shared == shared) {
        block *next = &self->queue[self->queue_length - 1];
        index = next->first++;
        self->queued--;
        self->queue_length -= !--next->count;
    }
    pthread_mutex_unlock(&self->lock);
    return index;
}

void tray_switch(tray *self, int64_t index, bool shared)
{
    pthread_mutex_lock(&self->lock);
    self->queue[self->queue_length++] = (block){index, 1};
    self->queued++;
    self->shared = shared;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

void tray_deliver(tray *self, const double *record, double thread_seconds)
{
    pthread_mutex_lock(&self->lock);
    while (!self->closed && self->filled >= self->capacity)
        pthread_cond_wait(&self->for_solvers, &self->lock);
    memcpy(self->outbox + self->filled++ * self->record_length, record, self->record_length * sizeof *record);
    if (self->filled == self->capacity / 2)
        call_main(self);
    self->total++;
    self->finished++;
    self->failed += record[RECORD_STATUS] > ICS_SKIPPED;
    /* A mean over about the last block's time. */
    const double weight =
        ics_max(1 / (double)self->total, ics_max(thread_seconds, self->cost) / BLOCK_SECONDS);
    self->cost += ics_min(weight, 1) * (thread_seconds - self->cost);
    pthread_mutex_unlock(&self->lock);
}
