#include "input/table/cells/comsol_grid.h"

#include "base/limits.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AXES = 3, MOST_COLUMNS = 16, LONGEST_NUMBER = 40 };

typedef struct {
    const char *name;
    struct grid_cell {
        const char *text;
        int line;
    } * cells;
    size_t count;
} grid_column;

typedef struct {
    pool *memory;
    grid_column columns[MOST_COLUMNS];
    int axes, count;
    size_t cells;
    const char *comment; /* the last since any numbers */
    const char *description;
} grid_reader;

/* What follows the keyword in a line such as "% Data", or NULL. */
static const char *after_keyword(const char *line, const char *keyword)
{
    if (*line != '%')
        return NULL;
    line += 1 + strspn(line + 1, " \t");
    const size_t length = strlen(keyword);
    return !strncasecmp(line, keyword, length) && !isalnum((unsigned char)line[length])
               ? line + length + strspn(line + length, " \t:,;")
               : NULL;
}

/* The `% Grid` line, if a `% Data` line follows it. */
static const char *find_grid(const char *text)
{
    const char *grid = NULL;
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const char *rest = after_keyword(line, "Grid");
        if (grid && after_keyword(line, "Data"))
            return grid;
        if (!grid && isdigit((unsigned char)*line))
            break;
        grid = rest && (*rest == '\n' || !*rest) ? line : grid;
    }
    return NULL;
}

static bool add_numbers(grid_reader *self, char *text, int line)
{
    grid_column *column = &self->columns[self->count - 1];
    column->name = column->name ? column->name : self->comment;
    self->comment = NULL;
    char *rest;
    for (char *cell = strtok_r(text, " \t,;", &rest); cell; cell = strtok_r(NULL, " \t,;", &rest)) {
        if (++self->cells > 2 * (size_t)ICS_MAX_TABLE_POINTS || strlen(cell) > LONGEST_NUMBER ||
            strchr(cell, '"'))
            return false;
        *POOL_APPEND(self->memory, column->cells, column->count) = (struct grid_cell){cell, line};
    }
    return true;
}

/* Returns the line at fault, or 0. */
static int read_lines(grid_reader *self, char *text, int line)
{
    for (char *next; (next = strsep(&text, "\n")); line++) {
        next = text_trim(next);
        const char *data = after_keyword(next, "Data");
        const bool is_axis = *next && *next != '%' && self->axes == self->count;
        if ((data || is_axis) && (self->count++ == MOST_COLUMNS || (is_axis && self->axes++ == MOST_AXES)))
            return line;
        if (*next == '%')
            self->comment = data                          ? (*data ? data : NULL)
                            : after_keyword(next, "Grid") ? NULL
                                                          : text_trim(next + 1);
        else if (*next && !add_numbers(self, next, line))
            return line;
    }
    return 0;
}

static void put_rows(const grid_reader *self, size_t points, FILE *out, int *lines)
{
    for (int c = 0; c < self->count; c++) {
        const char *name = self->columns[c].name;
        name = name ? name : c < self->axes ? (const char *[]){"x", "y", "z"}[c] : self->description;
        for (fputs(c ? "\t" : "", out); *name && *name != '\n'; name++)
            fputc(strchr("\t\"", *name) ? ' ' : *name, out);
    }
    for (size_t i = 0; i < points; i++) {
        size_t rest = i; /* the first axis runs fastest */
        for (int c = 0; c < self->count; c++) {
            const grid_column *column = &self->columns[c];
            fprintf(out, "%c%s", c ? '\t' : '\n',
                    column->cells[c < self->axes ? rest % column->count : i].text);
            rest /= column->count;
        }
        lines[i + 2] = self->columns[self->axes].cells[i].line;
    }
}

ics_code comsol_grid_unfold(pool *memory, sheet *grid, ics_error *error)
{
    const char *start = find_grid(grid->text);
    if (!start)
        return ICS_OK;
    const char *described = strstr(grid->text, "% Description:");
    grid_reader self = {memory, .description = described ? after_keyword(described, "Description") : "data"};
    const int line = text_line_at(grid->text, start),
              fault = read_lines(&self, pool_format(memory, "%s", start), line);
    if (fault || !self.axes || self.count == self.axes)
        return ics_bad_input(error,
                             "%s:%d: a COMSOL grid has one to three lines of coordinates, and then up to %d "
                             "numbers under `%% Data`",
                             grid->name, fault ? fault : line, ICS_MAX_TABLE_POINTS);
    double points = 1;
    for (int c = 0; c < self.count; c++)
        if (c < self.axes)
            points *= (double)self.columns[c].count;
        else if ((double)self.columns[c].count != points || points == 0)
            return ics_bad_input(error,
                                 "%s:%d: the COMSOL grid has %.0f points, but `%% Data` has %zu values",
                                 grid->name, line, points, self.columns[c].count);
    char *text;
    size_t size;
    int *lines = POOL_NEW(memory, int, points + 2);
    lines[1] = line;
    FILE *out = must(open_memstream(&text, &size));
    put_rows(&self, (size_t)points, out, lines);
    fclose(out);
    *grid = (sheet){grid->name, NULL, pool_own(memory, text, free), "\t", lines};
    return ICS_OK;
}
