/* The keys of a material that are more than a number or a word. */
#ifndef ICS_INPUT_CASE_MATERIAL_READER_H
#define ICS_INPUT_CASE_MATERIAL_READER_H

#include "input/json/json.h"
#include "model/case.h"

/* Gives each material under a node the keys of the file that its `include` names, where it lacks them. */
ics_code material_include(reader *in, cJSON *node, const char *path);

/* Compiles the formula or reads the table, once the plain keys are in `material`. */
ics_code material_finish(reader *in, const cJSON *node, const char *path, ics_material *material);

#endif
