#include "input/magnetic/reader.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/magnetic/columns.h"
#include "input/text/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    reader *in;
    const input_file *file;
    const parameter *row;
    bh_columns columns;
    int b_marks, h_marks; /* the evidence for each column's decimal mark */
    ics_bh_point *points;
    int *lines; /* of the points */
    int count;
} curve;

#define REFUSE(self, line, format, ...) \
    ics_bad_input((self)->in->error, "%s:%d: " format, (self)->file->shown, line, __VA_ARGS__)

bool bh_is_curve(const parameter *row)
{
    return row->kind == PARAM_LIST && !strcmp(row->key, "bh");
}

static ics_code read_cell(const curve *self, const csv_row *row, const bh_column *column, int marks,
                          double *value)
{
    const char *cell = csv_cell(row, column->index);
    char plain[CSV_NUMBER_SIZE];
    if (csv_is_missing(cell))
        return REFUSE(self, row->line, "column %d has no value", column->index + 1);
    const csv_reading reading = csv_plain_number(cell, marks, self->b_marks | self->h_marks, plain);
    if (reading == CSV_AMBIGUOUS)
        return REFUSE(self, row->line,
                      "the mark in `%.40s` could be a decimal one or group thousands: write the numbers with "
                      "decimal points, and no grouping",
                      cell);
    if (reading != CSV_NUMBER || plain[number_length(plain)])
        return REFUSE(self, row->line, "`%.40s` is not a plain number", cell);
    *value = unit_apply(column->scale, plain);
    return ICS_OK;
}

static ics_code read_point(curve *self, const csv_row *row)
{
    const bh_columns *columns = &self->columns;
    /* Between blanks, a missing cell shifts the others. */
    if (row->overlong || bh_count_numbers(row, columns->width) ||
        (columns->data.delimiter == ' ' && row->count < columns->width))
        return REFUSE(self, row->line, "%d columns are expected, and this row has %d", columns->width,
                      row->count);
    ics_bh_point point = {0, 0};
    ICS_TRY(read_cell(self, row, &columns->b, self->b_marks, &point.b));
    ICS_TRY(read_cell(self, row, &columns->h, self->h_marks, &point.h));
    if (point.b < 0 || point.h < 0)
        return REFUSE(self, row->line, "%s", "a value is negative: give the curve from zero up, not a loop");
    if (columns->b.heading.quantity != BH_B)
        point.b += ICS_MU0 * point.h;
    if (self->count && point.b == self->points[self->count - 1].b &&
        point.h == self->points[self->count - 1].h)
        return ICS_OK;
    if (self->count >= self->row->high)
        return REFUSE(self, row->line, "more points than the limit of %.0f", self->row->high);
    self->lines = pool_extend(self->in->pool, self->lines, (size_t)self->count, sizeof *self->lines);
    self->lines[self->count] = row->line;
    *POOL_APPEND(self->in->pool, self->points, self->count) = point;
    return ICS_OK;
}

static ics_code read_points(curve *self)
{
    csv_row *row = POOL_NEW(self->in->pool, csv_row, 1);
    for (csv_cursor cursor = self->columns.data; csv_next(&cursor, row);)
        if (!row->comment && bh_count_numbers(row, 0)) {
            self->b_marks |= csv_decimal_evidence(csv_cell(row, self->columns.b.index));
            self->h_marks |= csv_decimal_evidence(csv_cell(row, self->columns.h.index));
        }
    int text_line = 0; /* text may follow the numbers, but amid them it could change their meaning */
    for (csv_cursor cursor = self->columns.data; csv_next(&cursor, row);) {
        const char *b = csv_cell(row, self->columns.b.index), *h = csv_cell(row, self->columns.h.index);
        if (bh_is_comment(row) || (csv_is_missing(b) && csv_is_missing(h) && bh_count_numbers(row, 0) < 2))
            continue;
        if (!number_length(b) && !number_length(h) && bh_count_numbers(row, 0) < 2)
            text_line = text_line ? text_line : row->line;
        else if (text_line)
            return REFUSE(self, text_line, "%s", "there is text amid the numbers: keep one curve in a file");
        else
            ICS_TRY(read_point(self, row));
    }
    if (self->count < self->row->low)
        return REFUSE(self, self->columns.data.line + 1, "the curve needs at least %.0f points",
                      self->row->low);
    return ICS_OK;
}

static void reverse(curve *self)
{
    for (int i = 0, k = self->count - 1; i < k; i++, k--) {
        const ics_bh_point point = self->points[i];
        const int line = self->lines[i];
        self->points[i] = self->points[k], self->lines[i] = self->lines[k];
        self->points[k] = point, self->lines[k] = line;
    }
}

static ics_code check_rising(const curve *self)
{
    const ics_bh_point *p = self->points;
    if ((p->b == 0) != (p->h == 0))
        return REFUSE(
            self, self->lines[0], "%s",
            "only one of B and H is zero: the curve must pass through the origin, without hysteresis");
    for (int i = 1; i < self->count; i++)
        if (p[i].b <= p[i - 1].b || p[i].h <= p[i - 1].h)
            return REFUSE(self, self->lines[i],
                          "B and H must both rise from point to point, and from line %d "
                          "to this one they do not",
                          self->lines[i - 1]);
    return ICS_OK;
}

/* dB/dH between the last two points, over mu0. */
static double last_slope(const curve *self)
{
    const ics_bh_point *last = &self->points[self->count - 1];
    return (last->b - last[-1].b) / (ICS_MU0 * (last->h - last[-1].h));
}

/* No material's slope is below mu0, so H in Oe, A/cm or kA/m would show as a slope of 79 or more. B in kG, G
 * or mT would show as a polarisation past iron-cobalt's, and swapped columns as a curve that bends upward. */
static bool can_only_be_si(const curve *self)
{
    const ics_bh_point last = self->points[self->count - 1];
    const double slope = last_slope(self), polarisation = last.b - ICS_MU0 * last.h;
    return slope > 0.9 && slope < 70 && slope < 0.9 * last.b / (ICS_MU0 * last.h) && polarisation > 0.1 &&
           polarisation < 2.5;
}

/* Settles from the values what the headings leave open. */
static ics_code infer_columns(curve *self)
{
    bh_columns *columns = &self->columns;
    const ics_bh_point last = self->points[self->count - 1];
    if (!columns->headed && last.b > last.h) {
        columns->b.index = 1, columns->h.index = 0;
        for (ics_bh_point *p = self->points; p < self->points + self->count; p++)
            *p = (ics_bh_point){.b = p->h, .h = p->b};
    }
    /* J and M have no least slope to tell their units by. */
    if ((*columns->b.heading.unit && *columns->h.heading.unit) ||
        (columns->b.heading.quantity == BH_B && can_only_be_si(self)))
        return ICS_OK;
    return REFUSE(self, self->lines[0],
                  "%s, and the values leave doubt: head each column with its quantity and its unit in "
                  "brackets (B in T, mT, G or kG; H in A/m, kA/m or Oe)",
                  columns->headed ? "a column has no unit" : "there are no headings that are understood");
}

static ics_code check_values(const curve *self)
{
    const ics_bh_point last = self->points[self->count - 1];
    const parameter *ranges = self->row->section->rows;
    const bool in_range =
        parameter_accepts(&ranges[0], last.b, NULL) && parameter_accepts(&ranges[1], last.h, NULL);
    if (!in_range || last.b < 0.9 * ICS_MU0 * last.h)
        return REFUSE(self, self->lines[self->count - 1],
                      "B = %g T at H = %g A/m is %s: check the headings' "
                      "order and units",
                      last.b, last.h, in_range ? "less than in empty space" : "out of range");
    if (last_slope(self) < 0.5)
        reader_note(self->in,
                    "%s: at its end B rises more slowly than in empty space; if the column is the "
                    "polarisation, head it J",
                    self->file->shown);
    return ICS_OK;
}

static const char *describe(pool *memory, const bh_column *column)
{
    static const char *const names[] = {[BH_H] = "H",
                                        [BH_B] = "B",
                                        [BH_POLARISATION] = "the polarisation J",
                                        [BH_MAGNETISATION] = "the magnetisation M"};
    const bh_heading *heading = &column->heading;
    const bool is_h = heading->quantity == BH_H, times_mu0 = is_h &&
                                                             column->scale.dimension == DIM_FLUX_DENSITY &&
                                                             !strstr(heading->unit, "Oe");
    return pool_format(memory, "column %d as %s in %s", column->index + 1,
                       times_mu0 ? "mu0H" : names[heading->quantity],
                       *heading->unit ? heading->unit
                       : is_h         ? "A/m (by its values)"
                                      : "T (by its values)");
}

static ics_code read_curve(curve *self)
{
    pool *memory = self->in->pool;
    char *text;
    ICS_TRY(text_decode(memory, self->file, &text, self->in->error));
    ICS_TRY(bh_find_columns(self->in, self->file, text, &self->columns));
    ICS_TRY(read_points(self));
    if (self->points[0].h > self->points[self->count - 1].h)
        reverse(self);
    ICS_TRY(check_rising(self));
    ICS_TRY(infer_columns(self));
    ICS_TRY(check_values(self));
    const ics_bh_point last = self->points[self->count - 1];
    reader_note(self->in, "%s: took %s and %s: %d points, up to B = %.4g T at H = %.4g A/m",
                self->file->shown, describe(memory, &self->columns.b), describe(memory, &self->columns.h),
                self->count, last.b, last.h);
    return ICS_OK;
}

ics_code bh_read(reader *in, const cJSON *node, const char *path, const parameter *row,
                 const ics_bh_point **points, int *count)
{
    const input_file *file;
    ICS_TRY(json_open_file(in, node, path, ICS_MAX_DATA_BYTES, &file));
    const char *key = pool_format(in->pool, "bh %s", file->name);
    curve *read = *reader_cached(in, key);
    if (!read) {
        read = POOL_NEW(in->pool, curve, 1);
        *read = (curve){.in = in, .file = file, .row = row};
        ICS_TRY(read_curve(read));
        *reader_cached(in, key) = read;
    }
    *points = read->points;
    *count = read->count;
    return ICS_OK;
}
