/* icsweep show */
#include "cli/command.h"
#include "cli/print/summary.h"

static exit_status show(const arguments *given, ics_error *error)
{
    /* Failed and pending cases are what it reports, not failures of its own. */
    const int status = summarise(given->operand, SUMMARY_FULL, error);
    return status < EXIT_CASES_FAILED ? status : ICS_OK;
}

const command show_command = {
    "show", "OUT.h5", "Progress, range of results, best case and failures. Works during a run.", .run = show};
