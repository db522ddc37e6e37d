/* Taking the self-field out of a sweep's measured tapes. */
#ifndef ICS_INPUT_TABLE_SELF_FIELD_H
#define ICS_INPUT_TABLE_SELF_FIELD_H

#include "input/table/measured_tape.h"

/* Takes the self-field out of each tape that the reader has met, where that was asked for. It is a step of
 * its own because it takes time, and showing or comparing a sweep does not need it. Of `settings` it takes
 * the kernels and the way to stop. */
ics_code tapes_extract(reader *in, const ics_work *settings, bool aloud);

typedef struct {
    const char *name;
    size_t done, total;
    double next;
} extraction_progress;

/* Has a work's solves reported on standard error, once they have taken a second. `solves` is 0 if not known.
 */
void show_extraction(extraction_progress *progress, const char *name, size_t solves, ics_work *work);

#endif
