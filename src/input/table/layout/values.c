#include "input/table/layout/values.h"

#include "base/numeric.h"
#include "input/table/layout/columns.h"
#include "input/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void count_in(column_summary *of, double value)
{
    if (!of->count++)
        of->first = of->last = of->low = of->high = value;
    of->rises += value > of->last;
    of->falls += value < of->last;
    of->steps_of_one += value == of->last + 1;
    of->low = ics_min(of->low, value);
    of->high = ics_max(of->high, value);
    of->fractional |= value != round(value);
    of->sum += of->last = value;
}

/* A cell's own per cent sign counts once, whether or not the heading has one. */
static double as_headed(const table_column *column, const char *plain)
{
    return strtod(plain, NULL) / (strchr(plain, '%') && *column->heading.unit.text != '%' ? 100 : 1);
}

void values_summarise(table_layout *layout, csv_row *row)
{
    for (row_cursor cursor = layout->data; sheet_next_row(&cursor, row);)
        for (int i = 0; i < row->count && i < layout->column_count && !row->comment; i++)
            layout->columns[i].summary.evidence |= csv_decimal_evidence(row->cells[i]);
    const int usual = layout->data.text.delimiter == ';' ? MARK_COMMA : MARK_POINT;
    for (row_cursor cursor = layout->data; sheet_next_row(&cursor, row);)
        for (int i = 0; i < row->count && i < layout->column_count && !row->comment; i++) {
            column_summary *summary = &layout->columns[i].summary;
            char plain[CSV_NUMBER_SIZE];
            if ((layout->leading || layout->columns[i].heading.role != ROLE_COUNT) &&
                csv_plain_number(row->cells[i], summary->evidence ? summary->evidence : usual, 0, plain) ==
                    CSV_NUMBER)
                count_in(summary, as_headed(&layout->columns[i], plain));
        }
}

static bool could_be_n(const column_summary *of)
{
    const int steps = of->count - 1;
    const double mean = of->sum / of->count;
    const bool counts = of->steps_of_one >= 0.6 * steps || (steps > 2 && of->rises == steps) ||
                        (of->first <= 1 && !of->falls) || (of->low <= 1 && of->high - of->low == steps) ||
                        mean < 5;
    return mean > 1.5 && mean < 200 && (of->fractional || !steps || !counts);
}

/* Below zero it is in Celsius, which is refused later, with its line. */
static bool could_be_temperature(const table_column *column)
{
    const column_summary *of = &column->summary;
    const bool runs_on =
        of->count > 3 && !of->falls && of->rises >= 0.8 * (of->count - 1) && of->high > 1.05 * of->low;
    char plain[TEXT_NUMBER_SIZE];
    return of->high < 0 ||
           (!runs_on && heading_value(&column->heading, text_of_number(of->low, plain)) >= 1.5 &&
            heading_value(&column->heading, text_of_number(of->high, plain)) <= 320);
}

void values_check_letters(table_layout *layout)
{
    for (table_column *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        const role of = column->heading.role;
        if (of == ROLE_COUNT || !column->heading.letter_only || !column->summary.count ||
            (of == ROLE_N ? could_be_n(&column->summary) : could_be_temperature(column)))
            continue;
        column->heading.role = ROLE_COUNT;
        if (strlen(layout->remarks) < 300)
            layout->remarks =
                pool_format(layout->memory,
                            "%s; %s is not taken as %s, since its values look like a counter or a time "
                            "(`columns` can name it)",
                            layout->remarks, column_title(layout->memory, column), role_keys[of]);
    }
}

/* Whether the largest of a column's values could be this. */
static bool is_plausible(const table_layout *layout, role of, double largest)
{
    static const double ranges[ROLE_COUNT][2] = {
        [ROLE_FIELD] = {5e-3, 100}, [ROLE_ANGLE] = {10, 720},   [ROLE_TEMPERATURE] = {1.5, 150},
        [ROLE_BPAR] = {5e-3, 100},  [ROLE_BPERP] = {5e-3, 100}, [ROLE_IC_PER_WIDTH] = {1e2, 3e6},
        [ROLE_IC] = {1e2, 3e6},     [ROLE_JC] = {1e7, 1e13},    [ROLE_RATIO] = {0.02, 40},
        [ROLE_N] = {3, 200}};
    largest /= of == ROLE_IC ? layout->request->options->sample_width : 1;
    return largest >= ranges[of][0] && largest <= ranges[of][1];
}

/* Columns of one quantity, as at several angles, are judged together. */
static double largest_written(const table_layout *layout, const table_column *column)
{
    const heading *of = &column->heading;
    double largest = -HUGE_VAL;
    for (const table_column *other = layout->columns; other < layout->columns + layout->column_count; other++)
        if (other->summary.count && other->heading.role == of->role &&
            !other->heading.logarithm == !of->logarithm && abs(other->heading.power) == abs(of->power) &&
            !strcasecmp(other->heading.unit.text, of->unit.text))
            largest = ics_max(largest, of->logarithm || of->role >= COORDINATES
                                           ? other->summary.high
                                           : ics_max(other->summary.high, -other->summary.low));
    return largest;
}

/* Each bit of `choice` takes the other side of one doubt. False where there is no such doubt. */
static bool vary(heading *of, int choice)
{
    if (((choice & 1) && of->logarithm != LOG_EITHER) ||
        ((choice & 2) && !(of->power && of->power_either_way)) || ((choice & 4) && !of->unit.milli_or_mega))
        return false;
    if (of->logarithm == LOG_EITHER)
        of->logarithm = choice & 1 ? LOG_NATURAL : LOG_TEN;
    of->power *= choice & 2 ? -1 : 1;
    if (choice & 4) {
        of->unit.unit.power += *of->unit.text == 'M' ? -9 : 9;
        *of->unit.text = *of->unit.text == 'M' ? 'm' : 'M';
    }
    of->power_either_way = of->unit.milli_or_mega = false;
    return true;
}

ics_code values_settle_scale(table_layout *layout, table_column *column)
{
    const heading doubtful = column->heading;
    if (!column->summary.count || (!doubtful.logarithm && !doubtful.power && !doubtful.unit.milli_or_mega &&
                                   doubtful.role != ROLE_RATIO))
        return ICS_OK;
    char buffer[TEXT_NUMBER_SIZE];
    const char *largest = text_of_number(largest_written(layout, column), buffer);
    int plausible = 0;
    for (int choice = 0; choice < 8; choice++) {
        heading trial = doubtful;
        if (vary(&trial, choice) && is_plausible(layout, trial.role, heading_value(&trial, largest))) {
            column->heading = trial;
            plausible++;
        }
    }
    const char *title = column_title(layout->memory, column);
    if (plausible > 1 && doubtful.logarithm == LOG_EITHER)
        return LAYOUT_FAIL(layout, "`log` in %s could be to base 10 or e: write `log10` or `ln`", title);
    if (plausible > 1)
        return LAYOUT_FAIL(layout,
                           "the factor in %s could multiply or divide the numbers: write it in the unit's "
                           "brackets, just before the unit",
                           title);
    return plausible
               ? ICS_OK
               : LAYOUT_FAIL(layout, "%s reaches %s, which with its %s is beyond any tape: mend the heading",
                             title, largest,
                             doubtful.logarithm            ? "logarithm"
                             : doubtful.power              ? "factor"
                             : doubtful.role == ROLE_RATIO ? "unit, as a ratio or a percentage,"
                                                           : "unit");
}
