/* Proof that a path leads every rank to one and the same file. */
#ifndef ICS_RUN_MPI_SAME_FILE_H
#define ICS_RUN_MPI_SAME_FILE_H

#include "run/mpi/ranks.h"

/* Collective. The root must hold the file's claim, and have it closed. When the ranks cannot all write it
 * through MPI-IO, `why` says what stands in the way. No rank but the root changes any file. */
bool all_ranks_can_write(const rank_set *ranks, const char *path, ics_error *why);

#endif
