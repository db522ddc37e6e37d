#include "input/table/body.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/table/layout/prose.h"
#include "input/table/layout/series.h"
#include "input/table/resample.h"
#include "input/text/text.h"

#include <math.h>

typedef struct {
    const table_layout *layout;
    csv_row *row;
    int file_evidence;
    reading_list values, n;
    left_out_rows *left_out;
} body_reader;

#define FAIL_AT(self, line, format, ...) \
    ics_bad_input((self)->layout->error, "%s:%d: " format, (self)->layout->sheet->name, line, __VA_ARGS__)

static int gather_evidence(const table_layout *layout)
{
    int evidence = 0;
    for (const table_series *series = layout->series; series < layout->series + layout->series_count;
         series++) {
        evidence |= series->value->summary.evidence;
        for (role each = 0; each < COORDINATES; each++)
            evidence |= series->along[each] ? series->along[each]->summary.evidence : 0;
    }
    return !evidence && layout->data.text.delimiter == ';' ? MARK_COMMA : evidence;
}

/* NaN for a missing value. */
static ics_code read_cell(const body_reader *self, const table_column *column, double *value)
{
    const char *cell = csv_cell(self->row, column->index);
    *value = NAN;
    if (csv_is_missing(cell))
        return ICS_OK;
    char plain[CSV_NUMBER_SIZE];
    const csv_reading reading = csv_plain_number(cell, column->summary.evidence, self->file_evidence, plain);
    if (reading == CSV_AMBIGUOUS)
        return FAIL_AT(
            self, self->row->line,
            "`%s` could have a decimal mark or a thousands mark: save the numbers with no grouping", cell);
    heading of = column->heading;
    const char *own_unit = reading == CSV_NUMBER ? text_trim(plain + number_length(plain)) : "";
    if (*own_unit)
        heading_set_cell_unit(&of, own_unit);
    if (reading != CSV_NUMBER || of.unit_state == UNIT_WRONG || !isfinite(*value = heading_value(&of, plain)))
        return FAIL_AT(self, self->row->line,
                       "`%.60s` in column %d is not a number for the %s: mend it, or start the line with # "
                       "to leave it out",
                       cell, column->index + 1, role_keys[of.role]);
    return ICS_OK;
}

static double from_normal(const table_layout *layout, double angle)
{
    return layout->origin == ICS_ANGLE_FROM_PLANE ? 90 - angle : angle;
}

/* Angles come out from the normal. */
static ics_code read_coordinates(const body_reader *self, const table_series *series, double *at)
{
    for (role each = 0; each < COORDINATES; each++) {
        const table_phrase *block =
            each < CONDITIONS ? prose_block_at(self->layout, each, self->row->line) : NULL;
        double fixed = block ? block->value : series->fixed[each];
        if (each == ROLE_ANGLE && !(block ? block->named_direction : series->named_direction))
            fixed = from_normal(self->layout, fixed);
        at[each] = fixed;
        if (!series->along[each])
            continue;
        ICS_TRY(read_cell(self, series->along[each], &at[each]));
        at[each] = each == ROLE_ANGLE ? from_normal(self->layout, at[each]) : at[each];
        if (fabs(at[each] - fixed) > (each == ROLE_FIELD ? 2e-3 + 0.02 * fabs(fixed) : 1))
            return FAIL_AT(
                self, self->row->line,
                "the %s in column %d is not the one that a heading states for `%.80s`: mend the heading, "
                "or name another column in `columns`",
                role_keys[each], series->along[each]->index + 1, series->value->text);
    }
    return ICS_OK;
}

static ics_code check_point(const body_reader *self, const table_series *series, const double *at,
                            double value)
{
    const int line = self->row->line;
    for (role each = 0; each < COORDINATES; each++)
        if (series->along[each] && isnan(at[each]) && !(each == ROLE_ANGLE && at[ROLE_FIELD] == 0))
            return FAIL_AT(self, line, "the row has a value but no %s: fill it in on every row",
                           role_keys[each]);
    if (fabs(at[ROLE_FIELD]) > 200 || fabs(at[ROLE_BPAR]) > 200 || fabs(at[ROLE_BPERP]) > 200 ||
        fabs(at[ROLE_ANGLE]) > 3600 || at[ROLE_TEMPERATURE] < 0 || at[ROLE_TEMPERATURE] > 400 || value > 1e20)
        return FAIL_AT(
            self, line, "%s",
            "the field, angle, temperature or current is beyond any measurement: check the header's units");
    return ICS_OK;
}

static ics_code read_point(body_reader *self, const table_series *series)
{
    const table_request *request = self->layout->request;
    role as = series->value->heading.role;
    measurement point = {.series = (int)(series - self->layout->series), .line = self->row->line};
    double value;
    ICS_TRY(read_coordinates(self, series, point.at));
    ICS_TRY(read_cell(self, series->value, &value));
    if (isnan(value))
        return ICS_OK;
    if (as == ROLE_RATIO) {
        value *= request->reference;
        as = request->reference_role;
    }
    ICS_TRY(check_point(self, series, point.at, value));
    if (as == ROLE_N && value < 1) /* a failed fit of the E-I curve */
        return ICS_OK;
    reading_list *list = as == ROLE_N ? &self->n : &self->values;
    if (list->count == ICS_MAX_TABLE_POINTS)
        return FAIL_AT(self, point.line, "more than the limit of %d points", ICS_MAX_TABLE_POINTS);
    if (series->along[ROLE_ANGLE] && isnan(point.at[ROLE_ANGLE]))
        point.at[ROLE_ANGLE] = 0;
    value = value < 1e-20 ? 0 : value;
    point.log_value = log(as == ROLE_IC ? value / request->options->sample_width : value);
    *POOL_APPEND(self->layout->memory, list->items, list->count) = point;
    return ICS_OK;
}

static ics_code read_row(body_reader *self)
{
    const table_layout *layout = self->layout;
    const csv_row *row = self->row;
    const int expected = layout->header->count;
    const char delimiter = layout->data.text.delimiter;
    if (row->overlong)
        return FAIL_AT(self, row->line, "the row is past the limit of %d cells or %d bytes", CSV_MOST_CELLS,
                       CSV_ROW_BYTES);
    /* Blanks do not show which cell is empty. In a workbook a cell cannot slip, so more of them do no harm.
     */
    if (expected && ((row->count > expected && (!layout->sheet->title || layout->leading)) ||
                     (row->count < expected && delimiter == ' ')))
        return FAIL_AT(self, row->line, "the row has %d cells and the header %d%s", row->count, expected,
                       delimiter == ',' ? ": with decimal commas, separate the cells by semicolons or tabs"
                                        : "");
    for (int i = 0; i < layout->series_count; i++)
        if (!i || layout->series[i].value->index < row->count)
            ICS_TRY(read_point(self, &layout->series[i]));
    return ICS_OK;
}

static bool repeats_header(const csv_row *row, const csv_row *header)
{
    for (int i = 0; i < row->count; i++)
        if (strcmp(row->cells[i], csv_cell(header, i)) != 0)
            return false;
    return true;
}

static bool is_prose(const csv_row *row)
{
    char plain[CSV_NUMBER_SIZE];
    for (int i = 0; i < row->count; i++)
        if (csv_plain_number(row->cells[i], MARK_POINT, 0, plain) == CSV_NUMBER)
            return false;
    return true;
}

/* A row of marks such as "--" alone is a measurement that was not made. */
static bool is_blank(const csv_row *row)
{
    for (int i = 0; i < row->count; i++)
        if (!csv_is_missing(row->cells[i]))
            return false;
    return row->count > 1;
}

static bool starts_like_a_total(const csv_row *row)
{
    static const char *const labels[] = {"total", "totals", "grand total", "sum", "average", "mean"};
    for (int i = 0; i < ICS_COUNT(labels); i++)
        if (!strcasecmp(row->cells[0], labels[i]))
            return true;
    return false;
}

/* It may be a reading that was struck out, or one whose label is such as "#2". */
static void count_if_reading(const body_reader *self)
{
    const csv_row *row = self->row;
    char plain[CSV_NUMBER_SIZE];
    if (row->count > 1 && row->count == self->layout->header->count &&
        csv_plain_number(row->cells[row->count - 1], MARK_POINT, 0, plain) == CSV_NUMBER &&
        !self->left_out->count++)
        self->left_out->first_line = row->line;
}

static ics_code read_rows(body_reader *self)
{
    /* Text may follow the data. Amid it, it may start another sample's, which must not be mixed in. */
    int prose_line = 0, totals = 0, total_line = 0;
    for (row_cursor cursor = self->layout->data; sheet_next_row(&cursor, self->row);) {
        if (self->row->comment)
            count_if_reading(self);
        if (self->row->comment || repeats_header(self->row, self->layout->header) || is_blank(self->row))
            continue;
        if (is_prose(self->row))
            prose_line = prose_line ? prose_line : self->row->line;
        else if (prose_line)
            return FAIL_AT(self, prose_line, "%s",
                           "text amid the rows of numbers: start the line with # if it is only a remark");
        else
            ICS_TRY(read_row(self));
        if (!prose_line && starts_like_a_total(self->row)) {
            totals++;
            total_line = self->row->line;
        }
    }
    /* On many rows it is only a label. */
    return totals == 1
               ? FAIL_AT(self, total_line, "%s",
                         "a total or a mean is not a measurement: start the line with # to leave it out")
               : ICS_OK;
}

static ics_code make_points(const table_layout *layout, reading_list *list, data_set *set)
{
    ICS_TRY(resample_readings(layout, list));
    set->points = POOL_NEW(layout->memory, data_point, list->count + 1);
    for (const measurement *point = list->items; set->count < list->count; point++) {
        /* A negative field is the opposite direction, unless it is a reading of zero. */
        const double field =
            point->at[ROLE_FIELD] < 0 && point->at[ROLE_FIELD] >= -ZERO_FIELD ? 0 : point->at[ROLE_FIELD];
        const double angle =
            point->at[ROLE_ANGLE] + layout->request->options->angle_offset + (field < 0 ? 180 : 0);
        set->points[set->count++] = (data_point){.temperature = point->at[ROLE_TEMPERATURE],
                                                 .field = fabs(field),
                                                 .angle = angle,
                                                 .log_value = point->log_value,
                                                 .line = point->line};
    }
    return ICS_OK;
}

ics_code body_read(const table_layout *layout, data_set *values, data_set *n, left_out_rows *left_out)
{
    body_reader self = {.layout = layout,
                        .left_out = left_out,
                        .row = POOL_NEW(layout->memory, csv_row, 1),
                        .file_evidence = gather_evidence(layout)};
    *values = (data_set){.per_width = (layout->value == ROLE_RATIO ? layout->request->reference_role
                                                                   : layout->value) != ROLE_JC};
    *n = (data_set){0};
    ICS_TRY(read_rows(&self));
    ICS_TRY(make_points(layout, &self.values, values));
    return make_points(layout, &self.n, n);
}
