#include "run/exchange.h"

#include "base/numeric.h"
#include "run/signals.h"

#include <stdlib.h>

enum { TAG_NOTE, TAG_ROWS, TAG_BLOCK }; /* an empty block ends the run */

static const double WRITE_SECONDS = 1; /* the most finished work that a kill loses */
static const double NOTE_SECONDS = 0.2;

typedef struct {
    const exchange_plan *plan;
    tray *tray;
    bool asking, stop_sent, over;
    note unsent;
    double last_write, last_note;
    ics_code code;
    ics_error *error;
} exchange;

static void write_rows(exchange *self, const double *records, size_t count)
{
    const size_t length = self->plan->crew->layout->length;
    if (!self->plan->table)
        MPI_Send(records, (int)(count * length), MPI_DOUBLE, 0, TAG_ROWS, MPI_COMM_WORLD);
    else if (!self->code)
        self->code = table_write(self->plan->table, records, length, count, self->error);
}

static void write_finished(exchange *self, bool all)
{
    size_t count;
    const double now = ics_now();
    const double *records = tray_collect(self->tray, all || now > self->last_write + WRITE_SECONDS, &count);
    if (count) {
        write_rows(self, records, count);
        self->last_write = now;
    }
}

static void tell_root(exchange *self, bool last)
{
    const double now = ics_now();
    note told = tray_note(self->tray, !self->asking);
    told.finished += self->unsent.finished;
    told.failed += self->unsent.failed;
    told.stop = !self->stop_sent && (self->code || signals_stop_requested() || now > self->plan->deadline);
    told.last = last;
    /* A rank that waits for work may be holding the very last results, so it reports them at once. */
    const bool news = told.finished && (self->asking || now > self->last_note + NOTE_SECONDS);
    self->unsent = told;
    if (self->plan->dealer)
        dealer_hear(self->plan->dealer, 0, &told);
    else if (told.want || told.returned.count || told.stop || last || news)
        MPI_Send(&told, sizeof told, MPI_BYTE, 0, TAG_NOTE, MPI_COMM_WORLD);
    else
        return;
    self->unsent = (note){0};
    self->last_note = now;
    self->asking |= told.want > 0;
    self->stop_sent |= told.stop != 0;
}

static void accept_block(exchange *self, block dealt)
{
    self->asking = false;
    self->over = !dealt.count;
    if (dealt.count)
        tray_add(self->tray, dealt);
}

static void receive(exchange *self, const MPI_Status *found)
{
    int size;
    MPI_Get_count(found, found->MPI_TAG == TAG_ROWS ? MPI_DOUBLE : MPI_BYTE, &size);
    if (found->MPI_TAG == TAG_ROWS) {
        double *records = must(malloc((size_t)size * sizeof *records));
        MPI_Recv(records, size, MPI_DOUBLE, found->MPI_SOURCE, TAG_ROWS, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        write_rows(self, records, (size_t)size / self->plan->crew->layout->length);
        free(records);
        return;
    }
    union {
        note note;
        block block;
    } message;
    MPI_Recv(&message, size, MPI_BYTE, found->MPI_SOURCE, found->MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (found->MPI_TAG == TAG_NOTE)
        dealer_hear(self->plan->dealer, found->MPI_SOURCE, &message.note);
    else
        accept_block(self, message.block);
}

static void read_mail(exchange *self)
{
    /* A probe that finds nothing may only just have moved a message in, so two must in a row. The count keeps
     * a flood of rows from holding up the deal. */
    const int size = self->plan->team->size;
    for (int misses = 0, read = 0; size > 1 && misses < 2 && read < 4 * size;) {
        int found;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
        misses = found ? 0 : misses + 1;
        read += found;
        if (found)
            receive(self, &status);
    }
}

static void send_block(exchange *self, int rank, block dealt)
{
    if (rank)
        MPI_Send(&dealt, sizeof dealt, MPI_BYTE, rank, TAG_BLOCK, MPI_COMM_WORLD);
    else
        accept_block(self, dealt);
}

static void deal(exchange *self)
{
    dealer *cards = self->plan->dealer;
    block dealt;
    for (int rank; dealer_deal(cards, &rank, &dealt);)
        send_block(self, rank, dealt);
    progress_update(self->plan->progress, cards->finished, cards->failed);
    for (int rank = 0; dealer_is_over(cards) && rank < cards->ranks; rank++)
        send_block(self, rank, (block){0, 0});
}

ics_code exchange_run(const exchange_plan *plan, ics_error *error)
{
    exchange self = {.plan = plan, .error = error, .last_write = ics_now()};
    self.tray = plan->crew->tray = tray_new(plan->crew->resources.threads, plan->crew->layout->length);
    self.code = crew_start(plan->crew, error);
    const bool started = !self.code;
    while (!self.over) {
        /* Each waking takes a little from the solver that shares this core. */
        tray_wait(self.tray, self.asking ? 0.001 : plan->dealer && plan->team->size > 1 ? 0.004 : 0.01);
        tell_root(&self, false);
        read_mail(&self);
        if (plan->dealer)
            deal(&self);
        write_finished(&self, self.stop_sent);
    }
    /* Write before waiting for the crew: after SIGTERM, mpirun allows only a second. */
    tray_close(self.tray);
    write_finished(&self, true);
    read_mail(&self);
    if (started)
        crew_join(plan->crew);
    write_finished(&self, true);
    tell_root(&self, true);
    while (plan->dealer && plan->dealer->ranks_left) {
        tray_wait(self.tray, 0.0005);
        read_mail(&self);
    }
    tray_free(self.tray);
    return self.code;
}
