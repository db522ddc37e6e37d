#include "run/team.h"

#include "base/numeric.h"
#include "run/resources.h"

#include <mpi.h>
#include <stdlib.h>

static bool launched(void)
{
    static const char *const signs[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK",  "PMI_RANK", "PMI_FD",
                                        "ALPS_APP_PE",          "PALS_RANKID"};
    for (int i = 0; i < ICS_COUNT(signs); i++)
        if (getenv(signs[i]))
            return true;
    return false;
}

ics_code team_start(team *self, bool alone, ics_error *error)
{
    *self = (team){.size = 1, .mpi = !alone && launched()};
    if (self->mpi) {
        /* No shared file pointer is used, and ompio's would leave a semaphore named after the file's base
         * name, for another job to trip over. */
        setenv("OMPI_MCA_sharedfp", "^sm,lockedfile", 0);
        int provided;
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
        MPI_Comm_rank(MPI_COMM_WORLD, &self->rank);
        MPI_Comm_size(MPI_COMM_WORLD, &self->size);
        if (provided < MPI_THREAD_FUNNELED)
            return ics_system_failure(error, "this MPI library does not allow threads (MPI_THREAD_FUNNELED)");
    }
    const double tasks = environment_number("SLURM_STEP_NUM_TASKS");
    if (!alone && self->size == 1 && tasks > 1 && !getenv("OMPI_COMM_WORLD_SIZE")) {
        self->rank = environment_number("SLURM_PROCID") > 0; /* so that one of them speaks */
        return ics_bad_input(
            error,
            "srun started %.0f separate processes, not one MPI job, and each would write the same "
            "file: use `srun --mpi=pmix` (`srun --mpi=list` shows the choices), or --alone if "
            "each task has a sweep of its own",
            tasks);
    }
    return ICS_OK;
}

void team_finish(const team *self)
{
    if (self->mpi)
        MPI_Finalize();
}

ics_code team_agree(const team *self, ics_code code, ics_error *error)
{
    if (self->size == 1)
        return code;
    int speaker = code ? self->rank : self->size, agreed = (int)code;
    MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (speaker == self->size)
        return code;
    MPI_Bcast(&agreed, 1, MPI_INT, speaker, MPI_COMM_WORLD);
    MPI_Bcast(error->message, sizeof error->message, MPI_CHAR, speaker, MPI_COMM_WORLD);
    return code ? code : (ics_code)agreed;
}

void team_share(const team *self, void *bytes, size_t size)
{
    if (self->size > 1)
        MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* The root's bytes, which other ranks must free. */
static char *share_bytes(const team *self, const char *bytes, size_t *size)
{
    team_share(self, size, sizeof *size);
    char *shared = self->rank ? must(calloc(*size + 1, 1)) : (char *)bytes;
    team_share(self, shared, *size);
    return shared;
}

void team_share_files(const team *self, file_set *files)
{
    int count = files->count;
    team_share(self, &count, sizeof count);
    for (int i = 0; i < count; i++) {
        const input_file file = self->rank ? (input_file){.name = ""} : *files->files[i];
        size_t name_size = strlen(file.name), size = file.size;
        char *name = share_bytes(self, file.name, &name_size), *bytes = share_bytes(self, file.bytes, &size);
        if (self->rank) {
            files_add(files, name, bytes, size);
            free(name);
            free(bytes);
        }
    }
}
