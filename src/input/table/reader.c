#include "input/table/reader.h"

#include "base/limits.h"
#include "input/table/body.h"
#include "input/table/cells/formats.h"
#include "input/table/checks.h"
#include "input/table/layout/finder.h"
#include "input/table/layout/review.h"
#include "input/table/layout/series.h"

#include <limits.h>
#include <math.h>
#include <string.h>

typedef struct {
    reader *in;
    const table_request *request;
    measurements *out;
    part_list parts;
    int lines; /* of the parts so far */
    bool has_ratios;
    bool firm_temperature; /* some part has one from more than a title */
} tape_gatherer;

static ics_code add_points(tape_gatherer *self, const table_part *part, const data_set *from, data_set *to)
{
    if (to->count + from->count > ICS_MAX_TABLE_POINTS)
        return ics_bad_input(self->in->error, "%s: more than the limit of %d points", part->name,
                             ICS_MAX_TABLE_POINTS);
    for (size_t i = 0; i < from->count; i++) {
        data_point point = from->points[i];
        if (point.line > INT_MAX - part->lines_before)
            return ics_bad_input(self->in->error, "%s: the files have too many lines in all", part->name);
        point.line += part->lines_before;
        self->lines = point.line > self->lines ? point.line : self->lines;
        *POOL_APPEND(self->in->pool, to->points, to->count) = point;
    }
    return ICS_OK;
}

static void note_layout(tape_gatherer *self, const table_file *file, const table_layout *layout,
                        const data_set *data)
{
    double highest = 0;
    for (size_t i = 0; i < data->count; i++)
        highest = fmax(highest, data->points[i].field);
    const char *resampled =
        series_has(layout->series, ROLE_BPAR)
            ? pool_format(layout->memory,
                          "; resampled to field and angle up to %g T, which it covers in every direction",
                          highest)
            : "";
    /* Sheets that are alike give the same words, and so one note. */
    if (!self->request->from_fit)
        reader_note(self->in, "%s: %s%s", file->file->shown, review_describe(layout), resampled);
}

static ics_code read_sheet(tape_gatherer *self, const table_file *file, table_layout *layout)
{
    data_set values, n;
    ICS_TRY(layout_find(layout));
    left_out_rows left_out = {0};
    ICS_TRY(body_read(layout, &values, &n, &left_out));
    ICS_TRY(table_check_units(layout, self->request->n_alone ? &n : &values));
    if (self->parts.count && values.per_width != self->out->values.per_width)
        return LAYOUT_FAIL(layout, "this and %s must both give Ic, or both Jc", self->parts.items->name);
    self->out->values.per_width = values.per_width;
    self->out->from_plane |= layout->origin == ICS_ANGLE_FROM_PLANE;
    const role measured = layout->value == ROLE_RATIO ? self->request->reference_role : layout->value;
    self->out->in_amperes |= measured == ROLE_IC;
    self->out->from_workbook |= layout->sheet->title != NULL;
    self->has_ratios |= layout->value == ROLE_RATIO;
    self->firm_temperature |= series_has(layout->series, ROLE_TEMPERATURE) && !layout->titled_temperature;
    const table_part part = {pool_format(self->in->pool, "%s", layout->sheet->name), file->file, self->lines,
                             layout->header->line};
    *POOL_APPEND(self->in->pool, self->parts.items, self->parts.count) = part;
    note_layout(self, file, layout, self->request->n_alone ? &n : &values);
    if (left_out.count)
        reader_note(self->in, "%s:%d: this row starts with a comment mark, so it is left out (%d in all)",
                    layout->sheet->name, left_out.first_line, left_out.count);
    ICS_TRY(add_points(self, &part, &values, &self->out->values));
    return add_points(self, &part, &n, &self->out->n);
}

/* A workbook's sheets with no table, as those of notes, are passed over. */
static ics_code read_sheets(tape_gatherer *self, const table_file *file, pool *memory)
{
    sheet *sheets;
    int count, skipped = 0;
    ICS_TRY(sheets_open(memory, file->file, file->sheet, &sheets, &count, self->in->error));
    const char *titles[2] = {"", ""};
    for (int i = 0; i < count; i++) {
        pool scratch = {0};
        table_layout layout = {.memory = &scratch,
                               .sheet = &sheets[i],
                               .request = self->request,
                               .choices = file->columns,
                               .error = self->in->error};
        const ics_code code = read_sheet(self, file, &layout);
        pool_free(&scratch);
        skipped += layout.headless;
        if (code && (!layout.headless || skipped == count))
            return code;
        const char **list = &titles[layout.headless];
        if (count > 1 && strlen(*list) < 300)
            *list = pool_format(memory, "%s%s`%s`", *list, **list ? ", " : "", sheets[i].title);
    }
    *self->in->error->message = '\0';
    if (count > 1)
        reader_note(self->in, "%s: %d of its %d sheets %s read (%s)%s%s", file->file->shown, count - skipped,
                    count, count - skipped > 1 ? "are" : "is", titles[0],
                    skipped ? ", and no table was found on " : "", titles[1]);
    return ICS_OK;
}

static void restore_lines(const part_list *parts, data_set *data)
{
    for (size_t i = 0; i < data->count; i++)
        data->points[i].line -= part_of_line(parts, data->points[i].line)->lines_before;
}

/* Parts with no temperature are at the one that the others' titles agree on. */
static void share_temperature(tape_gatherer *self, data_set *data)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t i = 0; i < data->count; i++) {
        low = fmin(low, data->points[i].temperature);
        high = fmax(high, data->points[i].temperature);
    }
    for (size_t i = 0; i < data->count && low == high && !self->firm_temperature; i++)
        if (isnan(data->points[i].temperature)) {
            data->points[i].temperature = low;
            reader_note(self->in, "%s: what has no temperature is taken to be at %g K too", self->parts.name,
                        low);
        }
}

ics_code table_read_points(reader *in, const table_request *request, measurements *read)
{
    const char *name = request->files->file->shown;
    tape_gatherer self = {.in = in, .request = request, .out = read};
    self.parts.name = request->file_count > 1
                          ? pool_format(in->pool, "%s and %d more", name, request->file_count - 1)
                          : name;
    *read = (measurements){0};
    for (int i = 0; i < request->file_count; i++) {
        pool memory = {0};
        const ics_code code = read_sheets(&self, &request->files[i], &memory);
        pool_free(&memory);
        ICS_TRY(code);
    }
    if (request->reference > 0 && !self.has_ratios)
        return ics_bad_input(in->error,
                             "%s: `reference` is given, but no column of ratios is read: remove it",
                             self.parts.name);
    read->nominal_temperature = !self.firm_temperature;
    for (size_t i = 0; i < read->values.count; i++)
        read->has_angles |= !isnan(read->values.points[i].angle);
    share_temperature(&self, &read->values);
    share_temperature(&self, &read->n);
    ICS_TRY(table_check_coordinates(in, &self.parts, &read->values));
    ICS_TRY(table_check_coordinates(in, &self.parts, &read->n));
    must(points_settle(&read->values, &in->pool->arena) && points_settle(&read->n, &in->pool->arena) ? read
                                                                                                     : NULL);
    table_drop_zeros(in, &self.parts, &read->values);
    ICS_TRY(
        table_check_points(in, &self.parts, request->n_alone ? &read->n : &read->values, request->n_alone));
    restore_lines(&self.parts, &read->values);
    restore_lines(&self.parts, &read->n);
    return ICS_OK;
}
