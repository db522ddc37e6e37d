/* The keys of a `table` material that say which measurements to read, and how. */
#ifndef ICS_INPUT_CASE_TAPE_READER_H
#define ICS_INPUT_CASE_TAPE_READER_H

#include "input/json/json.h"
#include "input/table/request.h"
#include "model/case.h"

/* Once the plain keys are in `material`. */
ics_code material_read_tables(reader *in, const cJSON *node, const char *path, ics_material *material);

/* `choices` has one for each role. */
ics_code material_read_columns(reader *in, const cJSON *node, const char *path, column_choice *choices);

/* With an n_file and no n_columns, what `columns` says of n is about that file. */
void material_share_columns(table_file *values, table_file *n);

/* An Ic, Ic per width or Jc, which its unit tells apart. */
ics_code material_read_reference(const char *text, table_request *request, ics_error *error);

#endif
