#include "sweep/record.h"

#include <math.h>
#include <string.h>

static void name_flags(pool *memory, column *of, int count, ics_flag (*flag)(int))
{
    const char **names = POOL_NEW(memory, const char *, count);
    for (int i = 0; i < count; i++)
        names[i] = flag(i).name;
    of->flags = names;
    of->flag_count = count;
}

static bool is_preset(const swept *each)
{
    return each->axis >= 0 && each->kind != SWEPT_PER_STRAND;
}

static column describe_swept(const swept *each)
{
    const parameter *row = each->kind == SWEPT_CHOICE ? NULL : each->row;
    return (column){.name = each->name,
                    .long_name = row && row->dimension != DIM_ANY ? row->meaning : each->path,
                    .units = row ? dimension_unit(row->dimension) : "1",
                    .integer = !row,
                    .parameter = each,
                    .shape = each->kind == SWEPT_PER_STRAND ? ICS_RESULT_STRANDS : ICS_RESULT_REAL,
                    .preset = is_preset(each),
                    .flags = each->labels,
                    .flag_count = each->choice_count};
}

static bool is_wanted(const sweep *of, const ics_result_row *row)
{
    bool applies = !row->applies;
    for (int v = 0; v < of->variant_count && !applies; v++)
        applies = row->applies((const ics_case *)of->variants[v].reading.template.block);
    return applies &&
           ((row->kind != ICS_RESULT_STRANDS && row->kind != ICS_RESULT_COILS) || of->strand_output);
}

record_layout record_describe(sweep *of, record_extents extents)
{
    record_layout layout = {.columns =
                                POOL_NEW(&of->pool, column, of->swept_count + ics_result_row_count + 1)};
    for (int i = 0; i < ics_result_row_count; i++)
        if (is_wanted(of, &ics_result_rows[i]))
            layout.columns[layout.column_count++] =
                (column){.name = ics_result_rows[i].name,
                         .result = &ics_result_rows[i],
                         .long_name = ics_result_rows[i].long_name,
                         .units = ics_result_rows[i].units,
                         .integer = ics_result_rows[i].kind <= ICS_RESULT_INTEGER,
                         .shape = ics_result_rows[i].kind};
    name_flags(&of->pool, &layout.columns[0], ROW_STATUS_COUNT, row_status_flag);
    name_flags(&of->pool, &layout.columns[1], ICS_WARNING_COUNT, ics_warning_flag);
    layout.columns[1].flags_are_bits = true;
    for (int k = 0; k < of->swept_count; k++)
        layout.columns[layout.column_count++] = describe_swept(&of->swept[k]);
    if (of->searched_count) {
        const cJSON *goal = json_get(json_get(of->root, "optimize"), of->maximize ? "maximize" : "minimize");
        layout.columns[layout.column_count++] =
            (column){.name = "objective", .long_name = goal->valuestring, .units = "1"};
    }
    record_measure(&layout, extents);
    return layout;
}

void record_measure(record_layout *layout, record_extents extents)
{
    layout->extents = extents;
    layout->length = RECORD_STATUS;
    for (column *each = layout->columns; each < layout->columns + layout->column_count; each++) {
        each->place = layout->length;
        each->width = each->shape >= ICS_RESULT_STRANDS ? (size_t)extents.most[each->shape] : 1;
        layout->length += each->preset ? 0 : each->width;
    }
}

const column *record_find(const record_layout *layout, const char *name)
{
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++)
        if (!each->preset && !strcmp(each->name, name))
            return each;
    return NULL;
}

static double *put_array(double *record, int room, const double *values, int count)
{
    for (int s = 0; s < room; s++)
        *record++ = s < count ? values[s] : NAN;
    return record;
}

void record_fill(const record_layout *layout, const instance *solved, const ics_result *result,
                 double seconds, double *record)
{
    const sweep *of = solved->sweep;
    /* Only a search can reach more strands than the preflight saw. */
    const ics_result no_room = ics_unsolved(ICS_TOO_LARGE);
    result =
        of->strand_output && result->strands > layout->extents.most[ICS_RESULT_STRANDS] ? &no_room : result;
    *record++ = (double)solved->index;
    for (const column *each = layout->columns; each < layout->columns + layout->column_count && each->result;
         each++) {
        const char *member = (const char *)result + each->result->offset;
        switch (each->result->kind) {
        case ICS_RESULT_STATUS: *record++ = row_status_of(result->code); break;
        case ICS_RESULT_INTEGER: *record++ = *(const int *)member; break;
        case ICS_RESULT_REAL: *record++ = *(const double *)member; break;
        case ICS_RESULT_SECONDS: *record++ = seconds; break;
        default:
            record = put_array(record, (int)each->width, *(double *const *)member,
                               ics_result_length(result, each->shape));
        }
    }
    const bool settled = !of->searched_count || result->code == ICS_OK;
    for (int k = 0; k < of->swept_count; k++)
        if (of->swept[k].kind == SWEPT_PER_STRAND)
            record = put_array(record, layout->extents.most[ICS_RESULT_STRANDS], solved->draws[k],
                               solved->drawn[k]);
        else if (!is_preset(&of->swept[k]))
            *record++ = settled ? solved->values[k] : NAN;
    if (of->searched_count)
        *record = settled ? solved->objective : NAN;
}
