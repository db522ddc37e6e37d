/* Text -> a checked program. docs/materials.md gives the language. */
#ifndef ICS_INPUT_FORMULA_FORMULA_H
#define ICS_INPUT_FORMULA_FORMULA_H

#include "input/formula/muparser.h"
#include "input/json/json.h"

/* The node is a string, which may start with `=`. The program is in the reader's pool. */
ics_code formula_read(reader *in, const cJSON *node, const char *path, formula_resolver *resolve,
                      void *context, ics_program *program);

/* Writes out each variable from `first` on as the formula of that place in `parts`. */
ics_code formula_substitute(reader *in, const cJSON *node, const char *path, int first,
                            const ics_program *parts, ics_program *program);

#endif
