#include "run/mpi/same_file.h"

#include "base/numeric.h"
#include "run/stop/watchdog.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Names, sizes and inode numbers can all agree between two files. Bytes that the root has only just invented,
 * and has put after the end of its own, cannot. HDF5 ignores them, should a kill leave them there. */
typedef struct {
    int64_t offset; /* negative if the root could not write it */
    uint64_t token[2];
} mark;

static mark write_mark(const char *path)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    mark made = {-1,
                 {ics_hash((uint64_t)now.tv_sec, (uint64_t)getpid()),
                  ics_hash_double((uint64_t)now.tv_nsec, ics_now())}};
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    struct stat status;
    if (file >= 0 && !fstat(file, &status) && pwrite(file, made.token, sizeof made.token, status.st_size) > 0)
        made.offset = status.st_size;
    /* Closing is what makes it visible on other NFS clients. */
    if (file >= 0)
        close(file);
    return made;
}

static ics_code find_mark(const rank_set *ranks, const char *path, const mark *expected, ics_error *why)
{
    uint64_t token[2] = {0, 0};
    const int file = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file < 0)
        return ics_system_failure(why, "rank %d, on %s, cannot open %s (%s)", ranks->rank,
                                  ranks->hosts[ranks->rank], path, strerror(errno));
    const bool found = pread(file, token, sizeof token, expected->offset) == sizeof token &&
                       !memcmp(token, expected->token, sizeof token);
    close(file);
    return found ? ICS_OK
                 : ics_system_failure(why, "for rank %d, on %s, %s is another file than the root's",
                                      ranks->rank, ranks->hosts[ranks->rank], path);
}

bool all_ranks_can_write(const rank_set *ranks, const char *path, ics_error *why)
{
    if (strchr(path, ':')) {
        ics_error_set(why, "MPI-IO can take a colon in a file's name for the name of a file system");
        return false;
    }
    watchdog_feed("looking for the result file");
    mark made = ranks->rank ? (mark){0} : write_mark(path);
    if (ranks_agree(
            ranks,
            made.offset < 0
                ? ics_system_failure(why, "the root cannot mark %s for the other ranks to recognise", path)
                : ICS_OK,
            why))
        return false;
    ranks_share(ranks, &made, sizeof made);
    watchdog_feed("looking for the result file");
    const ics_code code = ranks_agree(ranks, find_mark(ranks, path, &made, why), why);
    const bool kept = !ranks->rank && truncate(path, made.offset);
    return !ranks_agree(ranks,
                        kept ? ics_system_failure(why, "the root cannot take its mark off %s", path) : ICS_OK,
                        why) &&
           !code;
}
