#include "input/table/measured_tape.h"

#include "fit/grid.h"

#include <math.h>

ics_code tape_build_table(reader *in, const input_file *file, const data_set *data, ics_table *table)
{
    const ics_code code = data->count ? grid_build(data, &in->pool->arena, table, in->error) : ICS_OK;
    if (code)
        ics_error_prefix(in->error, "%s: ", file->shown);
    return code;
}

ics_code tape_read(reader *in, const table_request *request, measured_tape *tape)
{
    const input_file *file = request->files->file;
    const ics_material *options = request->options;
    *tape = (measured_tape){.file = file};
    ICS_TRY(table_read_points(in, request, &tape->read));
    tape->read.values.cubic_gaps = options->between_angles == ICS_GAPS_CUBIC;
    /* A thin tape's own field depends on its current per width, and hardly on its size. */
    tape->sample = (sample){isnan(options->sample_width) ? 4e-3 : options->sample_width,
                            isnan(options->sample_thickness) ? 1e-6 : options->sample_thickness,
                            options->self_field == ICS_SELF_FIELD_DEFAULT
                                ? tape->read.values.per_width
                                : options->self_field == ICS_SELF_FIELD_REMOVE};
    if (tape->sample.thickness > 0.2 * tape->sample.width && tape->sample.self_field)
        return ics_bad_input(in->error,
                             "%s: the self-field is removed for thin tapes only: check the sample's width "
                             "and thickness, or keep it",
                             file->shown);
    if (tape->sample.self_field && !tape->read.values.per_width && isnan(options->sample_thickness))
        reader_note(in, "%s: the sample's superconductor is taken to be 1 um thick (see sample_thickness)",
                    file->shown);
    ICS_TRY(tape_build_table(in, file, &tape->read.values, &tape->table));
    tape->fingerprint = tape->table.fingerprint;
    return tape_build_table(in, file, &tape->read.n, &tape->n_table);
}
