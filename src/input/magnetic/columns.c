#include "input/magnetic/columns.h"

#include "base/numeric.h"

#include <string.h>

static const char example[] = "head the columns with their quantities and units, as in `B (T)` and `H (A/m)`";

int bh_count_numbers(const csv_row *row, int from)
{
    int count = 0;
    for (int i = from; i < row->count; i++) {
        const char *cell = row->cells[i];
        char plain[CSV_NUMBER_SIZE];
        /* A comma at the end is a delimiter that was not split at. */
        count += csv_plain_number(cell, MARK_POINT, MARK_POINT, plain) == CSV_NUMBER &&
                 !plain[number_length(plain)] && cell[strlen(cell) - 1] != ',';
    }
    return count;
}

/* A spreadsheet's error in the first cell starts with a comment mark, which csv_next takes off. */
bool bh_is_comment(const csv_row *row)
{
    static const char *const errors[] = {"DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!"};
    for (int i = 0; i < ICS_COUNT(errors); i++)
        if (!strcmp(row->cells[0], errors[i]))
            return false;
    return row->comment;
}

static bool is_data(const csv_row *row)
{
    return !row->comment && bh_count_numbers(row, 0) >= 2;
}

/* The one that gives most rows of numbers. The comma loses a tie, since it may be the decimal mark. */
static char find_delimiter(const char *text, csv_row *row)
{
    char best = 0;
    int most = 0;
    for (const char *delimiter = "\t;| ,"; *delimiter; delimiter++) {
        int rows = 0;
        for (csv_cursor cursor = {text, 0, *delimiter}; csv_next(&cursor, row);)
            rows += is_data(row);
        if (rows > most) {
            most = rows;
            best = *delimiter;
        }
    }
    return best;
}

/* Takes a row as the header, if it names H and one of the others. */
static bool take_header(const csv_row *row, bh_columns *found, bool *doubled)
{
    bh_column first[BH_MAGNETISATION + 1] = {{0}};
    int counts[BH_MAGNETISATION + 1] = {0};
    for (int i = 0; i < row->count; i++) {
        const bh_heading heading = bh_heading_parse(row->cells[i]);
        if (!counts[heading.quantity]++)
            first[heading.quantity] = (bh_column){.index = i, .heading = heading};
    }
    for (bh_quantity quantity = BH_B; quantity <= BH_MAGNETISATION && counts[BH_H]; quantity++)
        if (counts[quantity]) {
            *found = (bh_columns){found->data, row->count, true, first[quantity], first[BH_H]};
            *doubled = counts[quantity] > 1 || counts[BH_H] > 1;
            return true;
        }
    return false;
}

/* False if a row under the header has anything but units in the two columns. */
static bool take_units(const csv_row *row, bh_columns *found)
{
    bh_columns changed = *found;
    const char *b = csv_cell(row, found->b.index), *h = csv_cell(row, found->h.index);
    if (!(csv_is_missing(b) || bh_heading_add_unit(&changed.b.heading, b)) ||
        !(csv_is_missing(h) || bh_heading_add_unit(&changed.h.heading, h)))
        return false;
    *found = changed;
    return true;
}

/* Why a row above the data cannot be passed over, or NULL if it may be a title or a remark. */
static const char *objection_to(pool *memory, const csv_row *row, const bh_columns *found)
{
    if (found->headed)
        return pool_format(memory, "`%.40s` and `%.40s` are neither two numbers nor the columns' units",
                           csv_cell(row, found->b.index), csv_cell(row, found->h.index));
    if (row->count == 1 && !bh_count_numbers(row, 0))
        return NULL;
    for (int i = 0; i < row->count; i++)
        if (*row->cells[i] && !bh_heading_parse(row->cells[i]).quantity)
            return pool_format(memory, "the heading `%.60s` is not understood: %s", row->cells[i], example);
    return pool_format(memory, "one column must be H, and another B, J or M: %s", example);
}

static ics_code find_scale(reader *in, const input_file *file, int line, bh_column *column)
{
    static const char *const choices[] = {
        [BH_H] = "H in A/m, kA/m or Oe, or mu0H in T",
        [BH_B] = "B in T, mT, G or kG",
        [BH_POLARISATION] = "the polarisation J in T, mT, G or kG",
        [BH_MAGNETISATION] = "the magnetisation M in A/m or kA/m, or 4piM in G",
    };
    const bh_heading *heading = &column->heading;
    if (bh_heading_scale(heading, &column->scale))
        return ICS_OK;
    if (heading->only_field)
        return ics_bad_input(in->error, "%s:%d: a field in %s could be B or mu0H: head it with one of those",
                             file->shown, line, heading->unit);
    return ics_bad_input(in->error, "%s:%d: column %d is in `%s`: expected %s", file->shown, line,
                         column->index + 1, heading->unit, choices[heading->quantity]);
}

ics_code bh_find_columns(reader *in, const input_file *file, const char *text, bh_columns *found)
{
    csv_row *row = POOL_NEW(in->pool, csv_row, 1);
    csv_cursor cursor = {text, 0, find_delimiter(text, row)};
    if (!cursor.delimiter)
        return ics_bad_input(
            in->error, "%s has no row of two plain numbers, B and H; units go in the headings", file->shown);
    *found = (bh_columns){
        cursor, 2, false, {0, .heading = {.quantity = BH_B}}, {1, .heading = {.quantity = BH_H}}};
    const char *objection = NULL;
    int line = 0, header_line = 0;
    bool doubled = false, settled = false; /* a comment does not replace a header that is none */
    for (; csv_next(&cursor, row) && !is_data(row); found->data = cursor) {
        if (!(row->comment && settled) && take_header(row, found, &doubled)) {
            header_line = row->line;
            settled = !row->comment;
            objection = NULL;
        } else if (!(found->headed && take_units(row, found)) && !bh_is_comment(row)) {
            const char *latest = objection_to(in->pool, row, found);
            objection = latest ? latest : objection;
            line = latest ? row->line : line;
        }
    }
    if (objection)
        return ics_bad_input(in->error, "%s:%d: %s", file->shown, line, objection);
    if (doubled)
        return ics_bad_input(in->error, "%s:%d: two columns have the same quantity: keep one curve in a file",
                             file->shown, header_line);
    if (!found->headed && row->count != 2)
        return ics_bad_input(in->error,
                             "%s:%d: there are %d columns, and no headings that are understood: %s",
                             file->shown, row->line, row->count, example);
    ICS_TRY(find_scale(in, file, header_line, &found->b));
    return find_scale(in, file, header_line, &found->h);
}
