/* The keys of a `table` material that say which measurements to read, and how. */
#ifndef ICS_INPUT_CASE_TAPE_READER_H
#define ICS_INPUT_CASE_TAPE_READER_H

#include "input/json/json.h"
#include "input/table/layout.h"
#include "model/case.h"

/* Once the plain keys are in `material`. */
ics_code material_read_tables(reader *in, const cJSON *node, const char *path, ics_material *material);

ics_code material_read_columns(reader *in, const cJSON *node, const char *path, table_request *request);

#endif
