/* Preloaded into the program to give it a hostile system. FAULT names what goes wrong:
 *   synchronous  no send is buffered
 *   solver       pow never returns on a solving thread, once the file `hang` exists
 *   write        nor does a write to a file */
#include <dlfcn.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))

static bool fault_is(const char *name)
{
    const char *chosen = getenv("FAULT");
    return chosen && !strcmp(chosen, name);
}

static void hang_on(const char *name)
{
    while (fault_is(name) && !access("hang", F_OK))
        pause();
}

EXPORTED int MPI_Send(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm)
{
    return (fault_is("synchronous") ? PMPI_Ssend : PMPI_Send)(buf, count, datatype, dest, tag, comm);
}

EXPORTED int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
                       MPI_Request *request)
{
    return (fault_is("synchronous") ? PMPI_Issend : PMPI_Isend)(buf, count, datatype, dest, tag, comm,
                                                                request);
}

EXPORTED double pow(double x, double y);
double pow(double x, double y)
{
    if (gettid() != getpid())
        hang_on("solver");
    return ((double (*)(double, double))dlsym(RTLD_NEXT, "pow"))(x, y);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the header's names are reserved ones
EXPORTED ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    hang_on("write");
    return pwrite64(file, bytes, size, offset);
}
