#include "run/mpi/launcher.h"

#include "base/numeric.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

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

/* Empty if the file cannot be read. */
static void read_about(long process, const char *name, char *text, size_t size)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/%s", process, name);
    FILE *file = fopen(path, "r");
    text[file ? fread(text, 1, size - 1, file) : 0] = '\0';
    if (file)
        fclose(file);
}

/* As the user typed it, since where two MPIs are installed the usual name may be the other one's. */
static const char *launcher_name(const char *usual, char *text, size_t size)
{
    long process = getppid();
    for (int generation = 0; generation < 2; generation++) { /* Hydra has a proxy between */
        read_about(process, "cmdline", text, size);
        const char *name = strrchr(text, '/') ? strrchr(text, '/') + 1 : text;
        if (!strncmp(name, "mpirun", 6) || !strncmp(name, "mpiexec", 7))
            return name;
        read_about(process, "stat", text, size);
        const char *after_name = strrchr(text, ')'); /* then its state, and its parent */
        process = after_name && strlen(after_name) > 4 ? strtol(after_name + 4, NULL, 10) : 0;
    }
    return usual;
}

void launcher_command(const launcher *self, int ranks, char *text, int size)
{
    char found[512];
    const char *plugin = getenv("PMIX_RANK") ? " --mpi=pmix" : getenv("PMI_FD") ? " --mpi=pmi2" : "";
    const bool open_mpi = self->kind == LAUNCHER_OPEN_MPI;
    if (self->kind == LAUNCHER_SLURM)
        snprintf(text, (size_t)size, "srun%s -n %d", plugin, ranks);
    else
        snprintf(text, (size_t)size, "%.40s %s %d",
                 launcher_name(open_mpi ? "mpirun" : "mpiexec", found, sizeof found), open_mpi ? "-np" : "-n",
                 ranks);
}
