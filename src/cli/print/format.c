#include "cli/print/format.h"

#include "base/numeric.h"
#include "sweep/cases/instance.h"

#include <math.h>
#include <stdio.h>

const char *format_quantity(pool *memory, double value, int digits, const char *units)
{
    static const char *const prefixed[] = {"m", "T", "V/m", "ohm", "J/m", "H", "H/m", "V", "J"},
                             *const prefixes[] = {"", "m", "u", "n", "p"};
    if (isnan(value))
        return "-";
    int step = 0;
    for (int i = 0; i < ICS_COUNT(prefixed); i++)
        while (!strcmp(units, prefixed[i]) && fabs(value) > 1e-13 && fabs(value) < 0.9999995 &&
               step < ICS_COUNT(prefixes) - 1) {
            value *= 1000;
            step++;
        }
    if (!strcmp(units, "Pa"))
        return pool_format(memory, "%.*g MPa", digits, value / 1e6);
    if (!strcmp(units, "1"))
        return pool_format(memory, "%.*g", digits, value);
    return pool_format(memory, "%.*g %s%s", digits, value, prefixes[step],
                       strcmp(units, "degree") ? units : "deg");
}

const char *format_current(pool *memory, double value)
{
    return isnan(value) ? "-"
                        : pool_format(memory, value >= 100 && value < 1e9 ? "%.2f A" : "%#.5g A", value);
}

static int characters(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

void print_grid(const char *const *cells, int rows, int columns)
{
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            int width = 0;
            for (int other = 0; other < rows; other++)
                width = (int)ics_max(width, characters(cells[other * columns + column]));
            const char *cell = cells[row * columns + column];
            printf("  %s%*s", cell, column + 1 < columns ? width - characters(cell) : 0, "");
        }
        putchar('\n');
    }
}

const char *format_swept(sweep *of, const swept *each, int64_t place)
{
    const double value = swept_value(of, each, place);
    if (each->kind == SWEPT_CHOICE)
        return each->labels[(int)value];
    return format_quantity(&of->pool, value, 6, dimension_unit(each->row->dimension));
}

void put_json_string(FILE *stream, const char *text)
{
    cJSON *node = must(cJSON_CreateString(text));
    char *quoted = must(cJSON_PrintUnformatted(node));
    fputs(quoted, stream);
    cJSON_free(quoted);
    cJSON_Delete(node);
}
