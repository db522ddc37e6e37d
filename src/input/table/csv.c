#include "input/table/csv.h"

#include "base/numeric.h"
#include "input/text/text.h"
#include "input/text/units.h"

#include <ctype.h>

/* A spreadsheet's error value is a cell, though it starts as a comment does. */
static bool starts_with_error(const char *line)
{
    return text_starts_with(line, "#N/A") || text_starts_with(line, "#DIV/0!") ||
           text_starts_with(line, "#VALUE!");
}

static bool ends_cell(char c, char delimiter)
{
    return !c || c == '\n' || c == delimiter || (delimiter == ' ' && c == '\t');
}

static const char *skip_padding(const char *at, char delimiter)
{
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

/* NULL when the quote is not closed at a cell's end, and so is only a character. */
static const char *closing_quote(const char *open, char delimiter)
{
    for (const char *at = open + 1; *at && at - open < CSV_ROW_BYTES; at++)
        if (*at == '"' && *++at != '"')
            return ends_cell(*at, delimiter) || ends_cell(*skip_padding(at, delimiter), delimiter) ? at - 1
                                                                                                   : NULL;
    return NULL;
}

/* Where a cell without quotes ends. Between blanks, "B (T)" is one cell. */
static const char *bare_end(const char *at, char delimiter)
{
    for (bool bracketed = false;; at++) {
        bracketed = delimiter == ' ' && (*at == '(' || *at == '[' || (bracketed && *at != ')' && *at != ']'));
        if (!*at || *at == '\n')
            return at;
        if (ends_cell(*at, delimiter) && !bracketed && !(delimiter == ' ' && (at[1] == '(' || at[1] == '[')))
            return at;
    }
}

static char *read_cell(csv_cursor *cursor, csv_row *row, char *out)
{
    const char *from = skip_padding(cursor->at, cursor->delimiter);
    from += from[0] == '=' && from[1] == '"'; /* a spreadsheet's way to keep text as text */
    const char *close = *from == '"' ? closing_quote(from, cursor->delimiter) : NULL;
    const char *end = close ? close : bare_end(from, cursor->delimiter);
    cursor->at =
        close && cursor->delimiter != ' ' ? skip_padding(close + 1, cursor->delimiter) : end + !!close;
    row->overlong |= row->count == CSV_MOST_CELLS || end - from >= row->bytes + CSV_ROW_BYTES - out;
    char *cell = out;
    for (from += !!close; from < end; from += close && *from == '"' ? 2 : 1) {
        cursor->line += *from == '\n';
        if (!row->overlong)
            *out++ = (char)(*from == '\n' ? ' ' : *from);
    }
    if (row->overlong)
        return out;
    *out = '\0';
    row->cells[row->count++] = text_trim(cell + (*cell == '\''));
    return out + 1;
}

bool csv_next(csv_cursor *cursor, csv_row *row)
{
    for (row->count = 0; *cursor->at && !row->count;) {
        row->line = ++cursor->line;
        row->overlong = false;
        const char *start = skip_padding(cursor->at, cursor->delimiter);
        const size_t marks = starts_with_error(start)        ? 0
                             : text_starts_with(start, "//") ? 2
                                                             : strspn(start, "#%!");
        row->comment = marks || text_starts_with(start, "\"#");
        cursor->at = start + marks;
        char *out = row->bytes;
        do
            out = read_cell(cursor, row, out);
        while (*cursor->at && *cursor->at++ != '\n');
        while (row->count && !*row->cells[row->count - 1])
            row->count--;
    }
    return row->count;
}

bool csv_is_missing(const char *cell)
{
    static const char *const marks[] = {"nan",  "-nan", "na", "n/a",    "n.a.",   "#n/a",    "null",
                                        "none", "?",    ".",  "\u2013", "\u2014", "#div/0!", "#value!"};
    for (int i = 0; i < ICS_COUNT(marks) && !isdigit((unsigned char)*cell); i++)
        if (!strcasecmp(cell, marks[i]))
            return true;
    return !cell[strspn(cell, "-")];
}

/* The length of the digits and marks that a number starts with, after its sign. */
static size_t mantissa_length(const char *digits)
{
    size_t length = 0;
    while (isdigit((unsigned char)digits[length]) || digits[length] == '.' || digits[length] == ',' ||
           (length && (digits[length] == ' ' || digits[length] == '\'') &&
            strspn(digits + length + 1, "0123456789") == 3))
        length++;
    return length;
}

/* The bit of the decimal mark: 0 when there is no mark, and both when it could be either. */
static int decimal_mark(const char *digits)
{
    const size_t length = mantissa_length(digits), before = strcspn(digits, ".,");
    if (before >= length)
        return 0;
    size_t last = length - 1;
    while (digits[last] != '.' && digits[last] != ',')
        last--;
    const int mark = digits[last] == '.' ? MARK_POINT : MARK_COMMA;
    if (last != before)
        return digits[before] == digits[last] ? mark ^ (MARK_POINT | MARK_COMMA) : mark;
    const bool could_group = before >= 1 && before <= 3 && *digits != '0' && length - last == 4 &&
                             tolower((unsigned char)digits[length]) != 'e';
    return could_group ? MARK_POINT | MARK_COMMA : mark;
}

int csv_decimal_evidence(const char *cell)
{
    const int mark = decimal_mark(cell + (*cell == '-' || *cell == '+'));
    return mark == (MARK_POINT | MARK_COMMA) ? 0 : mark;
}

csv_reading csv_plain_number(const char *cell, int column_evidence, int file_evidence,
                             char plain[CSV_NUMBER_SIZE])
{
    if (strlen(cell) >= CSV_NUMBER_SIZE)
        return CSV_NOT_A_NUMBER;
    char *out = plain;
    if (*cell == '-' || *cell == '+')
        *out++ = *cell++;
    int mark = decimal_mark(cell);
    if (mark == (MARK_POINT | MARK_COMMA)) {
        const int own = cell[strcspn(cell, ".,")] == '.' ? MARK_POINT : MARK_COMMA;
        if (column_evidence == MARK_POINT || column_evidence == MARK_COMMA)
            mark = column_evidence;
        else if (!column_evidence && (file_evidence == own || (!file_evidence && own == MARK_POINT)))
            mark = own;
        else
            return CSV_AMBIGUOUS;
    }
    const size_t length = mantissa_length(cell);
    for (size_t i = 0; i < length; i++)
        if (isdigit((unsigned char)cell[i]))
            *out++ = cell[i];
        else if (cell[i] == (mark == MARK_COMMA ? ',' : '.'))
            *out++ = '.';
        else if (strspn(cell + i + 1, "0123456789") != 3)
            return CSV_NOT_A_NUMBER;
    memcpy(out, cell + length, strlen(cell + length) + 1);
    return number_length(plain) >= out - plain && number_length(plain) ? CSV_NUMBER : CSV_NOT_A_NUMBER;
}
