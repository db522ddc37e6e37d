/* How long each rank has gone unheard, and ending a job that one would hold up for ever. Not collective. */
#ifndef ICS_RUN_MPI_SILENCE_H
#define ICS_RUN_MPI_SILENCE_H

#include "base/error.h"

#include <stdbool.h>

enum { HOST_NAME_SIZE = 64 };

typedef struct {
    int rank, size;
    char (*hosts)[HOST_NAME_SIZE]; /* of each rank */
    /* Seconds for which this rank has been running, so that a suspended job is not taken for a dead one. */
    double clock, last_tick, stopping_since;
    struct hearing {
        double last;
        bool awaited, reported;
    } * ranks;
    int awaited;
} silence;

/* Awaits nobody. */
silence silence_new(int rank, int size, char (*hosts)[HOST_NAME_SIZE]);
void silence_free(silence *self);

void silence_await(silence *self, int rank, bool awaited);
void silence_hear(silence *self, int rank);

/* Call often. True once a stop has been requested, and all the awaited ranks have let its grace pass. */
bool silence_tick(silence *self);

/* For ranks that are due to speak regularly: warns of a quiet one, and in the end requests a stop. */
void silence_expect_heartbeats(silence *self);

/* Names the awaited ranks, and ends the whole job as stopped early. */
_Noreturn void silence_give_up(const silence *self);

/* Ends every rank, and has the launcher give this code's exit status. */
_Noreturn void end_job(ics_code code);

#endif
