#include "run/mpi/launcher.h"

#include "base/numeric.h"

#include <stdio.h>
#include <stdlib.h>

double environment_number(const char *name)
{
    const char *text = getenv(name);
    return text ? strtod(text, NULL) : 0;
}

static int count_in(const char *name)
{
    return (int)ics_clamp(environment_number(name), 0, 1e9);
}

/* NULL when no process manager has numbered this process. */
static const char *rank_variable(void)
{
    static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMI_RANK",   "PMI_ID", "PMIX_RANK",
                                        "PALS_RANKID",          "ALPS_APP_PE"};
    for (int i = 0; i < ICS_COUNT(names); i++)
        if (getenv(names[i]))
            return names[i];
    return NULL;
}

launcher launcher_find(void)
{
    const char *numbered = rank_variable();
    const bool offers_mpi = numbered || getenv("PMI_FD") || getenv("PMI_PORT");
    const int rank = numbered ? count_in(numbered) : 0;
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return (launcher){
            LAUNCHER_OPEN_MPI,      "Open MPI's mpirun", true, rank, count_in("OMPI_COMM_WORLD_SIZE"),
            getenv("PRTE_LAUNCHED")};
    /* With -pmi-port, Hydra tells only how many ranks share the node. */
    const int on_node = count_in("MPI_LOCALNRANKS");
    if (on_node)
        return (launcher){LAUNCHER_HYDRA,
                          "Hydra (the mpiexec of MPICH and Intel MPI)",
                          offers_mpi,
                          rank,
                          getenv("PMI_SIZE") ? count_in("PMI_SIZE") : on_node * (on_node > 1),
                          false};
    if (getenv("SLURM_STEP_NUM_TASKS"))
        return (launcher){
            LAUNCHER_SLURM, "srun", offers_mpi, count_in("SLURM_PROCID"), count_in("SLURM_STEP_NUM_TASKS"),
            false};
    return (launcher){offers_mpi ? LAUNCHER_OTHER : LAUNCHER_NONE,
                      "the launcher",
                      offers_mpi,
                      rank,
                      count_in("PMI_SIZE"),
                      false};
}

void launcher_command(const launcher *self, int ranks, char *text, int size)
{
    const char *slurm = getenv("PMIX_RANK") ? "srun --mpi=pmix -n"
                        : getenv("PMI_FD")  ? "srun --mpi=pmi2 -n"
                                            : "srun -n";
    snprintf(text, (size_t)size, "%s %d",
             self->kind == LAUNCHER_OPEN_MPI ? "mpirun -np"
             : self->kind == LAUNCHER_SLURM  ? slurm
                                             : "mpiexec -n",
             ranks);
}
