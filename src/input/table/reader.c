#include "input/table/reader.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/table/checks.h"
#include "input/text/text.h"

#include <math.h>

typedef struct {
    reader *in;
    const char *name;
    table_layout layout;
    double sample_width;
    csv_row *row;
    int evidence[CSV_MOST_CELLS], file_evidence;
    double across[CSV_MOST_CELLS]; /* a matrix's headings */

    measurements *out;
} table_reader;

#define FAIL_AT(self, line, format, ...) \
    ics_bad_input((self)->in->error, "%s:%d: " format, (self)->name, line, __VA_ARGS__)

static bool is_matrix(const table_reader *self)
{
    return self->layout.across != ROLE_COUNT;
}

static bool is_used(const table_reader *self, role each)
{
    return self->layout.sources[each].heading.role == each &&
           (each <= ROLE_TEMPERATURE || each == ROLE_N || each == self->layout.value);
}

static void gather_evidence(table_reader *self)
{
    bool used[CSV_MOST_CELLS] = {false};
    for (role each = 0; each < ROLE_COUNT; each++)
        if (is_used(self, each) && self->layout.sources[each].column >= 0)
            used[self->layout.sources[each].column] = true;
    csv_cursor cursor = self->layout.data;
    while (csv_next(&cursor, self->row))
        for (int column = 0; column < self->row->count && !self->row->comment; column++)
            if (used[column] || is_matrix(self))
                self->file_evidence |= self->evidence[column] |=
                    csv_decimal_evidence(self->row->cells[column]);
    if (!self->file_evidence && cursor.delimiter == ';')
        self->file_evidence = MARK_COMMA;
}

/* NaN for a missing value. */
static ics_code read_cell(const table_reader *self, const char *cell, int line, int column, role as,
                          double *value)
{
    *value = NAN;
    if (csv_is_missing(cell))
        return ICS_OK;
    char plain[CSV_NUMBER_SIZE];
    const csv_reading reading = csv_plain_number(cell, self->evidence[column], self->file_evidence, plain);
    if (reading == CSV_AMBIGUOUS)
        return FAIL_AT(
            self, line,
            "`%s` could have a decimal mark or a thousands mark: save the numbers with no grouping", cell);
    heading of = self->layout.sources[as].heading;
    const char *own_unit = reading == CSV_NUMBER ? text_trim(plain + number_length(plain)) : "";
    if (*own_unit)
        heading_set_unit(&of, own_unit);
    if (reading != CSV_NUMBER || of.unit_state == UNIT_WRONG ||
        !isfinite(*value = unit_apply(of.unit, plain)))
        return FAIL_AT(self, line,
                       "`%.60s` in column %d is not a number for the %s: mend it, or start the line with # "
                       "to leave it out",
                       cell, column + 1, role_keys[as]);
    return ICS_OK;
}

static ics_code add_point(table_reader *self, role as, const double *at, double value)
{
    const int line = self->row->line;
    if (isnan(value))
        return ICS_OK;
    for (role each = ROLE_FIELD; each <= ROLE_TEMPERATURE; each++)
        if (is_used(self, each) && isnan(at[each]) && !(each == ROLE_ANGLE && at[ROLE_FIELD] == 0))
            return FAIL_AT(self, line, "the row has a value but no %s: fill it in on every row",
                           role_keys[each]);
    if (fabs(at[ROLE_FIELD]) > 200 || fabs(at[ROLE_ANGLE]) > 3600 || at[ROLE_TEMPERATURE] < 0 ||
        at[ROLE_TEMPERATURE] > 400 || value > 1e20)
        return FAIL_AT(
            self, line, "%s",
            "the field, angle, temperature or current is beyond any measurement: check the header's units");
    if (as == ROLE_N && value < 1) /* a failed fit of the E-I curve */
        return ICS_OK;
    value = value < 1e-20 ? 0 : value;
    data_set *set = as == ROLE_N ? &self->out->n : &self->out->values;
    if (set->count == ICS_MAX_TABLE_POINTS)
        return FAIL_AT(self, line, "more than the limit of %d points", ICS_MAX_TABLE_POINTS);
    /* A negative field is the opposite direction, unless it is a reading of zero. */
    const double angle = !is_used(self, ROLE_ANGLE) ? NAN
                         : isnan(at[ROLE_ANGLE])    ? 0
                                                    : at[ROLE_ANGLE] + (at[ROLE_FIELD] < -1e-3 ? 180 : 0);
    *POOL_APPEND(self->in->pool, set->points, set->count) =
        (data_point){at[ROLE_TEMPERATURE], fabs(at[ROLE_FIELD]), angle,
                     log(as == ROLE_IC ? value / self->sample_width : value), line};
    return ICS_OK;
}

static ics_code read_row(table_reader *self)
{
    const table_layout *layout = &self->layout;
    const csv_row *row = self->row;
    const int expected = layout->header->count;
    if (row->overlong)
        return FAIL_AT(self, row->line, "the row is past the limit of %d cells or %d bytes", CSV_MOST_CELLS,
                       CSV_ROW_BYTES);
    /* Blanks do not show which cell is empty. */
    if (expected && (row->count > expected || (row->count < expected && layout->data.delimiter == ' ')))
        return FAIL_AT(self, row->line, "the row has %d cells and the header %d%s", row->count, expected,
                       layout->data.delimiter == ','
                           ? ": with decimal commas, separate the cells by semicolons or tabs"
                           : "");
    double values[ROLE_COUNT];
    for (role each = 0; each < ROLE_COUNT; each++) {
        const int column = is_used(self, each) ? layout->sources[each].column : -1;
        ICS_TRY(read_cell(self, csv_cell(row, column), row->line, column, each, &values[each]));
    }
    for (int column = 1; is_matrix(self) && column < row->count; column++) {
        double value;
        values[layout->across] = self->across[column];
        ICS_TRY(read_cell(self, row->cells[column], row->line, column, layout->value, &value));
        ICS_TRY(add_point(self, layout->value, values, value));
    }
    if (layout->value != ROLE_N)
        ICS_TRY(add_point(self, layout->value, values, values[layout->value]));
    return add_point(self, ROLE_N, values, values[ROLE_N]);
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

static ics_code read_rows(table_reader *self)
{
    const csv_row *header = self->layout.header;
    for (int column = 1; is_matrix(self) && column < header->count; column++)
        ICS_TRY(read_cell(self, matrix_heading_number(header->cells[column]), header->line, column,
                          self->layout.across, &self->across[column]));
    /* Text may follow the data. Amid it, it may start another sample's, which must not be mixed in. */
    int prose_line = 0;
    for (csv_cursor cursor = self->layout.data; csv_next(&cursor, self->row);) {
        if (self->row->comment || repeats_header(self->row, header))
            continue;
        if (is_prose(self->row))
            prose_line = prose_line ? prose_line : self->row->line;
        else if (prose_line)
            return FAIL_AT(self, prose_line, "%s",
                           "text amid the rows of numbers: start the line with # if it is only a remark");
        else
            ICS_TRY(read_row(self));
    }
    return ICS_OK;
}

static ics_code check_headings(table_reader *self)
{
    const table_layout *layout = &self->layout;
    const int line = layout->header->line;
    for (role each = 0; each < ROLE_COUNT; each++) {
        const table_source *source = &layout->sources[each];
        const dimension expected = role_dimension(each);
        if (is_used(self, each) && source->heading.unit_state == UNIT_WRONG)
            return FAIL_AT(self, line,
                           "the unit of `%s` is not that of %s: mend it, or give \"columns\": {\"%s\": "
                           "{\"unit\": \"%s\"}}",
                           csv_cell(layout->header, source->column), dimension_name(expected),
                           role_keys[each], dimension_unit(expected));
        if (is_used(self, each) && source->heading.unit_state == UNIT_ABSENT && each != ROLE_N &&
            strcmp(csv_cell(layout->header, source->column), "deg") != 0)
            reader_note(self->in, "%s: the %s has no unit, and is taken to be in %s", self->name,
                        role_keys[each], dimension_unit(expected));
    }
    if (layout->value == ROLE_IC && isnan(self->sample_width))
        return FAIL_AT(self, line, "%s",
                       "the file gives Ic in A, so the sample's width is needed: give `sample_width` (to "
                       "`fit`, --sample-width)");
    return ICS_OK;
}

ics_code table_read_points(reader *in, const input_file *file, const table_request *request,
                           double sample_width, measurements *read)
{
    char *text;
    table_reader *self = POOL_NEW(in->pool, table_reader, 1);
    *self = (table_reader){in, file->shown, .sample_width = sample_width,
                           .row = POOL_NEW(in->pool, csv_row, 1), .out = read};
    *read = (measurements){0};
    ICS_TRY(text_decode(in->pool, file, &text, in->error));
    ICS_TRY(table_find_layout(in->pool, file->shown, text, request, &self->layout, in->error));
    ICS_TRY(check_headings(self));
    gather_evidence(self);
    ICS_TRY(read_rows(self));
    read->values.per_width = self->layout.value != ROLE_JC;
    must(points_settle(&read->values, &in->pool->arena) && points_settle(&read->n, &in->pool->arena) ? read
                                                                                                     : NULL);
    table_drop_zeros(in, file->shown, &read->values);
    return table_check_points(in, file->shown, &self->layout, request->n_alone ? &read->n : &read->values);
}
