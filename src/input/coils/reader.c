#include "input/coils/reader.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/coils/columns.h"
#include "model/space/frame.h"

enum { TABLE_COLUMNS = 6 }; /* of a coil: the sine and cosine of x, y and z */

typedef struct {
    coil_rows rows;
    coil_columns columns;
    int width; /* of the first row of numbers */
    ics_loop *coils;
    int count, idle; /* the second have no current, and are left out */
    uint64_t fingerprint;

    /* The coil that is being read. */
    ics_point *points;
    int point_count, first_line, last_line;
    double current, longest_step;
    const char *name;
    bool spaced; /* its last two points had lines between them */
} coil_file;

#define REFUSE(self, ...) COIL_FAULT(&(self)->rows, (self)->rows.row->line, __VA_ARGS__)

static double distance(ics_point a, ics_point b)
{
    return ics_length(ics_add(a, -1, b));
}

/* Steps to the next row of numbers. Text may follow them, but amid them it could change their meaning. */
static ics_code next_row(coil_file *self, bool *found)
{
    const csv_row *row = self->rows.row;
    int text_line = 0;
    while ((*found = csv_next(&self->rows.cursor, self->rows.row))) {
        const char *first = csv_cell(row, self->columns.index[COIL_X]);
        if (row->comment || (self->columns.headings && coil_heading_role(first) == COIL_X))
            continue;
        if (number_length(first) || coil_rows_numbers(&self->rows) > 1)
            break;
        text_line = text_line ? text_line : row->line;
    }
    if (*found && text_line)
        return COIL_FAULT(&self->rows, text_line, "%s",
                          "there is text amid the numbers: start a comment with #");
    return ICS_OK;
}

static ics_code check_width(const coil_file *self, bool may_be_wider)
{
    const csv_row *row = self->rows.row;
    if (row->overlong)
        return REFUSE(self, "the row is past the limit of %d cells or 64 KiB", CSV_MOST_CELLS);
    if (row->count < self->width || (row->count > self->width && !may_be_wider))
        return REFUSE(self, "%d columns are expected, and this row has %d", self->width, row->count);
    return ICS_OK;
}

static bool is_fourier_table(const coil_file *self)
{
    bool is_table = !self->columns.headings && !self->columns.makegrid && self->width % TABLE_COLUMNS == 0;
    for (int i = 0; is_table && i < self->width; i += 2) { /* mode 0 has no sine */
        double sine = 1;
        is_table = !coil_rows_value(&self->rows, i, self->columns.scale[COIL_X], &sine) && sine == 0;
    }
    return is_table;
}

static ics_code read_fourier_table(coil_file *self)
{
    pool *memory = self->rows.in->pool;
    self->count = self->width / TABLE_COLUMNS;
    self->coils = POOL_NEW(memory, ics_loop, self->count);
    double *terms = POOL_NEW(memory, double, 3 * self->count * ICS_MAX_TERMS);
    int mode = 0;
    for (bool found = true; found; mode++) {
        ICS_TRY(check_width(self, false));
        if (2 * mode >= ICS_MAX_TERMS)
            return REFUSE(self, "more modes than the limit of %d", ICS_MAX_TERMS / 2);
        for (int i = 0; i < self->width; i++) {
            double *term = &terms[i / 2 * ICS_MAX_TERMS + (mode ? 2 * mode - 1 + i % 2 : 0)];
            ICS_TRY(coil_rows_value(&self->rows, i, self->columns.scale[COIL_X], term));
            self->fingerprint = ics_hash_double(self->fingerprint, *term);
        }
        ICS_TRY(next_row(self, &found));
    }
    if (mode < 2)
        return REFUSE(self, "%s", "a Fourier table has a row for each mode, and this has only mode 0");
    for (int k = 0; k < self->count; k++) {
        ics_fourier *curve = POOL_NEW(memory, ics_fourier, 1);
        ics_series *series[] = {&curve->x, &curve->y, &curve->z};
        for (int i = 0; i < 3; i++, terms += ICS_MAX_TERMS)
            *series[i] = (ics_series){.each = terms, .count = 2 * mode - 1};
        self->coils[k] = (ics_loop){.fourier = curve, .current = 1};
    }
    return ICS_OK;
}

static ics_code close_coil(coil_file *self)
{
    if (self->point_count < 3)
        return COIL_FAULT(&self->rows, self->first_line,
                          "the coil that starts here has %d point%s, and needs at least 3", self->point_count,
                          self->point_count == 1 ? "" : "s");
    if (self->count == ICS_MAX_COILS)
        return COIL_FAULT(&self->rows, self->first_line, "more coils than the limit of %d", ICS_MAX_COILS);
    if (self->current == 0)
        self->idle++;
    else
        *POOL_APPEND(self->rows.in->pool, self->coils, self->count) =
            (ics_loop){NULL, self->points, self->point_count, self->current};
    self->fingerprint = ics_hash_double(self->fingerprint, self->current);
    self->points = NULL;
    self->point_count = 0;
    return ICS_OK;
}

static ics_code add_point(coil_file *self, ics_point point, double current)
{
    const csv_row *row = self->rows.row;
    if (!self->point_count) {
        self->first_line = row->line;
        self->current = current;
        self->longest_step = 0;
        self->name = pool_format(self->rows.in->pool, "%s", csv_cell(row, self->columns.index[COIL_NAME]));
    } else {
        self->longest_step =
            ics_max(self->longest_step, distance(point, self->points[self->point_count - 1]));
    }
    if (fabs(current - self->current) > 1e-6 * fabs(current + self->current))
        return REFUSE(self, "the current is %g A, and the coil that starts on line %d has %g A%s", current,
                      self->first_line, self->current,
                      self->columns.makegrid ? ": a coil ends with a row of current 0, its group and its name"
                                             : "");
    if (self->point_count == ICS_MAX_CORNERS)
        return REFUSE(self, "the coil has more points than the limit of %d", ICS_MAX_CORNERS);
    self->spaced = row->line > self->last_line + 1;
    self->last_line = row->line;
    self->fingerprint =
        ics_hash_double(ics_hash_double(ics_hash_double(self->fingerprint, point.x), point.y), point.z);
    *POOL_APPEND(self->rows.in->pool, self->points, self->point_count) = point;
    return ICS_OK;
}

/* By its name; or else by lines left between coils, once this one has come round. */
static bool starts_a_coil(const coil_file *self, ics_point point)
{
    const csv_row *row = self->rows.row;
    if (!self->point_count || self->columns.index[COIL_NAME] >= 0)
        return self->point_count && strcmp(self->name, csv_cell(row, self->columns.index[COIL_NAME])) != 0;
    const ics_point first = self->points[0], last = self->points[self->point_count - 1];
    return row->line > self->last_line + 1 && !self->spaced && self->point_count >= 3 &&
           distance(last, first) < 1.5 * self->longest_step &&
           distance(point, first) + distance(point, last) > 1.05 * distance(last, first) &&
           (self->point_count >= 8 || distance(point, last) > 2 * self->longest_step);
}

static ics_code take_point(coil_file *self, ics_point point, double current)
{
    if (self->columns.makegrid) {
        const bool closes = self->rows.row->count > 4
                                ? current == 0
                                : current == 0 && self->point_count && self->current != 0;
        ICS_TRY(add_point(self, point, closes && self->point_count ? self->current : current));
        return closes ? close_coil(self) : ICS_OK;
    }
    if (starts_a_coil(self, point))
        ICS_TRY(close_coil(self));
    const bool closes =
        self->point_count >= 3 && distance(point, self->points[0]) <= 1e-4 * self->longest_step;
    return closes ? close_coil(self) : add_point(self, point, current);
}

static ics_code read_points(coil_file *self)
{
    const coil_columns *columns = &self->columns;
    for (bool found = true; found;) {
        double value[COIL_NAME] = {[COIL_CURRENT] = 1};
        /* Between blanks, a missing cell shifts the others. */
        if (!columns->headings || self->rows.cursor.delimiter == ' ' || self->rows.row->overlong)
            ICS_TRY(check_width(self, columns->makegrid));
        for (int role = 0; role < COIL_NAME; role++)
            if (columns->index[role] >= 0)
                ICS_TRY(
                    coil_rows_value(&self->rows, columns->index[role], columns->scale[role], &value[role]));
        ICS_TRY(
            take_point(self, (ics_point){value[COIL_X], value[COIL_Y], value[COIL_Z]}, value[COIL_CURRENT]));
        ICS_TRY(next_row(self, &found));
    }
    if (self->point_count && columns->makegrid)
        return COIL_FAULT(
            &self->rows, self->last_line,
            "the file stops within the coil that starts on line %d: a coil ends with a row of current 0",
            self->first_line);
    return self->point_count ? close_coil(self) : ICS_OK;
}

/* Returns the largest. */
static double share_currents(coil_file *self)
{
    double largest = 0;
    for (int k = 0; k < self->count; k++)
        largest = ics_max(largest, fabs(self->coils[k].current));
    for (int k = 0; k < self->count; k++)
        self->coils[k].current /= largest;
    return largest;
}

static ics_code read_file(coil_file *self, const unit *length)
{
    coil_columns *columns = &self->columns;
    ICS_TRY(coil_find_columns(&self->rows, length, columns));
    self->width = columns->makegrid ? 4 : self->rows.row->count;
    const bool table = is_fourier_table(self);
    if (columns->makegrid)
        columns->index[COIL_CURRENT] = 3;
    else if (!table && (columns->headings ? self->width > columns->headings : self->width != 3))
        return REFUSE(self,
                      "the row has %d columns: head them x, y and z, or start a MAKEGRID file with `periods "
                      "1`. In simsopt's table a coil has six, and the first row's sines are 0",
                      self->width);
    ICS_TRY(table ? read_fourier_table(self) : read_points(self));
    if (!self->count)
        return COIL_FAULT(&self->rows, self->first_line, "%s", "no coil has a current");
    reader *in = self->rows.in;
    const double largest = share_currents(self);
    reader_note(in, "%s: took %d coil%s from %s, in units of %g m%s%s", self->rows.file->shown, self->count,
                self->count > 1 ? "s" : "",
                table               ? "simsopt's Fourier table"
                : columns->makegrid ? "MAKEGRID"
                                    : "columns of x, y and z",
                unit_apply(columns->scale[COIL_X], "1"),
                columns->index[COIL_CURRENT] >= 0
                    ? pool_format(in->pool, "; its %g A stands for the terminal current", largest)
                    : "",
                self->idle ? pool_format(in->pool, "; left out %d with no current", self->idle) : "");
    return ICS_OK;
}

ics_code coils_finish(reader *in, const cJSON *node, ics_path *path)
{
    const cJSON *name = json_get(node, "file"), *unit_node = json_get(node, "unit");
    if (path->shape != ICS_GIVEN_CURVE || (!name && !unit_node))
        return ICS_OK;
    unit length = {DIM_LENGTH, 0, 1, 0};
    if (!name)
        return json_fail(in, unit_node, "case.geometry.path.unit",
                         "this goes with a `file`: elsewhere a number has its own, as in \"4 mm\"");
    if (unit_node && !(cJSON_IsString(unit_node) && unit_parse(unit_node->valuestring, &length) &&
                       length.dimension == DIM_LENGTH))
        return json_fail(in, unit_node, "case.geometry.path.unit",
                         "expected a unit of length, such as \"mm\"");
    const input_file *file;
    ICS_TRY(json_open_file(in, name, "case.geometry.path.file", ICS_MAX_DATA_BYTES, &file));
    void **cached = reader_cached(
        in, pool_format(in->pool, "coils %a %s", unit_node ? unit_apply(length, "1") : 0, file->name));
    if (!*cached) {
        coil_file *fresh = POOL_NEW(in->pool, coil_file, 1);
        ICS_TRY(coil_rows_open(in, file, &fresh->rows));
        ICS_TRY(read_file(fresh, unit_node ? &length : NULL));
        *cached = fresh;
    }
    const coil_file *read = *cached;
    path->coils = read->coils;
    path->coil_count = read->count;
    path->fingerprint = read->fingerprint;
    return ICS_OK;
}
