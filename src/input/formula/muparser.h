/* muparser reads the syntax of a formula; its bytecode, which only its C++ interface shows, is copied into
 * our own steps. They run on vectors, and from many threads at once, which its evaluator does not. */
#ifndef ICS_INPUT_FORMULA_MUPARSER_H
#define ICS_INPUT_FORMULA_MUPARSER_H

#ifdef __cplusplus
extern "C" {
#endif

#include "base/error.h"
#include "model/material/program.h"

/* Gives a variable's number, or -1 after setting the error. */
typedef int formula_resolver(void *context, const char *name, ics_error *error);

/* `steps` has room for `capacity`. Returns their count, or 0 after setting the error. */
int muparser_translate(const char *text, formula_resolver *resolve, void *context, ics_step *steps,
                       int capacity, ics_error *error);

#ifdef __cplusplus
}
#endif

#endif
