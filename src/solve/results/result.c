#include "solve/results/result.h"

#include "base/numeric.h"
#include "model/material/alike.h"

#include <math.h>

// clang-format off
#define RESULT_IF(applies, name, kind, units, meaning) {#name, meaning, units, kind, offsetof(ics_result, name), applies}
// clang-format on
#define RESULT(...) RESULT_IF(NULL, __VA_ARGS__)

static bool has_range(const ics_case *c)
{
    return ics_any_material(c, ics_has_range);
}

const ics_result_row ics_result_rows[] = {
    {"status", "how the case ended", "1", ICS_RESULT_STATUS, 0, NULL},
    RESULT(warnings, ICS_RESULT_INTEGER, "1", "warnings on a solved case"),
    RESULT(ic, ICS_RESULT_REAL, "A", "critical current"),
    RESULT(ic_error, ICS_RESULT_REAL, "A", "estimated discretisation error of the critical current"),
    RESULT(e_avg, ICS_RESULT_REAL, "V/m", "mean electric field"),
    RESULT(p_max, ICS_RESULT_REAL, "1", "largest ratio of strand current to capacity"),
    RESULT(b_max, ICS_RESULT_REAL, "T", "peak field on the conductor"),
    RESULT(b_centre, ICS_RESULT_REAL, "T", "field at the centre of the coil"),
    RESULT(n_value, ICS_RESULT_REAL, "1", "power-law exponent used"),
    RESULT(loss_strip, ICS_RESULT_REAL, "J/m", "AC loss per cycle, Norris strip"),
    RESULT(loss_ellipse, ICS_RESULT_REAL, "J/m", "AC loss per cycle, Norris ellipse"),
    RESULT_IF(has_range, outside_field, ICS_RESULT_REAL, "T", "field furthest outside the material's data"),
    RESULT_IF(has_range, outside_effect, ICS_RESULT_REAL, "1",
              "share by which unknown data could move the result"),
    RESULT(iterations, ICS_RESULT_INTEGER, "1", "field evaluations"),
    {"seconds", "time to solve", "s", ICS_RESULT_SECONDS, 0, NULL},
    RESULT(p, ICS_RESULT_STRANDS, "1", "ratio of strand current to capacity"),
    RESULT(e, ICS_RESULT_STRANDS, "V/m", "electric field of the strand"),
    RESULT(strand_current, ICS_RESULT_STRANDS, "A", "current in the strand"),
};

const int ics_result_row_count = ICS_COUNT(ics_result_rows);

bool ics_find_result(const char *name, size_t *offset)
{
    for (int i = 0; i < ics_result_row_count; i++)
        if (ics_result_rows[i].kind == ICS_RESULT_REAL && !strcmp(ics_result_rows[i].name, name)) {
            *offset = ics_result_rows[i].offset;
            return true;
        }
    return false;
}

ics_result ics_unsolved(ics_code code)
{
    ics_result result = {.code = code, .best_ic = NAN};
    for (const ics_result_row *row = ics_result_rows; row < ics_result_rows + ics_result_row_count; row++)
        if (row->kind == ICS_RESULT_REAL)
            *(double *)((char *)&result + row->offset) = NAN;
    return result;
}
