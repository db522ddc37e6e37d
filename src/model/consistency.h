/* The rules that tie one parameter to another. Each parameter's own range is in input/case/parameters.c. */
#ifndef ICS_MODEL_CONSISTENCY_H
#define ICS_MODEL_CONSISTENCY_H

#include "base/error.h"
#include "model/case.h"

ics_code ics_check_consistency(const ics_case *c, ics_error *why);

#endif
