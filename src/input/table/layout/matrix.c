#include "input/table/layout/matrix.h"

#include "base/numeric.h"
#include "input/table/headings/fold.h"
#include "input/table/layout/columns.h"

#include <math.h>
#include <stdio.h>

enum { MOST_NAMES = 16, MOST_TITLE_BYTES = 1 << 14 };

/* The headings in a corner, as "B (T) \ angle (deg)", or in a title. */
typedef struct {
    char texts[MOST_NAMES][HEADING_SIZE / 2];
    role roles[MOST_NAMES];
    int count;
} name_list;

static size_t fragment_length(const char *text, size_t most)
{
    int depth = 0;
    for (size_t i = 0; i < most; i++) {
        depth += (text[i] == '(' || text[i] == '[') - (text[i] == ')' || text[i] == ']');
        const bool decimal =
            text[i] == ',' && i && strchr("0123456789", text[i - 1]) && strspn(text + i + 1, "0123456789");
        if (text[i] == '\n' || (depth <= 0 && !decimal && strchr(")]\\;,\t", text[i])))
            return i + 1;
        if (i && (!strncasecmp(text + i, " vs", 3) || !strncasecmp(text + i, " versus ", 8) ||
                  !strncasecmp(text + i, " as a f", 7)))
            return i;
    }
    return most;
}

/* A fragment that names nothing, as "x 10^6" or "from the plane", belongs to the one before it. */
static void split_names(const char *text, size_t length, name_list *names)
{
    bool open = false;
    for (size_t at = 0, part; at < length; at += part) {
        part = fragment_length(text + at, length - at);
        const char last = text[at + part - 1];
        char fragment[HEADING_SIZE / 2];
        snprintf(fragment, sizeof fragment, "%.*s", (int)part - !!strchr("\\;,\t\n", last), text + at);
        const char *start = fragment + strspn(fragment, " \"#%/");
        const role of = *start && !cell_is_bare_number(start) ? heading_read(start).role : ROLE_COUNT;
        const bool only_a_unit = open && (*start == '(' || *start == '[');
        if (of != ROLE_COUNT && !only_a_unit) {
            names->count -= names->count == MOST_NAMES;
            snprintf(names->texts[names->count], sizeof fragment, "%s", start);
            names->roles[names->count++] = of;
            open = true;
        } else if (open && *start) {
            char *before = names->texts[names->count - 1];
            const size_t used = strlen(before);
            snprintf(before + used, sizeof fragment - used, " %.*s", (int)(sizeof fragment - used), fragment);
        }
        open &= last != '\n';
    }
}

static bool names_coordinate(const table_layout *layout, const csv_row *row, int index)
{
    name_list names = {.count = 0};
    split_names(row->cells[index], strlen(row->cells[index]), &names);
    for (int i = 0; i < names.count; i++)
        if (names.roles[i] < COORDINATES)
            return true;
    table_column column = {.index = index, .name = row->cells[index], .text = row->cells[index]};
    column_claim(layout, &column);
    return column.chosen_as < COORDINATES;
}

int matrix_leading_cells(const table_layout *layout, const csv_row *row)
{
    for (role each = COORDINATES; each < ROLE_COUNT; each++)
        if (choice_names_column(&layout->choices[each]))
            return 0;
    int leading = row->count;
    while (leading > 0 && cell_is_bare_number(row->cells[leading - 1]))
        leading--;
    const int bare = row->count - leading;
    while (leading > 0 && heading_read(row->cells[leading - 1]).is_label)
        leading--;
    const int labels = row->count - leading - bare;
    if (!leading || leading > CONDITIONS || labels + bare < 2 || (bare && labels > 1))
        return 0;
    for (int i = 0; i < leading; i++)
        if (cell_is_quantity(row->cells[i]) ||
            ((leading > 1 || bare) && !names_coordinate(layout, row, i) && (*row->cells[i] || !i)))
            return 0;
    return leading;
}

bool matrix_take_index_names(table_layout *layout, const csv_row *row)
{
    if (row->count > CONDITIONS || row->comment)
        return false;
    for (int i = 0; i < row->count; i++)
        if (cell_is_quantity(row->cells[i]) || heading_is_unit(row->cells[i]) ||
            !names_coordinate(layout, row, i))
            return false;
    if (row->count != layout->leading)
        return false;
    for (int i = row->count - 1; i >= 0; i--) {
        table_column *column = &layout->columns[i];
        column->text = pool_format(layout->memory, "%.200s \\ %.200s", row->cells[i], column->name);
        column->name = pool_format(layout->memory, "%s", row->cells[i]);
    }
    return true;
}

static table_column claimed(const table_layout *layout, const char *text)
{
    table_column column = {
        .index = CSV_MOST_CELLS, .name = "", .text = pool_format(layout->memory, "%s", text)};
    column_claim(layout, &column);
    return column;
}

static bool is_down(const table_layout *layout, role of)
{
    for (int i = 0; i < layout->leading; i++)
        if (layout->columns[i].heading.role == of)
            return true;
    return false;
}

/* Each leading column takes the first coordinate that its cell names. The other names are left in the list.
 */
static void name_leading_columns(table_layout *layout, name_list *names)
{
    for (int i = 0; i < layout->leading; i++) {
        table_column *column = &layout->columns[i];
        int own = names->count;
        split_names(column->text, strlen(column->text), names);
        while (own < names->count && names->roles[own] >= COORDINATES)
            own++;
        if (own < names->count) {
            column->text = pool_format(layout->memory, "%s", names->texts[own]);
            names->roles[own] = ROLE_COUNT;
        }
        column_claim(layout, column);
    }
}

/* The corner's comes first, and then the last in the text above, where any words may stand beside it. */
static table_column find_value(const table_layout *layout, const name_list *corner, const name_list *title)
{
    for (int i = corner->count + title->count - 1; i >= 0; i--) {
        const bool in_title = i < title->count;
        table_column found = claimed(layout, in_title ? title->texts[i] : corner->texts[i - title->count]);
        heading *of = &found.heading;
        if (!column_holds_values(layout, &found) ||
            (in_title && of->unit_state != UNIT_GIVEN && of->role < ROLE_RATIO))
            continue;
        if (in_title && !of->has_arithmetic && (!of->unknown_is_firm || !strpbrk(of->unknown, "/*^+")))
            *of->unknown = '\0';
        return found;
    }
    table_column given = claimed(layout, "");
    for (role each = COORDINATES; each < ROLE_COUNT; each++)
        if (layout->choices[each].given && !layout->choices[each].ignored) {
            given.heading = heading_read_as("", each);
            if (layout->choices[each].unit)
                heading_set_unit(&given.heading, layout->choices[each].unit);
            break;
        }
    return given;
}

/* What the numbers across are, if anything says so. */
static heading find_across(const table_layout *layout, const name_list *corner, const name_list *title)
{
    for (int i = 0; i < corner->count; i++)
        if (corner->roles[i] < COORDINATES && !is_down(layout, corner->roles[i]))
            return claimed(layout, corner->texts[i]).heading;
    for (role each = 0; each < COORDINATES; each++)
        if (layout->choices[each].unit && !choice_names_column(&layout->choices[each]) &&
            !is_down(layout, each)) {
            heading given = heading_read_as("", each);
            heading_set_unit(&given, layout->choices[each].unit);
            return given;
        }
    for (int i = title->count - 1; i >= 0; i--) {
        const heading named = claimed(layout, title->texts[i]).heading;
        if (named.role < COORDINATES && !is_down(layout, named.role) && named.unit_state == UNIT_GIVEN &&
            !*named.unknown)
            return named;
    }
    return (heading){.role = ROLE_COUNT};
}

static ics_code read_across(table_layout *layout, const table_column *column, const heading *across,
                            double *value)
{
    int evidence = layout->data.text.delimiter == ';' ? MARK_COMMA : 0, found = 0;
    for (int i = 0; i < layout->column_count; i++)
        found |= layout->columns[i].summary.evidence | csv_decimal_evidence(layout->columns[i].name);
    char plain[CSV_NUMBER_SIZE];
    if (csv_plain_number(column->name, column->summary.evidence, found ? found : evidence, plain) !=
            CSV_NUMBER ||
        !isfinite(*value = heading_value(across, plain)))
        return LAYOUT_FAIL(
            layout, "`%s` could have a decimal mark or a thousands mark: save the numbers with no grouping",
            column->name);
    return ICS_OK;
}

/* Numbers with no name are fields if those are not down, or angles if they cannot well be temperatures. */
static ics_code guess_across(table_layout *layout, heading *across)
{
    const heading plain = heading_read_as("", ROLE_ANGLE);
    const table_column *first = &layout->columns[layout->leading];
    double low = HUGE_VAL, high = -HUGE_VAL, value;
    bool round_angles = true;
    for (const table_column *column = first; column < layout->columns + layout->column_count; column++) {
        ICS_TRY(read_across(layout, column, &plain, &value));
        low = ics_min(low, value);
        high = ics_max(high, value);
        round_angles &= fmod(value, 15) == 0;
    }
    const bool angles =
        is_down(layout, ROLE_FIELD) && !is_down(layout, ROLE_ANGLE) &&
        (low <= 0 || high > 100 || (round_angles && high == 90) || is_down(layout, ROLE_TEMPERATURE));
    const bool fields = !is_down(layout, ROLE_FIELD) && !is_down(layout, ROLE_BPAR) &&
                        !is_down(layout, ROLE_BPERP) && high < 45;
    if (!angles && !fields)
        return LAYOUT_FAIL(layout, "%s",
                           "the matrix does not say what the numbers across its header are: name them in its "
                           "corner, after a \\, or give \"columns\": {\"___\": {\"unit\": \"___\"}} for the "
                           "field, angle or temperature");
    *across = heading_read_as("", angles ? ROLE_ANGLE : ROLE_FIELD);
    layout->remarks = pool_format(layout->memory, "%s; the numbers across have no name, and are taken as %s",
                                  layout->remarks, angles ? "angles in degrees" : "fields in T");
    return ICS_OK;
}

/* In "theta = 0 deg, 45, 90" the first cell names the rest. */
static void take_first_label(const table_column *first, heading *across)
{
    const heading label = heading_read(first->name);
    const char *number = first->name + strcspn(first->name, "0123456789");
    char suffix[HEADING_SIZE];
    snprintf(suffix, sizeof suffix, "(%s)", number + strspn(number, "0123456789.,"));
    for (role each = 0; each < CONDITIONS && label.is_label; each++)
        if (!isnan(label.conditions[each]) && across->role != each)
            *across = heading_read_as(suffix, each);
}

static ics_code label_column(table_layout *layout, table_column *column, const table_column *value,
                             const heading *across)
{
    heading label = heading_read(column->name);
    if (!label.is_label) {
        const role of = across->role < CONDITIONS ? across->role : ROLE_FIELD;
        label = *across;
        label.bare_angle = of == ROLE_ANGLE && across->unit_state == UNIT_ABSENT;
        ICS_TRY(read_across(layout, column, across, &label.conditions[of]));
    }
    heading *own = &column->heading;
    *own = value->heading;
    for (role each = 0; each < CONDITIONS; each++)
        own->conditions[each] =
            isnan(label.conditions[each]) ? own->conditions[each] : label.conditions[each];
    own->bare_angle |= label.bare_angle;
    own->named_direction = isnan(label.conditions[ROLE_ANGLE]) ? own->named_direction : label.named_direction;
    const ics_angle_origin origin =
        label.origin == ICS_ANGLE_FROM_HEADING && across->role == ROLE_ANGLE ? across->origin : label.origin;
    own->origin = origin == ICS_ANGLE_FROM_HEADING ? own->origin : origin;
    own->origin_unclear |= label.origin_unclear;
    own->letter_only = false;
    column->text =
        pool_format(layout->memory, "%s%s%.80s", value->text, *value->text ? "; " : "", column->name);
    return ICS_OK;
}

ics_code matrix_label_columns(table_layout *layout)
{
    name_list *corner = POOL_NEW(layout->memory, name_list, 2), *title = corner + 1;
    const size_t skipped = layout->preamble - ics_min_size(layout->preamble, MOST_TITLE_BYTES);
    split_names(layout->sheet->text + skipped, layout->preamble - skipped, title);
    name_leading_columns(layout, corner);
    const table_column value = find_value(layout, corner, title), *first = &layout->columns[layout->leading];
    if (value.heading.role == ROLE_COUNT)
        return LAYOUT_FAIL(
            layout, "%s",
            "the matrix does not say what it holds: put the name and unit on a line above it, or "
            "give \"columns\": {\"___\": {\"unit\": \"___\"}} for ic, ic_per_width, jc, ratio or n");
    heading across = find_across(layout, corner, title);
    const bool bare = cell_is_bare_number(layout->columns[layout->column_count - 1].name);
    if (bare)
        take_first_label(first, &across);
    if (bare && across.role == ROLE_COUNT)
        ICS_TRY(guess_across(layout, &across));
    if (bare && (*across.unknown || across.unit_state == UNIT_WRONG || across.power_either_way ||
                 across.logarithm == LOG_EITHER || across.unit.milli_or_mega))
        return LAYOUT_FAIL(
            layout,
            "the name of the %s across the matrix has a unit, factor or word that is not understood%s%s",
            role_keys[across.role], *across.unknown ? ": " : "", across.unknown);
    if (bare && across.unit_state == UNIT_ABSENT && !strstr(layout->remarks, "across"))
        layout->remarks =
            pool_format(layout->memory, "%s; the %s across has no unit, and is taken to be in %s",
                        layout->remarks, role_keys[across.role], dimension_unit(role_dimension(across.role)));
    for (int i = layout->leading; i < layout->column_count; i++)
        ICS_TRY(label_column(layout, &layout->columns[i], &value, &across));
    /* An empty corner is whichever of field and angle is not across. */
    if (layout->leading == 1 && layout->columns[0].heading.role == ROLE_COUNT) {
        const role down = isnan(first->heading.conditions[ROLE_FIELD]) ? ROLE_FIELD : ROLE_ANGLE;
        layout->columns[0].heading = heading_read_as(layout->columns[0].text, down);
        if (layout->choices[down].unit)
            heading_set_unit(&layout->columns[0].heading, layout->choices[down].unit);
    }
    return ICS_OK;
}
