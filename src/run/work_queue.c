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

struct work_queue {
    pthread_mutex_t lock;
    pthread_cond_t for_main, for_solvers;
    int threads, idle;
    bool shared, attention;
    atomic_bool closed;

    block blocks[2 * ICS_MAX_THREADS + 8]; /* taken from the end */
    int block_count;
    int64_t queued;
    double due; /* when cases that are still queued are better given back */

    double *outbox, *spare;
    size_t record_length, filled, capacity;

    int64_t total, finished, failed;
    double cost; /* thread-seconds of a recent case */
};

work_queue *work_queue_new(int threads, size_t record_length)
{
    work_queue *self = must(calloc(1, sizeof *self));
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

void work_queue_free(work_queue *self)
{
    free(self->outbox);
    free(self->spare);
    free(self);
}

static void call_main(work_queue *self)
{
    self->attention = true;
    pthread_cond_signal(&self->for_main);
}

void work_queue_wait(work_queue *self, double seconds)
{
    const double until = ics_now() + seconds;
    pthread_mutex_lock(&self->lock);
    if (!self->attention)
        pthread_cond_timedwait(&self->for_main, &self->lock,
                               &(struct timespec){(time_t)until, (long)((until - floor(until)) * 1e9)});
    self->attention = false;
    pthread_mutex_unlock(&self->lock);
}

static double queued_seconds(const work_queue *self)
{
    return (double)self->queued * self->cost / self->threads;
}

void work_queue_add(work_queue *self, block cases)
{
    pthread_mutex_lock(&self->lock);
    memmove(self->blocks + 1, self->blocks, (size_t)self->block_count++ * sizeof *self->blocks);
    self->blocks[0] = cases;
    self->queued += cases.count;
    self->due = ics_now() + ics_min(2 * queued_seconds(self), 2 * BLOCK_SECONDS) + 0.05;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

static int64_t cases_wanted(const work_queue *self, double now)
{
    const bool dry = self->idle && !self->queued;
    const bool nearly_dry = self->total && self->cost < LEAD_SECONDS && queued_seconds(self) < LEAD_SECONDS &&
                            now < self->due && self->block_count < 4;
    if (self->closed || (!dry && !nearly_dry))
        return 0;
    /* Blocks grow with the evidence for the cost. */
    const double fitting =
        ics_min(BLOCK_SECONDS * self->threads / (self->cost + 2e-7), 16 * (double)self->total);
    return (int64_t)ics_max(fitting, self->idle ? self->idle : 1);
}

report work_queue_report(work_queue *self, bool may_ask)
{
    const double now = ics_now();
    pthread_mutex_lock(&self->lock);
    report told = {
        .want = may_ask ? cases_wanted(self, now) : 0, .finished = self->finished, .failed = self->failed};
    self->finished = self->failed = 0;
    if (self->queued && !self->idle && now > self->due) {
        told.returned = self->blocks[0];
        self->queued -= told.returned.count;
        memmove(self->blocks, self->blocks + 1, (size_t)--self->block_count * sizeof *self->blocks);
    }
    pthread_mutex_unlock(&self->lock);
    return told;
}

const double *work_queue_collect(work_queue *self, bool now, size_t *count)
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

void work_queue_close(work_queue *self)
{
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

bool work_queue_is_closed(void *self)
{
    return atomic_load_explicit(&((work_queue *)self)->closed, memory_order_relaxed);
}

int64_t work_queue_take(work_queue *self, bool shared)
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
        block *next = &self->blocks[self->block_count - 1];
        index = next->first++;
        self->queued--;
        self->block_count -= !--next->count;
    }
    pthread_mutex_unlock(&self->lock);
    return index;
}

void work_queue_switch(work_queue *self, int64_t index, bool shared)
{
    pthread_mutex_lock(&self->lock);
    self->blocks[self->block_count++] = (block){index, 1};
    self->queued++;
    self->shared = shared;
    pthread_cond_broadcast(&self->for_solvers);
    pthread_mutex_unlock(&self->lock);
}

void work_queue_deliver(work_queue *self, const double *record, double thread_seconds)
{
    pthread_mutex_lock(&self->lock);
    while (!self->closed && self->filled >= self->capacity)
        pthread_cond_wait(&self->for_solvers, &self->lock);
    memcpy(self->outbox + self->filled++ * self->record_length, record, self->record_length * sizeof *record);
    if (self->filled == self->capacity / 2)
        call_main(self);
    self->total++;
    self->finished++;
    self->failed += row_has_failed(record[RECORD_STATUS]);
    /* A mean over about the last block's time. */
    const double weight =
        ics_max(1 / (double)self->total, ics_max(thread_seconds, self->cost) / BLOCK_SECONDS);
    self->cost += ics_min(weight, 1) * (thread_seconds - self->cost);
    pthread_mutex_unlock(&self->lock);
}
