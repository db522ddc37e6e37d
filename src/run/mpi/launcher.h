/* What started this process, as far as its environment says. Not collective. */
#ifndef ICS_RUN_MPI_LAUNCHER_H
#define ICS_RUN_MPI_LAUNCHER_H

#include <stdbool.h>

typedef enum {
    LAUNCHER_NONE,
    LAUNCHER_OPEN_MPI,
    LAUNCHER_HYDRA,
    LAUNCHER_SLURM,
    LAUNCHER_OTHER
} launcher_kind;

typedef struct {
    launcher_kind kind;
    const char *name;
    bool offers_mpi;  /* MPI_Init has someone to talk to */
    int rank, size;   /* the size is 0 where it is not told */
    bool mutes_ranks; /* once it is signalled, it passes on nothing more that the ranks print */
} launcher;

/* Where one launcher runs inside another, as mpirun does in a Slurm job, the inner one. */
launcher launcher_find(void);

/* Writes the words that start this many ranks in the same way. */
void launcher_command(const launcher *self, int ranks, char *text, int size);

/* The number that a variable starts with; 0 when it is not set. */
double environment_number(const char *name);

#endif
