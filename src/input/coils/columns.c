#include "input/coils/columns.h"

#include "base/numeric.h"

#include <stdio.h>
#include <strings.h>

static const char gaps[] = " _/,([";

int coil_heading_role(const char *cell)
{
    static const char *const names[] = {"x", "y", "z", "current", "coil"};
    const size_t length = strcspn(cell, gaps);
    for (int role = 0; role < COIL_ROLES; role++)
        if (strlen(names[role]) == length && !strncasecmp(cell, names[role], length))
            return role;
    return length == 1 && *cell == 'I' ? COIL_CURRENT : COIL_ROLES;
}

/* From "(mm)", "_mm", "/ mm" and so on. Without one, the scale stays as it is. */
static ics_code read_unit(const coil_rows *rows, const char *text, const unit *length, unit *scale)
{
    char name[32];
    text += strspn(text, gaps);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, ")]"), text);
    unit given;
    if (!*name)
        return ICS_OK;
    if (!unit_parse(name, &given) || given.dimension != scale->dimension)
        return COIL_FAULT(rows, rows->row->line, "`%s` is not a unit of %s: head the columns as in `x (mm)`",
                          name, dimension_name(scale->dimension));
    if (length && given.dimension == DIM_LENGTH && unit_apply(given, "1") != unit_apply(*length, "1"))
        return COIL_FAULT(rows, rows->row->line,
                          "the column is in %s, and `unit` says otherwise: remove that", name);
    *scale = given;
    return ICS_OK;
}

static ics_code read_headings(const coil_rows *rows, const unit *length, coil_columns *columns)
{
    int index[COIL_ROLES + 1] = {-1, -1, -1, -1, -1}, twice = -1;
    for (int i = 0; i < rows->row->count; i++) {
        const int role = coil_heading_role(rows->row->cells[i]);
        if (role < COIL_ROLES && index[role] >= 0)
            twice = i;
        else
            index[role] = i;
    }
    if (index[COIL_X] < 0 || index[COIL_Y] < 0 || index[COIL_Z] < 0)
        return ICS_OK;
    if (twice >= 0)
        return COIL_FAULT(rows, rows->row->line,
                          "`%.40s` repeats an earlier column: put coils one below another",
                          rows->row->cells[twice]);
    memcpy(columns->index, index, sizeof columns->index);
    columns->headings = rows->row->count;
    for (int role = 0; role < COIL_NAME; role++) {
        const char *cell = csv_cell(rows->row, index[role]);
        ICS_TRY(read_unit(rows, cell + strcspn(cell, gaps), length, &columns->scale[role]));
    }
    return ICS_OK;
}

static bool is_row_of_units(const coil_rows *rows, const coil_columns *columns)
{
    unit scale = {.dimension = DIM_LENGTH};
    const char *cell = csv_cell(rows->row, columns->index[COIL_X]);
    return columns->headings && *cell && !read_unit(rows, cell, NULL, &scale);
}

/* One of MAKEGRID's lines: its word, and a second that starts as given. */
static bool is_keyword(const csv_row *row, const char *word, const char *next)
{
    const size_t length = strlen(word);
    if (row->comment || strncasecmp(row->cells[0], word, length) != 0)
        return false;
    const char *rest = row->cells[0] + length;
    rest = *rest ? rest + strspn(rest, " \t") : csv_cell(row, 1);
    return *rest && strchr(next, *rest);
}

ics_code coil_find_columns(coil_rows *rows, const unit *length, coil_columns *columns)
{
    const unit scale = length ? *length : (unit){DIM_LENGTH, 0, 1, 0};
    *columns =
        (coil_columns){.index = {0, 1, 2, -1, -1}, .scale = {scale, scale, scale, {DIM_CURRENT, 0, 1, 0}}};
    const csv_row *row = rows->row;
    while (csv_next(&rows->cursor, rows->row)) {
        const int numbers = row->comment ? 0 : coil_rows_numbers(rows);
        if (numbers >= 2 && 2 * numbers >= row->count)
            return ICS_OK;
        if (is_keyword(row, "periods", "0123456789") || is_keyword(row, "begin", "fF"))
            columns->makegrid = true;
        else if (is_row_of_units(rows, columns))
            for (int role = 0; role < COIL_NAME; role++)
                ICS_TRY(read_unit(rows, csv_cell(row, columns->index[role]), length, &columns->scale[role]));
        else
            ICS_TRY(read_headings(rows, length, columns));
    }
    return COIL_FAULT(rows, rows->cursor.line ? rows->cursor.line : 1, "%s",
                      "the file has no rows of numbers: expected MAKEGRID, simsopt's Fourier table, or "
                      "columns of x, y and z");
}
