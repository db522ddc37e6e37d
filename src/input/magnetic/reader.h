/* A magnetic region's B-H curve, from a text file. */
#ifndef ICS_INPUT_MAGNETIC_READER_H
#define ICS_INPUT_MAGNETIC_READER_H

#include "input/case/parameters.h"
#include "input/json/json.h"

/* Whether a row is the list that a file's name may stand for. */
bool bh_is_curve(const parameter *row);

/* Reads the file that a string names, within the row's ranges. The points rise, and belong to the pool. */
ics_code bh_read(reader *in, const cJSON *node, const char *path, const parameter *row,
                 const ics_bh_point **points, int *count);

#endif
