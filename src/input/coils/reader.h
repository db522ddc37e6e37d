/* The file of a `path` -> its coils: MAKEGRID, simsopt's Fourier table, or columns of x, y and z. */
#ifndef ICS_INPUT_COILS_READER_H
#define ICS_INPUT_COILS_READER_H

#include "input/json/json.h"
#include "model/case.h"

/* Reads the file that the path's JSON names, if it names one. */
ics_code coils_finish(reader *in, const cJSON *node, ics_path *path);

#endif
