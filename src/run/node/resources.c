#include "run/node/resources.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "run/node/cgroup.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

/* The rest is left for the program, MPI's buffers and the rows. */
static const double SOLVING_SHARE = 0.85;

/* What a rank may use, which others of its node may share. */
typedef struct {
    cpu_set_t cpus;
    group_limit limits[MOST_GROUP_LIMITS];
    int limit_count;
} allowance;

/* A limit that is not set reads as zero. */
static double within(double amount, double limit)
{
    return limit > 0 ? ics_min(amount, limit) : amount;
}

/* Those of all the node's ranks, for free(). */
static allowance *gather_allowances(const rank_set *ranks, const allowance *own, int *count)
{
    *count = 1;
    if (ranks->size == 1)
        return memcpy(must(malloc(sizeof *own)), own, sizeof *own);
    MPI_Comm node;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, count);
    allowance *all = must(calloc((size_t)*count, sizeof *all));
    MPI_Allgather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE, node);
    MPI_Comm_free(&node);
    return all;
}

static double share_of_cpus(const allowance *own, const allowance *all, int count)
{
    double cpus = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        int users = 0;
        for (int rank = 0; rank < count && CPU_ISSET(cpu, &own->cpus); rank++)
            users += CPU_ISSET(cpu, &all[rank].cpus) != 0;
        cpus += users ? 1.0 / users : 0;
    }
    return cpus;
}

static int ranks_under(uint64_t group, const allowance *all, int count)
{
    int under = 0;
    for (const allowance *each = all; each < all + count; each++) {
        bool found = false;
        for (int i = 0; i < each->limit_count; i++)
            found |= each->limits[i].group == group;
        under += found;
    }
    return under;
}

resources resources_share(const rank_set *ranks)
{
    allowance own = {0};
    sched_getaffinity(0, sizeof own.cpus, &own.cpus);
    own.limit_count = cgroup_limits("", own.limits);
    int neighbours;
    allowance *all = gather_allowances(ranks, &own, &neighbours);
    double cpus = share_of_cpus(&own, all, neighbours),
           memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / neighbours;
    for (const group_limit *limit = own.limits; limit < own.limits + own.limit_count; limit++) {
        const int under = ranks_under(limit->group, all, neighbours);
        cpus = within(cpus, limit->cpus / under);
        memory = within(memory, limit->bytes / under);
    }
    free(all);
    /* A cluster that does not bind tasks says what they were given in these alone. */
    const double node_cpus = environment_number("SLURM_CPUS_ON_NODE");
    cpus = within(cpus, environment_number("SLURM_CPUS_PER_TASK"));
    cpus = within(cpus, node_cpus / neighbours);
    memory = within(memory, 0x1p20 * environment_number("SLURM_MEM_PER_NODE") / neighbours);
    memory = within(memory, 0x1p20 * environment_number("SLURM_MEM_PER_CPU") * node_cpus / neighbours);
    const double asked = environment_number("OMP_NUM_THREADS");
    return (resources){(int)ics_clamp(asked >= 1 ? asked : floor(cpus + 1e-6), 1, ICS_MAX_THREADS),
                       SOLVING_SHARE * memory};
}
