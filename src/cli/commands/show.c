/* icsweep show */
#include "cli/command.h"
#include "cli/print/summary.h"

static ics_code show(const arguments *given, ics_error *error)
{
    /* Failed and pending cases are what it reports, not failures of its own. */
    const ics_code code = summarise(given->operand, SUMMARY_FULL, error);
    return code < ICS_CASES_FAILED ? code : ICS_OK;
}

const command show_command = {
    "show", "OUT.h5", "Progress, range of results, best case and failures. Works during a run.", .run = show};
