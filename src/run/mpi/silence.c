#include "run/mpi/silence.h"

#include "base/numeric.h"
#include "input/text/pool.h"
#include "run/stop/stop.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_NAMED = 8 };

silence silence_new(int rank, int size, char (*hosts)[HOST_NAME_SIZE])
{
    return (silence){rank,
                     size,
                     hosts,
                     .last_tick = ics_now(),
                     .stopping_since = HUGE_VAL,
                     .ranks = must(calloc((size_t)size, sizeof(struct hearing)))};
}

void silence_free(silence *self)
{
    free(self->ranks);
}

void silence_await(silence *self, int rank, bool awaited)
{
    self->awaited += awaited - self->ranks[rank].awaited;
    self->ranks[rank].awaited = awaited;
}

void silence_hear(silence *self, int rank)
{
    self->ranks[rank].last = self->clock;
    self->ranks[rank].reported = false;
}

/* When the root is the silent one, rank 1 speaks for all the others. */
static double own_turn(const silence *self)
{
    return 1 + 0.25 * ics_min(self->rank, 2);
}

bool silence_tick(silence *self)
{
    const double now = ics_now();
    self->clock += ics_min(now - self->last_tick, stop_grace() / 10);
    self->last_tick = now;
    if (stop_is_requested())
        self->stopping_since = ics_min(self->stopping_since, self->clock);
    const double since = self->clock - own_turn(self) * stop_grace();
    if (since < self->stopping_since || !self->awaited)
        return false;
    for (int rank = 0; rank < self->size; rank++)
        if (self->ranks[rank].awaited && self->ranks[rank].last > since)
            return false;
    return true;
}

void silence_expect_heartbeats(silence *self)
{
    for (int rank = 0; rank < (self->rank ? 1 : self->size) && self->stopping_since == HUGE_VAL; rank++) {
        struct hearing *of = &self->ranks[rank];
        const double quiet = of->awaited ? self->clock - of->last : 0;
        if (quiet > stop_patience())
            stop_request();
        if (quiet > ics_max(stop_patience() / 10, stop_grace() / 2) && !of->reported && self->rank < 2) {
            of->reported = true;
            fprintf(stderr,
                    "icsweep: rank %d, on %s, has been silent for %.0f s: the run stops if that lasts %g s "
                    "(see --patience)\n",
                    rank, self->hosts[rank], quiet, stop_patience());
        }
    }
}

void silence_give_up(const silence *self)
{
    fflush(stdout);
    for (int rank = 0, named = 0; rank < self->size && named < MOST_NAMED; rank++)
        if (self->ranks[rank].awaited) {
            named++;
            fprintf(stderr, "icsweep: rank %d, on %s, has not answered for %.0f s: it is stopped or hung\n",
                    rank, self->hosts[rank], self->clock - self->ranks[rank].last);
        }
    if (self->awaited > MOST_NAMED)
        fprintf(stderr, "icsweep: and so are %d more ranks\n", self->awaited - MOST_NAMED);
    fputs("icsweep: the job ends without waiting, and every row that was written is kept\n", stderr);
    stop_print_continuation(NULL);
    end_job(ICS_INTERRUPTED);
}

void end_job(ics_code code)
{
    const int status = ics_exit_status(code);
    int started;
    fflush(stdout);
    MPI_Initialized(&started);
    if (started) {
        usleep(100000); /* an abort can overtake what the launcher has yet to pass on */
        MPI_Abort(MPI_COMM_WORLD, status);
    }
    _exit(status);
}
