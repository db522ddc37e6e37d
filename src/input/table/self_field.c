#include "input/table/self_field.h"

#include "fit/extract.h"

static ics_code extract(reader *in, measured_tape *tape, ics_work *work)
{
    const data_set *measured = &tape->read.values;
    data_set local = {.points = POOL_NEW(in->pool, data_point, measured->count)};
    double *misfit = POOL_NEW(in->pool, double, measured->count);
    ICS_TRY(extract_local(measured, &tape->sample, work, &local, misfit, in->error));
    const residuals left = residuals_of(misfit, measured->count);
    if (left.unsolved)
        return ics_bad_input(
            in->error,
            "%s: the self-field cannot be removed, because a tape could not be solved at %zu of the points: "
            "check the units and the sample's width, or set \"self_field\": \"keep\"",
            tape->file->shown, left.unsolved);
    reader_note(in,
                "%s: with the self-field removed, one tape gives back the %zu points within %.2g %% RMS "
                "(worst %+.2g %%, line %d)",
                tape->file->shown, measured->count, 100 * left.rms, 100 * left.worst,
                measured->points[left.worst_point].line);
    return tape_build_table(in, tape->file, &local, &tape->table);
}

ics_code tapes_extract(reader *in, const ics_kernels *kernels)
{
    ics_work work = {.kernels = kernels, .threads = 1};
    ics_code code = ICS_OK;
    for (; in->tapes && !code; in->tapes = in->tapes->next)
        if (in->tapes->sample.self_field && in->tapes->read.values.count)
            code = extract(in, in->tapes, &work);
    ics_work_free(&work);
    return code;
}
