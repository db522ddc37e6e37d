/* The files of one sweep. The root rank fills a set from disk; other ranks, and commands that start from a
 * result file, get a sealed copy and never touch the disk. */
#ifndef ICS_INPUT_TEXT_FILES_H
#define ICS_INPUT_TEXT_FILES_H

#include "input/text/pool.h"

typedef struct {
    const char *name;  /* relative to the first file's folder, or absolute */
    const char *shown; /* in messages */
    const char *bytes;
    size_t size;
} input_file;

/* Start from {.pool}. The first file is the sweep. */
typedef struct {
    pool *pool;
    const char *folder;       /* with its slash, or empty; NULL when sealed */
    const input_file *newest; /* a later text: what it names must still be on disk as it was read; or NULL */
    input_file **files;
    int count;
    size_t total_bytes;
} file_set;

/* Reads the first file, or standard input for "-", and makes its folder the one that names are relative to.
 */
ics_code files_start(file_set *set, const char *path, size_t limit, ics_error *error);

/* The same, with a text that stands for the file. */
ics_code files_start_with(file_set *set, const char *path, const char *text, size_t limit, ics_error *error);

/* Starts a set with the files of another, which must outlive it. */
void files_inherit(file_set *set, const file_set *from);

/* Adds a copy of bytes that did not come from disk. */
const input_file *files_add(file_set *set, const char *name, const void *bytes, size_t size);

/* The file that `from` calls `name`. */
ics_code files_open(file_set *set, const input_file *from, const char *name, size_t limit,
                    const input_file **file, ics_error *error);

/* Whether two paths lead to one file on disk. */
bool files_are_same(const char *one, const char *other);

/* The last part of a path, without its extension. */
const char *files_stem(pool *memory, const char *path);

#endif
