/* The formulas of an `expression` material: `jc`, `valid`, and the parts that `let` names. */
#ifndef ICS_INPUT_CASE_FORMULA_READER_H
#define ICS_INPUT_CASE_FORMULA_READER_H

#include "input/json/json.h"
#include "model/case.h"

/* Once the plain keys are in `material`. */
ics_code material_read_formulas(reader *in, const cJSON *node, const char *path, ics_material *material);

#endif
