#include "input/text/files.h"

#include "base/limits.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

bool files_are_same(const char *one, const char *other)
{
    struct stat a, b;
    return !stat(one, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

const char *files_stem(pool *memory, const char *path)
{
    const char *base = path + folder_length(path), *dot = strrchr(base, '.');
    return pool_format(memory, "%.*s", dot && dot > base ? (int)(dot - base) : (int)strlen(base), base);
}

const input_file *files_add(file_set *set, const char *name, const void *bytes, size_t size)
{
    input_file *file = POOL_NEW(set->pool, input_file, 1);
    file->name = pool_format(set->pool, "%s", name);
    file->shown =
        set->folder && name[0] != '/' ? pool_format(set->pool, "%s%s", set->folder, name) : file->name;
    file->bytes = memcpy(POOL_NEW(set->pool, char, size + 1), bytes, size);
    file->size = size;
    set->total_bytes += size;
    return *POOL_APPEND(set->pool, set->files, set->count) = file;
}

static ics_code check_size(const file_set *set, const char *path, size_t size, size_t limit, ics_error *error)
{
    if (size > limit)
        return ics_bad_input(error, "%s is larger than the limit of %zu MiB", path, limit >> 20);
    if (set->total_bytes + size > ICS_MAX_INPUT_BYTES)
        return ics_bad_input(error, "%s takes the sweep's files past the limit of %d MiB in all", path,
                             ICS_MAX_INPUT_BYTES >> 20);
    return ICS_OK;
}

/* Reads by chunks, since a pipe has no size and a device no end. */
static ics_code read_stream(file_set *set, FILE *stream, const char *name, const char *path, size_t limit,
                            ics_error *error)
{
    char *bytes = NULL;
    size_t size = 0;
    for (size_t capacity = 1 << 16; size <= limit && !feof(stream) && !ferror(stream); capacity *= 2) {
        capacity = capacity > limit ? limit + 1 : capacity;
        bytes = must(realloc(bytes, capacity));
        size += fread(bytes + size, 1, capacity - size, stream);
    }
    const ics_code code = ferror(stream) ? ics_bad_input(error, "cannot read %s: %s", path, strerror(errno))
                                         : check_size(set, path, size, limit, error);
    if (!code)
        files_add(set, name, bytes ? bytes : "", size);
    free(bytes);
    return code;
}

static ics_code read_from_disk(file_set *set, const char *name, size_t limit, ics_error *error)
{
    const char *path = pool_format(set->pool, "%s%s", name[0] == '/' ? "" : set->folder, name);
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return ics_bad_input(error, "cannot read %s: %s", path, strerror(errno));
    const ics_code code = read_stream(set, stream, name, path, limit, error);
    fclose(stream);
    return code;
}

/* Returns the rest of the path. */
static const char *take_folder(file_set *set, const char *path)
{
    set->folder = pool_format(set->pool, "%.*s", folder_length(path), path);
    return path + folder_length(path);
}

ics_code files_start(file_set *set, const char *path, size_t limit, ics_error *error)
{
    const char *name = take_folder(set, path);
    return strcmp(path, "-") != 0 ? read_from_disk(set, name, limit, error)
                                  : read_stream(set, stdin, "<stdin>", "standard input", limit, error);
}

ics_code files_start_with(file_set *set, const char *path, const char *text, size_t limit, ics_error *error)
{
    ICS_TRY(check_size(set, path, strlen(text), limit, error));
    files_add(set, take_folder(set, path), text, strlen(text));
    return ICS_OK;
}

void files_inherit(file_set *set, const file_set *from)
{
    *set = (file_set){set->pool, from->folder, .total_bytes = from->total_bytes};
    for (int i = 0; i < from->count; i++)
        *POOL_APPEND(set->pool, set->files, set->count) = from->files[i];
}

static ics_code require_unchanged(const file_set *set, const input_file *file, size_t limit, ics_error *error)
{
    file_set again = {set->pool, set->folder, .count = 0};
    ICS_TRY(read_from_disk(&again, file->name, limit, error));
    return again.files[0]->size == file->size && !memcmp(again.files[0]->bytes, file->bytes, file->size)
               ? ICS_OK
               : ics_bad_input(error, "%s has changed since it was read: start again from the case",
                               file->shown);
}

ics_code files_open(file_set *set, const input_file *from, const char *name, size_t limit,
                    const input_file **file, ics_error *error)
{
    name = pool_format(set->pool, "%.*s%s", name[0] == '/' ? 0 : folder_length(from->name), from->name, name);
    int found = 0;
    while (found < set->count && strcmp(set->files[found]->name, name) != 0)
        found++;
    if (found == set->count) {
        if (!set->folder)
            return ics_bad_input(error, "%s is not among the stored files", name);
        ICS_TRY(read_from_disk(set, name, limit, error));
    } else if (from == set->newest) {
        ICS_TRY(require_unchanged(set, set->files[found], limit, error));
    }
    *file = set->files[found];
    return ICS_OK;
}
