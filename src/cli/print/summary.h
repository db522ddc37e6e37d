/* What a result file holds, in a few lines. */
#ifndef ICS_CLI_PRINT_SUMMARY_H
#define ICS_CLI_PRINT_SUMMARY_H

#include "base/error.h"

typedef enum {
    SUMMARY_QUIET, /* failures and warnings alone, on standard error */
    SUMMARY_OF_RUN,
    SUMMARY_FULL
} summary_kind;

/* Returns what a run that ended with this file does. */
ics_code summarise(const char *path, summary_kind kind, ics_error *error);

#endif
