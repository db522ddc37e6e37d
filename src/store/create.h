/* Makes a result file, whole and with every case pending. After this only raw rows are written, so the file
 * can be opened at any instant. Not collective: the root alone calls these. */
#ifndef ICS_STORE_CREATE_H
#define ICS_STORE_CREATE_H

#include "store/h5.h"
#include "sweep/record.h"

/* Near enough for a check of free space. */
double store_size(const sweep *of, const record_layout *layout);

ics_code store_create(const char *path, sweep *of, const record_layout *layout, ics_error *error);

/* Gives a dataset of codes or bits the attributes that name them. The pool lends memory. */
void store_describe_flags(h5_draft *draft, pool *memory, hid_t dataset, const column *of);

/* Adds a run's time to the root's attributes, and sets its ranks and threads. Nothing else may have the file
 * open for writing. */
ics_code store_note_run(const char *path, double seconds, int ranks, int threads, ics_error *error);

#endif
