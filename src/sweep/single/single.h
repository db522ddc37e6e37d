/* One case that is read once, and then changed and solved as often as its caller likes. A change means what
 * an axis of that one value would, so the results are a sweep's, bit for bit. */
#ifndef ICS_SWEEP_SINGLE_SINGLE_H
#define ICS_SWEEP_SINGLE_SINGLE_H

#include "sweep/record.h"

typedef struct {
    sweep *first;                   /* as it was read; it keeps what was made from the files */
    sweep *now;                     /* with the changes, which are the first of its swept parameters */
    const input_file *const *texts; /* the JSON of each change, as it was last read */
    int change_count;
    instance *instance;
    record_layout layout;  /* of the last solve */
    unsigned long layouts; /* counts the times that the layout has changed */
    double *record;
} single;

/* Start from a zeroed one. It takes over a sweep that was read, even on an error. */
ics_code single_start(single *self, sweep *read, const ics_work *work, bool aloud, ics_error *error);
void single_free(single *self);

/* After an error the case is as it was. A path's first number, and any JSON, cost a reading of the case from
 * memory; no file is read twice. */
ics_code single_set_number(single *self, const char *path, double value, const ics_work *work,
                           ics_error *error);
ics_code single_set_json(single *self, const char *path, const char *text, const ics_work *work,
                         ics_error *error);

/* Fills the record, unless it is interrupted. */
ics_code single_solve(single *self, ics_work *work, ics_error *why);

#endif
