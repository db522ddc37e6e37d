/* The ranks of a run. A process that no launcher started is a team of one, and never starts MPI. */
#ifndef ICS_RUN_TEAM_H
#define ICS_RUN_TEAM_H

#include "input/files.h"

typedef struct {
    int rank, size;
    bool mpi;
} team;

/* Call team_finish even after an error. With `alone`, any launcher is ignored. */
ics_code team_start(team *self, bool alone, ics_error *error);
void team_finish(const team *self);

/* The rest are collective. */

/* Every rank gets the error of the lowest rank that has one. */
ics_code team_agree(const team *self, ics_code code, ics_error *error);

/* From the root to the others. */
void team_share(const team *self, void *bytes, size_t size);
void team_share_files(const team *self, file_set *files);

#endif
