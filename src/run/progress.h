/* A bar on a terminal, and sparse lines in a log. Not collective. */
#ifndef ICS_RUN_PROGRESS_H
#define ICS_RUN_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool quiet, terminal, drawn;
    int64_t cases, earlier;
    double start, next;
} progress;

/* `earlier` cases were done before this run. */
progress progress_start(int64_t cases, int64_t earlier, bool quiet);
void progress_update(progress *self, int64_t finished, int64_t failed);
void progress_end(const progress *self);

/* What was assumed of the input. */
void print_notes(const char *const *notes, int count);

enum { DURATION_SIZE = 32 };
const char *duration_text(double seconds, char buffer[DURATION_SIZE]);

#endif
