/* A formula over a case's numbers, named by their paths, and perhaps over its results. */
#ifndef ICS_SWEEP_CASE_FORMULA_H
#define ICS_SWEEP_CASE_FORMULA_H

#include "input/case/reader.h"
#include "model/material/program.h"
#include "solve/solve.h"

enum { MOST_FORMULA_NAMES = 64 };

typedef struct {
    ics_program program; /* of no steps when there is no formula */
    case_slot *names;    /* one with no row is a result, and its offset is from ics_find_result */
    int name_count;
} case_formula;

ics_code case_formula_read(reader *in, const cJSON *node, const char *path, const case_template *of,
                           bool with_results, case_formula *formula);

double case_formula_value(const case_formula *formula, const ics_case *c, const ics_result *result);

/* Whether it uses the number at this offset, in the case or in its result. */
bool case_formula_names(const case_formula *formula, size_t offset, bool of_result);

/* Equal for formulas that differ only in spacing. */
uint64_t case_formula_hash(const case_formula *formula);

#endif
