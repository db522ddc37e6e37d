#include "cli/print/tally.h"

#include "base/numeric.h"

#include <math.h>

static void count_in(tally_group *group, int64_t index)
{
    if (group->count < TALLY_EXAMPLES)
        group->examples[group->count] = index;
    group->count++;
}

static void count_solved(tally *counted, int64_t index, double ic, double merit, int warnings)
{
    for (int bit = 0; bit < ICS_WARNING_COUNT; bit++)
        if (warnings >> bit & 1)
            count_in(&counted->warnings[bit], index);
    if (merit > counted->best_merit) {
        counted->best_merit = merit;
        counted->best = index;
    }
    counted->highest = ics_max(counted->highest, ic);
    counted->lowest = ics_min(counted->lowest, ic);
}

ics_code tally_file(table *file, bool minimize, tally *counted, ics_error *error)
{
    *counted = (tally){.best = -1, .best_merit = -HUGE_VAL, .lowest = HUGE_VAL, .highest = -HUGE_VAL};
    const double *ic = table_find(file, "ic")->values, *warnings = table_find(file, "warnings")->values;
    const double *merit = table_find(file, "objective") ? table_find(file, "objective")->values : ic;
    for (int64_t first = 0; first < file->cases; first += file->block) {
        const int64_t count = table_block_at(file, first);
        ICS_TRY(table_read(file, first, count, error));
        for (int64_t row = 0; row < count; row++) {
            const int status = (int)ics_clamp(file->columns->values[row], 0, ROW_STATUS_COUNT);
            count_in(&counted->statuses[status], first + row);
            counted->failed += row_has_failed(status);
            counted->damaged += file->damaged[row];
            if (status == ROW_OK)
                count_solved(counted, first + row, ic[row], minimize ? -merit[row] : merit[row],
                             (int)warnings[row]);
        }
    }
    return ICS_OK;
}
