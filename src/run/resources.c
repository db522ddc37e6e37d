#include "run/resources.h"

#include "base/limits.h"
#include "base/numeric.h"

#include <math.h>
#include <mpi.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

double environment_number(const char *name)
{
    const char *text = getenv(name);
    return text ? strtod(text, NULL) : 0;
}

/* A limit that is not set reads as zero. */
static double within(double amount, double limit)
{
    return limit > 0 ? ics_min(amount, limit) : amount;
}

/* A container's limit: one number, or a quota and its period. */
static double control_group_limit(const char *path)
{
    char text[64] = "", *rest;
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    const double amount = strtod(fgets(text, sizeof text, file) ? text : "", &rest),
                 period = strtod(rest, NULL);
    fclose(file);
    return period > 0 ? amount / period : amount;
}

/* Turns "this rank may use the CPU" into "this many of the node's ranks may". Returns the node's ranks. */
static int count_claims(const team *ranks, int *claims)
{
    int neighbours = 1;
    if (ranks->size > 1) {
        MPI_Comm node;
        MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
        MPI_Comm_size(node, &neighbours);
        MPI_Allreduce(MPI_IN_PLACE, claims, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
        MPI_Comm_free(&node);
    }
    return neighbours;
}

resources resources_share(const team *ranks)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed))
        CPU_ZERO(&allowed);
    int claims[CPU_SETSIZE];
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        claims[cpu] = CPU_ISSET(cpu, &allowed) != 0;
    const int neighbours = count_claims(ranks, claims);
    double cpus = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        cpus += CPU_ISSET(cpu, &allowed) ? 1.0 / claims[cpu] : 0;
    cpus = within(cpus, control_group_limit("/sys/fs/cgroup/cpu.max") / neighbours);
    /* A cluster that does not bind tasks says what they were given in these alone. */
    cpus = within(cpus, environment_number("SLURM_CPUS_PER_TASK"));
    cpus = within(cpus, environment_number("SLURM_CPUS_ON_NODE") / neighbours);
    const double asked = environment_number("OMP_NUM_THREADS");

    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    memory = within(memory, control_group_limit("/sys/fs/cgroup/memory.max"));
    memory = within(memory, 0x1p20 * environment_number("SLURM_MEM_PER_NODE"));
    memory = within(memory, 0x1p20 * environment_number("SLURM_MEM_PER_CPU") *
                                environment_number("SLURM_CPUS_ON_NODE"));
    return (resources){(int)ics_clamp(asked >= 1 ? asked : floor(cpus + 1e-6), 1, ICS_MAX_THREADS),
                       0.85 * memory / neighbours};
}
