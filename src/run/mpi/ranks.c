#include "run/mpi/ranks.h"

#include "base/numeric.h"
#include "run/mpi/mail.h"
#include "run/stop/watchdog.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static ics_code refuse_launcher(rank_set *self, const launcher *by, ics_error *error)
{
    /* One of them speaks, unless the first cannot know that it has company. */
    self->rank = by->size ? by->rank : by->rank - 1;
    char library[MPI_MAX_LIBRARY_VERSION_STRING], count[16] = "several";
    MPI_Get_library_version(library, &(int){0});
    library[strcspn(library, ",\n")] = '\0';
    for (char *tab = library; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    if (by->size && by->kind != LAUNCHER_HYDRA)
        snprintf(count, sizeof count, "%d", by->size);
    return ics_bad_input(
        error,
        "%s started %s separate processes, not one MPI job, and each would write the same file. The launcher "
        "does not match the MPI that icsweep was built with (%.80s): use %s, or --alone if each process has "
        "a "
        "sweep of its own",
        by->name, count, library,
        by->kind == LAUNCHER_SLURM ? "`srun --mpi=pmix` (`srun --mpi=list` shows the choices)"
                                   : "that MPI's own mpirun or mpiexec");
}

ics_code ranks_start(rank_set *self, const launcher *started_by, ics_error *error)
{
    *self = (rank_set){.size = 1, .mpi = started_by->offers_mpi};
    int provided = MPI_THREAD_FUNNELED;
    if (self->mpi) {
        /* No shared file pointer is used, and each of ompio's kinds leaves a semaphore or files named after
         * the result. One kind must be there, but at this priority it is never chosen. */
        if (!getenv("OMPI_MCA_sharedfp")) {
            setenv("OMPI_MCA_sharedfp", "sm", 0);
            setenv("OMPI_MCA_sharedfp_sm_priority", "-1", 0);
        }
        watchdog_feed("waiting for the other ranks to start");
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
        MPI_Comm_rank(MPI_COMM_WORLD, &self->rank);
        MPI_Comm_size(MPI_COMM_WORLD, &self->size);
    }
    self->hosts = must(calloc((size_t)self->size, sizeof *self->hosts));
    gethostname(self->hosts[self->rank], HOST_NAME_SIZE - 1);
    if (self->size > 1) {
        MPI_Comm_dup(MPI_COMM_WORLD, &self->agreements);
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_CHAR, self->hosts, HOST_NAME_SIZE, MPI_CHAR, MPI_COMM_WORLD);
    }
    if (provided < MPI_THREAD_FUNNELED)
        return ics_system_failure(error, "this MPI library does not allow threads (MPI_THREAD_FUNNELED)");
    return self->size == 1 && (started_by->size > 1 || started_by->rank > 0)
               ? refuse_launcher(self, started_by, error)
               : ICS_OK;
}

void ranks_finish(const rank_set *self)
{
    watchdog_feed("waiting for the other ranks to end");
    if (self->size > 1)
        MPI_Comm_free(&(MPI_Comm){self->agreements});
    if (self->mpi)
        MPI_Finalize();
    free(self->hosts);
}

typedef struct {
    int64_t rank, code;
    ics_error error;
} verdict;

/* Waits for a verdict from each awaited rank, and keeps the lowest rank's error. */
static void collect(mail *post, silence *quiet, verdict *kept)
{
    for (int idle = 0; quiet->awaited; idle++) {
        message *arrived = mail_receive(post);
        watchdog_feed("waiting for the other ranks");
        if (arrived) {
            verdict theirs;
            memcpy(&theirs, arrived->content, sizeof theirs);
            if (!arrived->rank || (theirs.code && (!kept->code || theirs.rank < kept->rank)))
                *kept = theirs;
            silence_await(quiet, arrived->rank, false);
            free(arrived);
            idle = 0;
        } else if (silence_tick(quiet)) {
            silence_give_up(quiet);
        } else {
            usleep(idle < 100 ? 20 : 1000);
        }
    }
}

ics_code ranks_agree(const rank_set *self, ics_code code, ics_error *error)
{
    if (self->size == 1)
        return code;
    mail post = {.comm = self->agreements};
    silence quiet = silence_new(self->rank, self->size, self->hosts);
    verdict kept = {self->rank, code, *error};
    for (int rank = 0; rank < self->size; rank++)
        silence_await(&quiet, rank, !rank != !self->rank);
    if (self->rank)
        mail_send(&post, 0, 0, &kept, sizeof kept);
    collect(&post, &quiet, &kept);
    for (int rank = 1; rank < self->size && !self->rank; rank++)
        mail_send(&post, rank, 0, &kept, sizeof kept);
    for (mail_advance(&post); mail_is_sending(&post, -1); mail_advance(&post))
        usleep(20);
    silence_free(&quiet);
    if (kept.code)
        *error = kept.error;
    return code ? code : (ics_code)kept.code;
}

void ranks_share(const rank_set *self, void *bytes, size_t size)
{
    if (self->size > 1)
        MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* The root's bytes, which other ranks must free. */
static char *share_bytes(const rank_set *self, const char *bytes, size_t *size)
{
    ranks_share(self, size, sizeof *size);
    char *shared = self->rank ? must(calloc(*size + 1, 1)) : (char *)bytes;
    ranks_share(self, shared, *size);
    return shared;
}

const char *ranks_share_text(const rank_set *self, pool *memory, const char *text)
{
    char *shared = share_bytes(self, text, &(size_t){strlen(text)});
    return self->rank ? pool_own(memory, shared, free) : text;
}

void ranks_share_files(const rank_set *self, file_set *files)
{
    int count = files->count;
    ranks_share(self, &count, sizeof count);
    for (int i = 0; i < count; i++) {
        const input_file file = self->rank ? (input_file){.name = ""} : *files->files[i];
        size_t size = file.size;
        const char *name = ranks_share_text(self, files->pool, file.name);
        char *bytes = share_bytes(self, file.bytes, &size);
        if (self->rank) {
            files_add(files, name, bytes, size);
            free(bytes);
        }
    }
}
