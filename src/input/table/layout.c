#include "input/table/layout.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_LEADING_ROWS = 500 };

typedef struct {
    const char *name;
    const table_request *request;
    const char *text, *row_start;
    bool found;    /* a header, though it may be faulty */
    ics_code code; /* of that header */
    ics_error *error;
} search;

/* A number, perhaps with a unit, which is empty if there is none. */
static bool is_quantity(const char *cell, unit *of)
{
    char plain[CSV_NUMBER_SIZE];
    return csv_plain_number(cell, MARK_POINT, 0, plain) == CSV_NUMBER &&
           unit_parse(plain + number_length(plain), of);
}

static int count_quantities(const csv_row *row)
{
    unit unused;
    int count = 0;
    for (int i = 0; i < row->count; i++)
        count += is_quantity(row->cells[i], &unused);
    return count;
}

const char *matrix_heading_number(const char *cell)
{
    const char *equals = strchr(cell, '=');
    return equals ? equals + 1 + strspn(equals + 1, " ") : cell;
}

static void clear_sources(table_layout *layout)
{
    for (role each = 0; each < ROLE_COUNT; each++)
        layout->sources[each] = (table_source){-1, {.role = ROLE_COUNT}};
    layout->value = layout->across = ROLE_COUNT;
}

static bool has(const table_layout *layout, role of)
{
    return layout->sources[of].heading.role == of;
}

/* Returns a role that two columns have equal claim to, or ROLE_COUNT. */
static role recognise(const csv_row *header, const table_request *request, table_layout *layout)
{
    bool tied[ROLE_COUNT] = {false};
    for (int column = 0; column < header->count; column++) {
        const heading read = heading_read(header->cells[column]);
        bool taken = read.role == ROLE_COUNT || request->columns[read.role].ignored;
        for (role each = 0; each < ROLE_COUNT; each++) {
            const column_choice *choice = &request->columns[each];
            const bool chosen = choice->number == column + 1 ||
                                (choice->heading && !strcasecmp(choice->heading, header->cells[column]));
            if (chosen)
                layout->sources[each] = (table_source){column, heading_read_as(header->cells[column], each)};
            taken |= chosen || (each == read.role && (choice->number || choice->heading));
        }
        if (taken || (has(layout, read.role) && read.rank < layout->sources[read.role].heading.rank))
            continue;
        tied[read.role] = has(layout, read.role) && read.rank == layout->sources[read.role].heading.rank;
        layout->sources[read.role] = (table_source){column, read};
    }
    role doubtful = 0;
    while (doubtful < ROLE_COUNT && !tied[doubtful])
        doubtful++;
    return doubtful;
}

/* Takes the roles that a text names, as in "Ic (A)" or "B (T) \ angle (deg)". Returns the first coordinate.
 */
static role take_named(const char *text, size_t length, bool coordinates, table_layout *layout)
{
    role first = ROLE_COUNT;
    for (size_t at = 0, part; at < length; at += part) {
        char fragment[160];
        part = ics_min_size(strcspn(text + at, ")]\\;,\t\n") + 1, length - at);
        snprintf(fragment, sizeof fragment, "%.*s", (int)part - !!strchr("\\;,\t\n", text[at + part - 1]),
                 text + at);
        const heading read = heading_read(fragment);
        const bool is_coordinate = read.role <= ROLE_TEMPERATURE;
        if (read.role == ROLE_COUNT || (is_coordinate && !coordinates) ||
            (!coordinates && read.unit_state != UNIT_GIVEN))
            continue;
        layout->sources[read.role].heading = read;
        first = first == ROLE_COUNT && is_coordinate ? read.role : first;
    }
    return first;
}

/* A corner that is not a number, and then numbers alone. */
static bool recognise_matrix(const search *self, const csv_row *header, table_layout *layout)
{
    unit cell_unit = {DIM_NONE, 0, 1, 0};
    for (int column = header->count - 1; column >= 0; column--)
        if (header->count < 3 ||
            is_quantity(matrix_heading_number(header->cells[column]), &cell_unit) == (column == 0))
            return false;
    is_quantity(matrix_heading_number(header->cells[1]), &cell_unit);
    take_named(self->text, (size_t)(self->row_start - self->text), false, layout);
    role down = take_named(header->cells[0], strlen(header->cells[0]), true, layout);
    for (role each = ROLE_FIELD; each <= ROLE_TEMPERATURE; each++)
        if (cell_unit.dimension == role_dimension(each))
            layout->sources[layout->across = each].heading = (heading){.role = each, .unit = cell_unit};
        else if (cell_unit.dimension == DIM_NONE && each != down && has(layout, each))
            layout->across = each;
    if (down == ROLE_COUNT && layout->across == ROLE_COUNT)
        return false;
    role *unnamed = down == ROLE_COUNT || down == layout->across ? &down
                    : layout->across == ROLE_COUNT               ? &layout->across
                                                                 : NULL;
    if (unnamed) {
        *unnamed = down == ROLE_FIELD || layout->across == ROLE_FIELD ? ROLE_ANGLE : ROLE_FIELD;
        layout->sources[*unnamed].heading = heading_read_as("", *unnamed);
    }
    layout->sources[down].column = 0;
    return true;
}

static ics_code apply_choices(const search *self, table_layout *layout)
{
    for (role each = 0; each < ROLE_COUNT; each++) {
        const column_choice *choice = &self->request->columns[each];
        table_source *source = &layout->sources[each];
        if (choice->given && !choice->ignored && !has(layout, each)) {
            if (!choice->number && (layout->across == ROLE_COUNT || each <= ROLE_TEMPERATURE))
                return ics_bad_input(self->error,
                                     "%s:%d: the header has no column `%s`, which columns.%s asks for",
                                     self->name, layout->header->line,
                                     choice->heading ? choice->heading : role_keys[each], role_keys[each]);
            *source = (table_source){choice->number - 1, heading_read_as("", each)};
        }
        if (choice->unit)
            heading_set_unit(&source->heading, choice->unit);
    }
    return ICS_OK;
}

/* Ic in A may be that of a narrow bridge, so the current per width comes first. */
static void choose_value(const table_request *request, table_layout *layout)
{
    const role order[] = {ROLE_IC_PER_WIDTH, request->has_width ? ROLE_IC : ROLE_JC, ROLE_JC, ROLE_IC};
    layout->value = request->n_alone && has(layout, ROLE_N) ? ROLE_N : ROLE_COUNT;
    for (int asked = 1; asked >= 0 && !request->n_alone; asked--)
        for (int i = 0; i < ICS_COUNT(order) && layout->value == ROLE_COUNT; i++)
            if (has(layout, order[i]) && request->columns[order[i]].given == asked)
                layout->value = order[i];
}

/* False when the row is not a header. */
static bool try_header(search *self, const csv_row *row, table_layout *layout)
{
    table_layout trial = *layout;
    clear_sources(&trial);
    role doubtful = ROLE_COUNT;
    if (!recognise_matrix(self, row, &trial)) {
        clear_sources(&trial);
        doubtful = recognise(row, self->request, &trial);
        choose_value(self->request, &trial);
        if (!has(&trial, ROLE_FIELD) || trial.value == ROLE_COUNT)
            return false;
    }
    *layout = trial;
    *layout->header = *row;
    for (int i = 0; i < row->count; i++)
        layout->header->cells[i] = layout->header->bytes + (row->cells[i] - row->bytes);
    self->code = apply_choices(self, layout);
    choose_value(self->request, layout);
    if (!self->code &&
        (doubtful <= ROLE_TEMPERATURE || (doubtful == layout->value && doubtful != ROLE_COUNT)))
        self->code = ics_bad_input(
            self->error,
            "%s:%d: several columns could be the %s: name one, as in \"columns\": {\"%s\": \"%s\"}",
            self->name, row->line, role_keys[doubtful], role_keys[doubtful],
            row->cells[layout->sources[doubtful].column]);
    if (!self->code && layout->value == ROLE_COUNT)
        self->code = ics_bad_input(
            self->error,
            "%s:%d: the matrix does not say what it holds: put a line such as `Ic (A)` above it, or give "
            "\"columns\": {\"ic\": {\"unit\": \"A\"}}",
            self->name, row->line);
    return self->found = true;
}

/* A row under the header may hold its units. */
static bool try_units(const csv_row *row, table_layout *layout)
{
    table_layout trial = *layout;
    bool any = false;
    for (role each = 0; each < ROLE_COUNT; each++) {
        heading *of = &trial.sources[each].heading;
        const char *cell = csv_cell(row, trial.sources[each].column);
        if (!has(layout, each) || of->unit_state != UNIT_ABSENT)
            continue;
        char text[160];
        cell += strspn(cell, "([");
        snprintf(text, sizeof text, "%.*s", (int)strcspn(cell, ")]"), cell);
        heading_set_unit(of, text);
        any |= of->unit_state == UNIT_GIVEN;
        /* "Ic" over "A/cm" is a current per width. */
        if (each == layout->value && of->unit_state == UNIT_WRONG &&
            of->unit.dimension == DIM_CURRENT_PER_LENGTH)
            trial.sources[trial.value = ROLE_IC_PER_WIDTH] =
                (table_source){trial.sources[each].column, {ROLE_IC_PER_WIDTH, 0, UNIT_GIVEN, of->unit}};
    }
    if (any)
        *layout = trial;
    return any;
}

static bool scan(search *self, csv_cursor cursor, csv_row *row, table_layout *layout)
{
    const column_choice *choices = self->request->columns;
    self->found = false;
    for (int rows = 0; rows < MOST_LEADING_ROWS; rows++) {
        layout->data = cursor;
        self->row_start = cursor.at;
        if (!csv_next(&cursor, row))
            break;
        if (try_header(self, row, layout) && !(choices[ROLE_FIELD].number && count_quantities(row) >= 2))
            continue;
        const bool numbers = !row->comment && count_quantities(row) >= 2;
        if (numbers && self->found) {
            /* With columns given by number, any row passes for a header, even this one. */
            layout->header->count = layout->header->line == row->line ? 0 : layout->header->count;
            return true;
        }
        if (self->found && layout->across == ROLE_COUNT)
            try_units(row, layout);
    }
    return false;
}

ics_code table_find_layout(pool *memory, const char *name, const char *text, const table_request *request,
                           table_layout *layout, ics_error *error)
{
    search self = {.name = name, .request = request, .text = text, .error = error};
    csv_row *row = POOL_NEW(memory, csv_row, 1);
    *layout = (table_layout){.header = POOL_NEW(memory, csv_row, 1)};
    int header_line = 0;
    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        if (scan(&self, (csv_cursor){text, 0, *delimiter}, row, layout))
            return self.code;
        header_line = self.found && !header_line ? layout->header->line : header_line;
    }
    if (header_line)
        return ics_bad_input(error, "%s:%d: no row of numbers follows the header, with the same delimiter",
                             name, header_line);
    return ics_bad_input(error,
                         "%s:1: no header names both a field and %s, as `Field (T), Angle (deg), %s` would: "
                         "add one, or give the material "
                         "`columns`, as in {\"field\": {\"column\": 1, \"unit\": \"mT\"}, \"%s\": 2}",
                         name, request->n_alone ? "n" : "a critical current",
                         request->n_alone ? "n" : "Ic (A)", request->n_alone ? "n" : "ic");
}
