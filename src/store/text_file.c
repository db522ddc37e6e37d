#include "store/text_file.h"

#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

ics_code text_file_open(const char *path, FILE **stream, ics_error *error)
{
    *stream = fopen(path, "w");
    return *stream ? ICS_OK : ics_system_failure(error, "cannot write %s: %s", path, strerror(errno));
}

ics_code text_file_close(const char *path, FILE *stream, ics_error *error)
{
    const bool failed = ferror(stream);
    if (!fclose(stream) && !failed)
        return ICS_OK;
    const int cause = errno;
    /* A device, a pipe or a link was there before, and is not ours to remove. */
    struct stat status;
    if (!lstat(path, &status) && S_ISREG(status.st_mode))
        unlink(path);
    return ics_system_failure(error, "cannot write %s: %s", path, strerror(cause));
}
