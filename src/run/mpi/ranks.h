/* The ranks of a run. A process that no launcher started is the only one, and never starts MPI. Every call is
 * collective. */
#ifndef ICS_RUN_MPI_RANKS_H
#define ICS_RUN_MPI_RANKS_H

#include "input/text/files.h"
#include "run/mpi/launcher.h"
#include "run/mpi/silence.h"

#include <mpi.h>

typedef struct {
    int rank, size;
    bool mpi;
    MPI_Comm agreements; /* apart from the messages of the hand-out */
    char (*hosts)[HOST_NAME_SIZE];
} rank_set;

/* Refuses a launcher that has started separate processes and not one job. Call ranks_finish even after an
 * error. */
ics_code ranks_start(rank_set *self, const launcher *started_by, ics_error *error);
void ranks_finish(const rank_set *self);

/* Every rank gets the error of the lowest rank that has one. Unlike MPI's own collectives it can tell which
 * rank is missing, and ends the job if a stop has been requested; so call it before any of those. */
ics_code ranks_agree(const rank_set *self, ics_code code, ics_error *error);

/* From the root to the others. */
void ranks_share(const rank_set *self, void *bytes, size_t size);
const char *ranks_share_text(const rank_set *self, pool *memory, const char *text);
void ranks_share_files(const rank_set *self, file_set *files);

#endif
