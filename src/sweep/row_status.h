/* The `status` of a row of a result file: pending, ok, or the ics_code that ended its case. */
#ifndef ICS_SWEEP_ROW_STATUS_H
#define ICS_SWEEP_ROW_STATUS_H

#include "base/flags.h"

#include <stdbool.h>

enum { ROW_PENDING = 0, ROW_OK = 1, ROW_SKIPPED = ICS_SKIPPED, ROW_STATUS_COUNT = ICS_CASE_CODES_END };

static inline int row_status_of(ics_code code)
{
    return code ? (int)code : ROW_OK;
}

static inline bool row_has_failed(double status)
{
    return status > ROW_SKIPPED;
}

static inline ics_flag row_status_flag(int status)
{
    return status == ROW_PENDING ? (ics_flag){"pending", "not solved yet"}
                                 : ics_code_flag(status == ROW_OK ? ICS_OK : (ics_code)status);
}

#endif
