/* A bar on a terminal, and sparse lines in a log. Not collective. */
#ifndef ICS_RUN_PROGRESS_H
#define ICS_RUN_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* How far a drive has got. Passes count from 1, and 0 is no drive. */
typedef struct {
    int16_t pass, percent;
} drive_progress;

typedef struct {
    bool quiet, terminal, drawn;
    int64_t cases, earlier;
    double start, next;
} progress;

/* `earlier` cases were done before this run. */
progress progress_start(int64_t cases, int64_t earlier, bool quiet);
void progress_update(progress *self, int64_t finished, int64_t failed, drive_progress drive);
/* From what the solver tells a work's `followed`. */
drive_progress drive_progress_of(int pass, double share);
void progress_end(const progress *self);

/* What was assumed of the input. */
void print_notes(const char *const *notes, int count);

enum { DURATION_SIZE = 32 };
const char *duration_text(double seconds, char buffer[DURATION_SIZE]);

#endif
