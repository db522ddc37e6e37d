#include "store/claim.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* A killed process holds its lock until the system has cleared it away, which on a loaded machine takes time.
 */
enum { LOCK_ATTEMPTS = 100, MICROSECONDS_BETWEEN = 50000 };

static void make_folders(pool *memory, const char *path)
{
    char *folder = pool_format(memory, "%s", path);
    for (char *slash = folder; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(folder, 0777); /* a failure shows when the lock is made */
        *slash = '/';
    }
}

static ics_code lock(claim *taken, const char *shown, ics_error *error)
{
    /* The holder removes the file as it leaves, so a lock counts only if the name still leads to it. */
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        const int file = open(taken->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (file < 0)
            return ics_system_failure(error, "cannot write %s: %s", shown, strerror(errno));
        /* Any other failure means a file system with no locks, where the run goes unguarded. */
        if (flock(file, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
            close(file);
            usleep(MICROSECONDS_BETWEEN);
            continue;
        }
        struct stat held, named;
        if (!fstat(file, &held) && !stat(taken->lock_path, &named) && held.st_ino == named.st_ino) {
            taken->lock = file;
            return ICS_OK;
        }
        close(file);
    }
    return ics_bad_input(error, "%s is in use by another run: wait for it, or choose another file with -o",
                         shown);
}

ics_code claim_take(pool *memory, const char *path, claim *taken, ics_error *error)
{
    *taken = (claim){.path = path, .lock = -1};
    struct stat status;
    if (!*path || path[strlen(path) - 1] == '/' || (!stat(path, &status) && !S_ISREG(status.st_mode)))
        return ics_bad_input(error, "the output `%s` is not a file's name", path);
    if (!lstat(path, &status) && S_ISLNK(status.st_mode)) {
        char *target = realpath(path, NULL);
        taken->path = target ? pool_own(memory, target, free) : path;
    }
    make_folders(memory, taken->path);
    taken->lock_path = pool_format(memory, "%s.lock", taken->path);
    ICS_TRY(lock(taken, path, error));
    taken->exists = !access(taken->path, F_OK);
    return ICS_OK;
}

void claim_release(claim *taken)
{
    if (!taken->lock_path || taken->lock < 0)
        return;
    unlink(taken->lock_path);
    close(taken->lock);
    taken->lock = -1;
}

ics_code claim_room(const claim *taken, double bytes, ics_error *error)
{
    struct statvfs disk;
    if (fstatvfs(taken->lock, &disk) || !disk.f_blocks)
        return ICS_OK;
    const double available = (double)disk.f_bavail * (double)disk.f_frsize;
    if (bytes <= available)
        return ICS_OK;
    return ics_system_failure(error,
                              "cannot write %s: %s (it needs %.1f MB and %.1f MB is free; \"output\": "
                              "{\"strands\": false} makes it smaller)",
                              taken->path, strerror(ENOSPC), bytes / 1e6, available / 1e6);
}
