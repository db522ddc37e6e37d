/* cJSON, with what it lacks: comments, line numbers, and refusal of duplicate keys and infinite numbers. */
#ifndef ICS_INPUT_JSON_JSON_H
#define ICS_INPUT_JSON_JSON_H

#include "input/text/files.h"

#include <cjson/cJSON.h>

typedef struct {
    const input_file *file;
    int line;
} json_origin;

/* What every reader of a sweep's files shares. Start from {.pool, .files, .error}. */
typedef struct {
    pool *pool;
    file_set *files;
    ics_error *error;
    json_origin *origins; /* indexed by a node's valueint, which survives cJSON_Duplicate */
    int origin_count;
    struct loaded *loaded;
    int loaded_count;
    const char **notes; /* what was assumed */
    int note_count;
    struct measured_tape *tapes; /* that await extraction */
} reader;

/* What was made from a file earlier under this key, or a place to put it. */
void **reader_cached(reader *self, const char *key);

/* Starts a reader with what another has made from its files, and with its notes. That one must outlive it. */
void reader_inherit(reader *self, const reader *from);

void reader_note(reader *self, const char *format, ...) ICS_PRINTF(2);

/* The tree belongs to the pool. */
ics_code json_parse(reader *self, const input_file *file, const cJSON **root);

/* Sets the error to "file:line: path: message", or from the path on if the file has no name to show. */
void json_complain(reader *self, const cJSON *node, const char *path, const char *format, ...) ICS_PRINTF(4);
#define json_fail(...) (json_complain(__VA_ARGS__), ICS_INPUT_ERROR)

/* Puts "file:line: path: " before the present error. */
#define json_blame(self, node, path) json_fail(self, node, path, "%s", (self)->error->message)

/* The same, keeping a code that may not be that of bad input. */
static inline ics_code json_pass_on(reader *self, const cJSON *node, const char *path, ics_code code)
{
    if (code)
        json_complain(self, node, path, "%s", self->error->message);
    return code;
}

/* Opens the file that a string names. */
ics_code json_open_file(reader *self, const cJSON *node, const char *path, size_t limit,
                        const input_file **file);

/* Requires an object with none but these keys, which end with NULL. */
ics_code json_expect_keys(reader *self, const cJSON *object, const char *path, const char *const *keys);

/* Requires one of these words, which end with NULL. */
ics_code json_read_word(reader *self, const cJSON *node, const char *path, const char *const *words,
                        int *index);

ics_code json_read_whole(reader *self, const cJSON *node, const char *path, double low, double high,
                         double *value);

/* Exact in case. NULL when absent. */
cJSON *json_get(const cJSON *object, const char *key);

/* Sets a member of an object, and takes the value over. */
void json_put(cJSON *object, const char *key, cJSON *value);

/* "a number", "a list" and so on. */
const char *json_kind(const cJSON *node);

const char *json_join(reader *self, const char *path, const char *key);
void json_release(void *tree);

#endif
