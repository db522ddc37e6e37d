#include "run/exchange.h"

#include "base/numeric.h"
#include "run/mpi/mail.h"
#include "run/stop/stop.h"
#include "run/stop/watchdog.h"

#include <stdlib.h>

/* The first two go to the root, and the rest come from it. An empty block ends the solving, and a dismissal
 * answers a rank's last report, so that no message is left unread. */
enum { TAG_REPORT, TAG_ROWS, TAG_BLOCK, TAG_HEARTBEAT, TAG_DISMISSAL };

static const double WRITE_SECONDS = 1; /* the most finished work that a kill loses */
static const double REPORT_SECONDS = 0.2;

typedef struct {
    const exchange_plan *plan;
    work_queue *queue;
    mail mail;
    silence silence;
    bool asking, stop_sent, over;
    report unsent;
    double last_write, last_report, last_heartbeat;
    ics_code code;
    ics_error *error;
} exchange;

static double heartbeat_seconds(void)
{
    return stop_grace() / 10;
}

static void write_rows(exchange *self, const double *records, size_t count)
{
    const size_t length = self->plan->solvers->layout->length;
    watchdog_feed("writing rows");
    if (!self->plan->table)
        mail_send(&self->mail, 0, TAG_ROWS, records, count * length * sizeof *records);
    else if (!self->code && (self->code = table_write(self->plan->table, self->plan->solvers->layout, records,
                                                      count, self->error)))
        stop_request();
}

static void write_finished(exchange *self, bool all)
{
    size_t count;
    const double now = ics_now();
    /* Rows that the root has yet to take hold back the next ones, and in the end the solvers. */
    if (!self->over && !self->plan->table && mail_is_sending(&self->mail, 0))
        return;
    const double *records =
        work_queue_collect(self->queue, all || now > self->last_write + WRITE_SECONDS, &count);
    if (count) {
        write_rows(self, records, count);
        self->last_write = now;
    }
}

static void hear_report(exchange *self, int rank, const report *heard)
{
    scheduler_hear(self->plan->scheduler, rank, heard);
    silence_hear(&self->silence, rank);
    if (heard->stop)
        stop_request();
    if (heard->last)
        silence_await(&self->silence, rank, false);
    if (heard->last && rank)
        mail_send(&self->mail, rank, TAG_DISMISSAL, NULL, 0);
}

static void tell_root(exchange *self, bool last)
{
    const double now = ics_now();
    report told = work_queue_report(self->queue, !self->asking);
    told.finished += self->unsent.finished;
    told.failed += self->unsent.failed;
    told.stop = !self->stop_sent && stop_is_requested();
    told.last = last;
    /* A rank that waits for work may be holding the very last results, so it reports them at once. */
    const bool news = told.finished && (self->asking || now > self->last_report + REPORT_SECONDS);
    self->unsent = told;
    if (self->plan->scheduler)
        hear_report(self, 0, &told);
    else if (told.want || told.returned.count || told.stop || last || news ||
             now > self->last_report + heartbeat_seconds())
        mail_send(&self->mail, 0, TAG_REPORT, &told, sizeof told);
    else
        return;
    self->unsent = (report){0};
    self->last_report = now;
    self->asking |= told.want > 0;
    self->stop_sent |= told.stop != 0;
}

static void accept_block(exchange *self, block assigned)
{
    self->asking = false;
    self->over = !assigned.count;
    if (assigned.count)
        work_queue_add(self->queue, assigned);
}

static void open_message(exchange *self, const message *arrived)
{
    report heard;
    block assigned;
    silence_hear(&self->silence, arrived->rank);
    if (arrived->tag == TAG_ROWS)
        write_rows(self, arrived->content,
                   arrived->size / sizeof(double) / self->plan->solvers->layout->length);
    else if (arrived->tag == TAG_REPORT)
        hear_report(self, arrived->rank, memcpy(&heard, arrived->content, sizeof heard));
    else if (arrived->tag == TAG_BLOCK)
        accept_block(self, *(block *)memcpy(&assigned, arrived->content, sizeof assigned));
    else if (arrived->tag == TAG_DISMISSAL)
        silence_await(&self->silence, 0, false);
}

static void send_heartbeats(exchange *self)
{
    if (!self->plan->scheduler || ics_now() < self->last_heartbeat + heartbeat_seconds())
        return;
    self->last_heartbeat = ics_now();
    for (int rank = 1; rank < self->plan->ranks->size; rank++)
        if (self->silence.ranks[rank].awaited)
            mail_send(&self->mail, rank, TAG_HEARTBEAT, NULL, 0);
}

static void read_mail(exchange *self)
{
    /* The count keeps a flood of rows from holding up the assignments. */
    const int size = self->plan->ranks->size;
    message *arrived;
    for (int read = 0; size > 1 && read < 4 * size && (arrived = mail_receive(&self->mail)); read++) {
        open_message(self, arrived);
        free(arrived);
        send_heartbeats(self);
    }
    send_heartbeats(self);
    mail_advance(&self->mail);
    watchdog_feed("exchanging messages");
    silence_expect_heartbeats(&self->silence);
    if (!silence_tick(&self->silence))
        return;
    progress_end(self->plan->progress);
    if (self->plan->table)
        sync_path(self->plan->table->path);
    silence_give_up(&self->silence);
}

static void send_block(exchange *self, int rank, block assigned)
{
    if (rank)
        mail_send(&self->mail, rank, TAG_BLOCK, &assigned, sizeof assigned);
    else
        accept_block(self, assigned);
}

static void assign_blocks(exchange *self)
{
    scheduler *schedule = self->plan->scheduler;
    block assigned;
    for (int rank; scheduler_assign(schedule, &rank, &assigned);)
        send_block(self, rank, assigned);
    progress_update(self->plan->progress, schedule->finished, schedule->failed,
                    atomic_load(&self->plan->solvers->drive));
    for (int rank = 0; scheduler_is_over(schedule) && rank < schedule->ranks; rank++)
        send_block(self, rank, (block){0, 0});
}

/* Each waking takes a little from the solver that shares this core. */
static double nap_seconds(const exchange *self)
{
    if (self->asking || self->mail.incoming || (!self->plan->table && self->mail.outgoing))
        return 0.001;
    return self->plan->scheduler && self->plan->ranks->size > 1 ? 0.004 : 0.01;
}

/* It writes before it waits for the threads, since after SIGTERM mpirun allows only a second. It sends no
 * report while it waits, so a case that will not stop shows as this rank's silence. */
static void wind_up(exchange *self, bool threads_started)
{
    work_queue_close(self->queue);
    do {
        write_finished(self, true);
        read_mail(self);
    } while (threads_started && !solver_threads_join(self->plan->solvers, 0.005));
    write_finished(self, true);
    tell_root(self, true);
    for (read_mail(self); self->silence.awaited; read_mail(self))
        work_queue_wait(self->queue, 0.0005);
    while (mail_is_sending(&self->mail, -1)) {
        work_queue_wait(self->queue, 0.0005);
        mail_advance(&self->mail);
    }
}

ics_code exchange_run(const exchange_plan *plan, ics_error *error)
{
    const rank_set *ranks = plan->ranks;
    exchange self = {.plan = plan,
                     .mail.comm = MPI_COMM_WORLD,
                     .silence = silence_new(ranks->rank, ranks->size, ranks->hosts),
                     .error = error,
                     .last_write = ics_now()};
    for (int rank = 0; rank < (plan->scheduler ? ranks->size : 1); rank++)
        silence_await(&self.silence, rank, true);
    self.queue = plan->solvers->queue =
        work_queue_new(plan->solvers->resources.threads, plan->solvers->layout->length);
    self.code = solver_threads_start(plan->solvers, error);
    const bool started = !self.code;
    if (!started)
        stop_request();
    while (!self.over) {
        work_queue_wait(self.queue, nap_seconds(&self));
        tell_root(&self, false);
        read_mail(&self);
        if (plan->scheduler)
            assign_blocks(&self);
        write_finished(&self, self.stop_sent);
    }
    wind_up(&self, started);
    silence_free(&self.silence);
    work_queue_free(self.queue);
    return self.code;
}
