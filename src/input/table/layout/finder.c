#include "input/table/layout/finder.h"

#include "base/numeric.h"
#include "base/optional.h"
#include "input/table/layout/columns.h"
#include "input/table/layout/matrix.h"
#include "input/table/layout/prose.h"
#include "input/table/layout/review.h"
#include "input/table/layout/series.h"
#include "input/table/layout/values.h"

#include <math.h>
#include <string.h>

enum { MOST_LEADING_ROWS = 500, MOST_LEADING_TEXTS = 10000, MOST_ADDED_ROWS = 4 };

/* In rising order of trust. With columns given by number, any row passes for a header. */
typedef enum { HEADER_NONE, HEADER_BY_NUMBER, HEADER_NAMED, HEADER_MATRIX } header_kind;

typedef struct {
    table_layout *layout;
    csv_row *row, *previous, *spare;
    csv_row *above; /* the row before the header */
    const char *row_start;
    header_kind kind;
    bool has_units; /* on a row of their own */
    int added_rows;
    int numbered; /* the last column that `columns` gives by number */
    /* For the message, if nothing is found. */
    int header_line, unfolded_line, unnamed_line;
} search;

static void copy_row(csv_row *to, const csv_row *from)
{
    *to = *from;
    for (int i = 0; i < from->count; i++)
        to->cells[i] = to->bytes + (from->cells[i] - from->bytes);
}

static int count_quantities(const csv_row *row)
{
    int count = 0;
    for (int i = 0; i < row->count && count < 2; i++)
        count += cell_is_quantity(row->cells[i]);
    return count;
}

static void take_header(search *self, header_kind kind, int leading)
{
    table_layout *layout = self->layout;
    copy_row(layout->header, self->row);
    copy_row(self->above, self->previous);
    if (kind == HEADER_BY_NUMBER &&
        (self->row->count < self->numbered || (!self->row->comment && count_quantities(self->row) >= 2)))
        layout->header->count = 0;
    layout->preamble = (size_t)(self->row_start - layout->sheet->text);
    layout->leading = leading;
    layout->column_count =
        leading || layout->header->count > self->numbered ? layout->header->count : self->numbered;
    for (int i = 0; i < layout->column_count; i++) {
        const char *name = csv_cell(layout->header, i);
        layout->columns[i] =
            (table_column){i, name, name, .heading.role = ROLE_COUNT, .chosen_as = ROLE_COUNT};
        if (!leading)
            column_claim(layout, &layout->columns[i]);
    }
    self->kind = kind;
    self->has_units = false;
    self->added_rows = 0;
}

/* Whether the row has the names of values and of a coordinate. A column's number counts for one of them. */
static bool is_named_header(search *self)
{
    const csv_row *row = self->row;
    bool values = false, coordinate = false, by_name = false;
    for (int i = 0; i < row->count; i++) {
        table_column column = {.index = i, .name = row->cells[i], .text = row->cells[i]};
        column_claim(self->layout, &column);
        const bool holds_values = column_holds_values(self->layout, &column),
                   used = holds_values || column.heading.role < COORDINATES;
        values |= holds_values;
        coordinate |= column.heading.role < COORDINATES;
        by_name |=
            used && (column.chosen_as == ROLE_COUNT || !self->layout->choices[column.chosen_as].number ||
                     (!heading_is_unit(column.text) && heading_read(column.text).role != ROLE_COUNT &&
                      count_quantities(row) < 2));
        if (column.heading.needs_folding && !self->unfolded_line)
            self->unfolded_line = row->line;
        if (i == 1 && column_is_plot_axis(&column) && !strcasecmp(row->cells[0], "x"))
            self->unnamed_line = row->line;
    }
    return values && coordinate && by_name;
}

static bool take_units(search *self)
{
    table_layout *layout = self->layout;
    bool any = false;
    for (int i = 0; i < layout->column_count && !any; i++) {
        const char *cell = csv_cell(self->row, i);
        const bool bracketed = *cell == '(' || *cell == '[';
        any = layout->columns[i].heading.role != ROLE_COUNT && *cell &&
              heading_is_unit(pool_format(layout->memory, "%.*s",
                                          (int)ics_min_size(strlen(cell) - 2 * (bracketed && cell[1]), 100),
                                          cell + bracketed));
    }
    for (int i = 0; i < layout->column_count && any; i++) {
        table_column *column = &layout->columns[i];
        const char *cell = csv_cell(self->row, i);
        if (csv_is_missing(cell) || (*column->text && heading_read_as(column->text, ROLE_COUNT).unit.text[0]))
            continue;
        column->text = pool_format(layout->memory, *cell == '(' || *cell == '[' ? "%s %s" : "%s (%s)",
                                   column->text, cell);
        column_claim(layout, column);
    }
    return self->has_units = any;
}

static int count_value_columns(const table_layout *layout)
{
    int count = 0;
    for (int i = 0; i < layout->column_count; i++)
        count += column_holds_values(layout, &layout->columns[i]);
    return count;
}

static bool has_coordinates(const search *self)
{
    for (int i = 0; i < self->layout->column_count; i++)
        if (self->layout->columns[i].heading.role < COORDINATES && cell_is_quantity(csv_cell(self->row, i)))
            return true;
    return false;
}

static bool has_values(const search *self)
{
    for (int i = 0; i < self->layout->column_count; i++)
        if (column_holds_values(self->layout, &self->layout->columns[i]) && *csv_cell(self->row, i))
            return true;
    return false;
}

/* As Origin's comments: numbers under the columns of values, and none under the coordinates. */
static bool is_label_row(const search *self)
{
    const table_layout *layout = self->layout;
    if (self->kind != HEADER_NAMED || count_value_columns(layout) < 2 || has_coordinates(self))
        return false;
    int labels = 0, bare = 0;
    for (int i = 0; i < layout->column_count; i++)
        if (column_holds_values(layout, &layout->columns[i])) {
            bare += cell_is_bare_number(csv_cell(self->row, i));
            labels += heading_read(csv_cell(self->row, i)).is_label;
        }
    return labels >= 2 || (bare >= 2 && heading_read(self->row->cells[0]).role < CONDITIONS);
}

/* Bare numbers take their name and unit from the row's first cell, as in "Angle (deg), 0, 45". */
static void take_remarks(search *self)
{
    table_layout *layout = self->layout;
    const heading first = heading_read(self->row->cells[0]);
    const bool names_row = first.role < CONDITIONS && count_quantities(self->row) >= 2;
    if (self->added_rows++ >= MOST_ADDED_ROWS)
        return;
    for (int i = names_row; i < layout->column_count; i++) {
        const char *cell = csv_cell(self->row, i);
        if (names_row && cell_is_bare_number(cell) && !*first.unknown && !first.power && !first.logarithm)
            cell = pool_format(layout->memory, "%s=%s %s%s", role_keys[first.role], cell, first.unit.text,
                               first.origin == ICS_ANGLE_FROM_PLANE ? " from the plane" : "");
        column_add_remark(layout, &layout->columns[i], cell);
    }
}

/* Names above the header, as a plot digitiser writes them, each reach to the next. */
static void take_names_above(search *self)
{
    table_layout *layout = self->layout;
    bool repeated = false;
    for (int i = 0, first = -1; i < layout->column_count; i++)
        if (column_holds_values(layout, &layout->columns[i])) {
            repeated |= column_is_plot_axis(&layout->columns[i]) ||
                        (first >= 0 && !strcmp(layout->columns[first].text, layout->columns[i].text));
            first = first < 0 ? i : first;
        }
    const char *name = "";
    for (int i = 0; i < layout->column_count && repeated && !layout->sheet->lines; i++) {
        name = *csv_cell(self->above, i) ? self->above->cells[i] : name;
        if (layout->columns[i].heading.role >= COORDINATES)
            column_add_remark(layout, &layout->columns[i], name);
    }
}

static bool mentions_field(const table_layout *layout)
{
    bool found = layout->leading || layout->choices[ROLE_FIELD].fixed ||
                 !isnan(series_sheet_condition(layout, ROLE_FIELD));
    for (const table_column *column = layout->columns; column < layout->columns + layout->column_count;
         column++)
        found |=
            column->heading.role != ROLE_COUNT && (role_dimension(column->heading.role) == DIM_FLUX_DENSITY ||
                                                   !isnan(column->heading.conditions[ROLE_FIELD]));
    return found;
}

/* Between blanks a name may have several words. They are set apart by wider gaps, as COMSOL does. */
static void regroup_words(search *self)
{
    const char *from = self->row_start + strspn(self->row_start, " \t\n");
    const size_t length = strcspn(from, "\n");
    if (length > 2048 || !memmem(from, length, "  ", 2) || count_quantities(self->row) >= 2)
        return;
    char line[2049], *out = line;
    from += strspn(from, "#%! ");
    for (size_t gap; *from && *from != '\n' && out < line + length; from += gap ? gap : 1) {
        gap = strspn(from, " \t");
        const bool wide = (gap > 1 || *from == '\t') && from[gap] != '(' && from[gap] != '[';
        *out++ = (char)(wide ? '\t' : *from);
    }
    *out = '\0';
    csv_row *spare = self->spare;
    csv_cursor ahead = self->layout->data.text;
    for (int rows = 0; rows < 2 + MOST_ADDED_ROWS && csv_next(&ahead, spare) &&
                       (spare->comment || count_quantities(spare) < 2);)
        rows++;
    const int cells = spare->count;
    if (cells != self->row->count && csv_next(&(csv_cursor){line, self->row->line - 1, '\t'}, spare) &&
        spare->count == cells) {
        spare->comment = self->row->comment;
        copy_row(self->row, spare);
    }
}

/* True when the row is the first of the numbers. */
static bool take_row(search *self)
{
    table_layout *layout = self->layout;
    const csv_row *row = self->row;
    const bool numbers = !row->comment && count_quantities(row) >= 2;
    const bool by_number = layout->choices[ROLE_FIELD].number || layout->choices[ROLE_BPAR].number ||
                           layout->choices[ROLE_ANGLE].number;
    if (is_label_row(self) || (self->kind == HEADER_MATRIX && matrix_take_index_names(layout, row))) {
        if (self->kind == HEADER_NAMED)
            take_remarks(self);
        return false;
    }
    const bool under_names = self->kind == HEADER_NAMED && row->count <= layout->header->count &&
                             has_coordinates(self) && !cell_is_quantity(row->cells[0]) &&
                             layout->columns[0].heading.role >= COORDINATES;
    const int leading = under_names ? 0 : matrix_leading_cells(layout, row);
    if (leading) {
        take_header(self, HEADER_MATRIX, leading);
    } else if (numbers && self->kind) {
        return true;
    } else if (is_named_header(self) &&
               !(self->has_units && self->kind == HEADER_NAMED && !layout->header->comment &&
                 row->line == layout->header->line + 2 && row->count <= layout->header->count)) {
        take_header(self, HEADER_NAMED, 0);
    } else if (self->kind && self->kind != HEADER_MATRIX && !self->has_units && take_units(self)) {
        return false;
    } else if (self->kind < HEADER_NAMED && by_number) {
        take_header(self, HEADER_BY_NUMBER, 0);
        return numbers && has_values(self);
    } else if (self->kind == HEADER_NAMED && row->count > 1 && !row->comment) {
        take_remarks(self);
    }
    return false;
}

static bool scan(search *self, char delimiter)
{
    table_layout *layout = self->layout;
    row_cursor cursor = {{layout->sheet->text, 0, delimiter}, layout->sheet->lines};
    self->kind = HEADER_NONE;
    self->previous->count = layout->header->count = 0;
    for (int rows = 0, texts = 0; rows < MOST_LEADING_ROWS && texts < MOST_LEADING_TEXTS; rows++) {
        layout->data = cursor;
        self->row_start = cursor.text.at;
        if (!sheet_next_row(&cursor, self->row))
            break;
        for (int i = 0; i < self->row->count; i++)
            texts += *self->row->cells[i] && !cell_is_bare_number(self->row->cells[i]);
        if (delimiter == ' ')
            regroup_words(self);
        if (take_row(self)) {
            if (self->kind != HEADER_MATRIX)
                take_names_above(self);
            if (mentions_field(layout))
                return true;
            self->kind = HEADER_NONE;
        }
        csv_row *older = self->previous;
        self->previous = self->row;
        self->row = older;
    }
    if (self->kind >= HEADER_NAMED && !self->header_line && mentions_field(layout))
        self->header_line = layout->header->line;
    return false;
}

static ics_code refuse_unfolded(const table_layout *layout, int line)
{
    const ics_code code = ics_missing_library(
        layout->error, "a heading with full-width or mathematical letters", "utf8proc", "libutf8proc-dev");
    ics_error_prefix(layout->error, "%s:%d: ", layout->sheet->name, line);
    return code;
}

static ics_code explain_failure(const search *self)
{
    table_layout *layout = self->layout;
    const char *name = layout->sheet->name;
    if (self->unfolded_line)
        return refuse_unfolded(layout, self->unfolded_line);
    layout->headless = true;
    if (self->header_line)
        return ics_bad_input(layout->error,
                             "%s:%d: no row of numbers follows the header, with the same delimiter", name,
                             self->header_line);

    if (self->unnamed_line)
        return ics_bad_input(layout->error,
                             "%s:%d: x and y do not say what they are: give the material `columns`, with "
                             "\"___\": {\"column\": \"x\", \"unit\": \"___\"} and the like for each. Its "
                             "keys are field, angle, "
                             "temperature, bpar, bperp, ic, ic_per_width, jc, ratio and n",
                             name, self->unnamed_line);
    return ics_bad_input(
        layout->error,
        "%s:1: no header names both a field and %s: add one with each column's name and unit, or give "
        "the material `%s`, as in {\"field\": {\"column\": ___, \"unit\": \"___\"}, %s}",
        name, layout->request->n_alone ? "n" : "a critical current",
        layout->request->n_alone ? "n_columns" : "columns", layout->request->n_alone ? "\"n\": ___" : "...");
}

ics_code layout_find(table_layout *layout)
{
    csv_row *rows = POOL_NEW(layout->memory, csv_row, 5);
    search self = {.layout = layout, .row = rows, .previous = rows + 1, .spare = rows + 2, .above = rows + 3};
    layout->header = rows + 4;
    layout->columns = POOL_NEW(layout->memory, table_column, CSV_MOST_CELLS);
    layout->remarks = "";
    for (role each = 0; each < ROLE_COUNT; each++)
        self.numbered =
            layout->choices[each].number > self.numbered ? layout->choices[each].number : self.numbered;
    const char *delimiter = layout->sheet->delimiters;
    while (*delimiter && !scan(&self, *delimiter))
        delimiter++;
    if (!*delimiter)
        return explain_failure(&self);
    for (int i = 0; i < layout->column_count; i++)
        if (heading_read(layout->columns[i].text).needs_folding)
            return refuse_unfolded(layout, layout->header->line);
    values_summarise(layout, self.row);
    if (layout->leading)
        ICS_TRY(matrix_label_columns(layout));
    prose_gather(layout, self.row);
    prose_take_units(layout);
    values_check_letters(layout);
    ICS_TRY(series_arrange(layout));
    ICS_TRY(prose_take_conditions(layout));
    ICS_TRY(review_headings(layout));
    return prose_check_width(layout);
}
