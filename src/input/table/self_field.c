#include "input/table/self_field.h"

#include "base/numeric.h"
#include "fit/extract.h"

#include <math.h>
#include <stdio.h>

/* A residual past this is more than noise. */
static const double POOR_RESIDUAL = 0.05;

static void tell(void *data, size_t solves)
{
    extraction_progress *self = data;
    self->done += solves;
    if (ics_now() < self->next)
        return;
    self->next = ics_now() + 5;
    fprintf(stderr, "Taking the self-field out of %s: %zu tapes solved", self->name, self->done);
    fprintf(stderr, self->total ? ", of at most %zu\n" : "\n", self->total);
}

void show_extraction(extraction_progress *progress, const char *name, size_t solves, ics_work *work)
{
    *progress = (extraction_progress){name, 0, solves, ics_now() + 1};
    work->progress = tell;
    work->progress_data = progress;
}

static ics_code extract(reader *in, measured_tape *tape, ics_work *work)
{
    const data_set *measured = &tape->read.values;
    data_set local = {.points = POOL_NEW(in->pool, data_point, measured->count)};
    double *misfit = POOL_NEW(in->pool, double, measured->count);
    ICS_TRY(extract_local(measured, &tape->sample, work, &local, misfit, in->error));
    if (ics_should_stop(work))
        return ICS_INTERRUPTED;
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
    if (fabs(left.worst) > POOR_RESIDUAL)
        reader_note(in,
                    "%s: results near line %d's field and angle are no better than that residual: the data "
                    "is noisy there, or "
                    "sharper than a tape of this width can show in its own field",
                    tape->file->shown, measured->points[left.worst_point].line);
    return tape_build_table(in, tape->file, &local, &tape->table);
}

ics_code tapes_extract(reader *in, const ics_work *settings, bool aloud)
{
    ics_work work = {
        .kernels = settings->kernels, .threads = 1, .stop = settings->stop, .stop_data = settings->stop_data};
    ics_code code = ICS_OK;
    extraction_progress progress;
    for (measured_tape *tape; (tape = in->tapes) && !code; in->tapes = tape->next) {
        if (aloud)
            show_extraction(&progress, tape->file->shown,
                            extraction_solves(&tape->read.values, &tape->sample), &work);
        if (tape->sample.self_field && tape->read.values.count)
            code = extract(in, tape, &work);
    }
    ics_work_free(&work);
    return code;
}
