#include "run/scheduler.h"

void scheduler_start(scheduler *self, int64_t cases, int ranks)
{
    *self = (scheduler){.ranks = ranks, .cases = cases, .unassigned = cases, .to_do = cases};
    self->wants = POOL_NEW(&self->pool, int64_t, ranks);
    self->line = POOL_NEW(&self->pool, int, ranks);
}

void scheduler_free(scheduler *self)
{
    pool_free(&self->pool);
}

void scheduler_exclude(scheduler *self, int64_t index)
{
    if (!self->done)
        self->done = POOL_NEW(&self->pool, uint64_t, self->cases / 64 + 1);
    self->done[index / 64] |= (uint64_t)1 << index % 64;
    self->to_do--;
    self->unassigned--;
}

static bool is_done(const scheduler *self, int64_t index)
{
    return self->done[index / 64] >> index % 64 & 1;
}

void scheduler_hear(scheduler *self, int rank, const report *heard)
{
    self->finished += heard->finished;
    self->failed += heard->failed;
    self->stopping |= heard->stop != 0;
    if (heard->returned.count) {
        if (self->returned_count == self->returned_room)
            POOL_APPEND(&self->pool, self->returned, self->returned_room);
        self->returned[self->returned_count++] = heard->returned;
        self->unassigned += heard->returned.count;
    }
    if (heard->want && !self->wants[rank]) {
        self->wants[rank] = heard->want;
        self->line[(self->line_start + self->line_length++) % self->ranks] = rank;
    }
}

static block cut_returned(scheduler *self, int64_t most)
{
    block *from = &self->returned[self->returned_count - 1];
    const block cut = {from->first, from->count < most ? from->count : most};
    *from = (block){from->first + cut.count, from->count - cut.count};
    self->returned_count -= !from->count;
    return cut;
}

static block cut_fresh(scheduler *self, int64_t most)
{
    while (self->done && is_done(self, self->next))
        self->next++;
    const int64_t first = self->next, end = first + most < self->cases ? first + most : self->cases;
    if (!self->done)
        self->next = end;
    while (self->next < end && !is_done(self, self->next))
        self->next++;
    return (block){first, self->next - first};
}

bool scheduler_assign(scheduler *self, int *rank, block *assigned)
{
    if (!self->line_length || !self->unassigned || self->stopping)
        return false;
    *rank = self->line[self->line_start];
    self->line_start = (self->line_start + 1) % self->ranks;
    self->line_length--;
    /* Blocks shrink towards the end, so that the ranks finish together. */
    const int64_t fair =
        self->ranks > 1 ? self->unassigned / (2 * (int64_t)self->ranks) + 1 : self->unassigned;
    const int64_t most = self->wants[*rank] < fair ? self->wants[*rank] : fair;
    *assigned = self->returned_count ? cut_returned(self, most) : cut_fresh(self, most);
    self->wants[*rank] = 0;
    self->unassigned -= assigned->count;
    return true;
}
