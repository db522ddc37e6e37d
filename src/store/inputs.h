/* The group /inputs: the sweep and every file that it names, byte for byte. Not collective. */
#ifndef ICS_STORE_INPUTS_H
#define ICS_STORE_INPUTS_H

#include "store/h5.h"
#include "sweep/sweep.h"

void inputs_write(h5_draft *draft, sweep *of);

/* The sweep that an open result file was made from. The caller frees it even after an error. */
ics_code inputs_read(hid_t file, const char *path, sweep **stored, ics_error *error);

#endif
