#include "input/table/layout/prose.h"

#include "base/numeric.h"
#include "input/table/layout/columns.h"
#include "input/table/layout/series.h"
#include "input/text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_PHRASES = 10000, MOST_LINE_BYTES = 1000, MOST_REMARK_BYTES = 500 };

static void remark(table_layout *layout, const table_phrase *on, const char *what)
{
    if (strlen(layout->remarks) < MOST_REMARK_BYTES)
        layout->remarks = pool_format(layout->memory, "%s; `%.60s` on line %d %s", layout->remarks, on->text,
                                      on->line, what);
}

static bool has_words(const char *text)
{
    for (; *text; text++)
        if ((isalpha((unsigned char)*text) && tolower((unsigned char)*text) != 'e') || (*text & 0x80))
            return true;
    return false;
}

static size_t phrase_length(const char *text)
{
    int depth = 0;
    size_t i = 0;
    for (; text[i]; i++) {
        depth += (text[i] == '(' || text[i] == '[') - (text[i] == ')' || text[i] == ']');
        const bool decimal =
            text[i] == ',' && i && isdigit((unsigned char)text[i - 1]) && isdigit((unsigned char)text[i + 1]);
        const bool next_name = i && text[i] == ' ' && strchr(")]", text[i - 1]) &&
                               isalpha((unsigned char)text[i + 1]) && strpbrk(text + i, "([");
        if (depth <= 0 && !decimal &&
            (strchr(",;\t", text[i]) || next_name || text_starts_with(text + i, " and ")))
            break;
    }
    return i;
}

/* "Width (mm): 12", or that in two cells, becomes "Width = 12 mm". */
static char *join_value(pool *memory, char *line)
{
    const size_t name = strcspn(line, ":=,;\t");
    char *value = line + name + strspn(line + name, ":=,;\t ");
    const size_t open = strcspn(line, "([");
    if (!name || !line[name] || strcspn(line, "0123456789") < name || !cell_is_quantity(value))
        return line;
    if (open > name || !cell_is_bare_number(value))
        return pool_format(memory, "%s = %s", text_trim(pool_format(memory, "%.*s", (int)name, line)), value);
    return pool_format(memory, "%.*s = %s %.*s", (int)open, line, value, (int)strcspn(line + open + 1, ")]"),
                       line + open + 1);
}

/* As "Ic (77 K, self-field) = 200 A", which rates the tape, and says nothing of the rows. */
static bool is_rating(const char *line)
{
    static const char *const marks[] = {"self",  "s.f", " sf",     ",sf",  "ref",
                                        "spec.", "ic0", "normali", "rated"};
    for (int i = 0; i < ICS_COUNT(marks); i++)
        if (strcasestr(line, marks[i]))
            return true;
    for (const char *at = line; *at; at++) {
        const char *next = at + 1 + (at[1] == ' ');
        if (isdigit((unsigned char)*at) && *next == 'A' && !isalnum((unsigned char)next[1]))
            return true;
    }
    return false;
}

static void add_line(table_layout *layout, const char *from, const char *end, table_phrase place)
{
    from += strspn(from, " \t\n\"#%!/");
    char copy[MOST_LINE_BYTES];
    size_t length = 0;
    for (; from < end && length < sizeof copy - 1; from++)
        if (*from != '"')
            copy[length++] = *from;
    while (length && strchr(",;\t\n ", copy[length - 1]))
        length--;
    copy[length] = '\0';
    if (!has_words(copy))
        return;
    const bool lists = !strncasecmp(copy, "units:", 6) || !strncasecmp(copy, "columns:", 8);
    const char *line = join_value(layout->memory, lists ? strchr(copy, ':') + 1 : copy);
    place.rating = is_rating(line);
    for (const char *at = line; *at && layout->phrase_count < MOST_PHRASES; at += length + !!at[length]) {
        length = phrase_length(at);
        place.text = text_trim(pool_format(layout->memory, "%.*s", (int)length, at));
        if (*place.text)
            *POOL_APPEND(layout->memory, layout->phrases, layout->phrase_count) = place;
    }
}

void prose_gather(table_layout *layout, csv_row *row)
{
    if (layout->sheet->lines) /* the text is not the file's own */
        return;
    csv_cursor cursor = {layout->sheet->text, 0, layout->data.text.delimiter};
    int block = 0, after_rows = 0;
    for (const char *from = cursor.at; csv_next(&cursor, row); from = cursor.at) {
        const bool in_body = from >= layout->data.text.at;
        if (in_body && !row->comment) {
            block += !after_rows;
            after_rows = 1;
        } else if (row->line == layout->header->line ? !layout->header->count
                                                     : row->comment || row->line < layout->header->line) {
            after_rows = 0;
            if (layout->phrase_count < MOST_PHRASES)
                add_line(layout, from, cursor.at, (table_phrase){.line = row->line, .block = block});
        }
    }
    layout->block_count = block;
    if (layout->phrase_count == MOST_PHRASES)
        remark(layout, &layout->phrases[MOST_PHRASES - 1], "is the last comment that is read");
}

/* "Ic = 200 A" gives a value, and not a column's unit. */
static bool gives_a_value(const char *text)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        const char *number = at + 1 + strspn(at + 1, " ");
        if (depth > 0 || !strchr(" =:", *at) || !isdigit((unsigned char)*number) ||
            text_starts_with(number, "10^"))
            continue;
        const heading rest = heading_read_as(number, ROLE_IC);
        if (!heading_has_conditions(&rest) && !rest.power)
            return true;
    }
    return false;
}

static void take_unit(table_layout *layout, table_column *column, const table_phrase *from,
                      const heading *said)
{
    heading *own = &column->heading;
    const bool same = said->role == own->role || (own->role == ROLE_IC && said->role == ROLE_IC_PER_WIDTH);
    if (!same || own->unit_state != UNIT_ABSENT || said->unit_state != UNIT_GIVEN)
        return;
    if (*said->unknown || said->logarithm != own->logarithm || said->engineering ||
        (said->power && own->power)) {
        remark(layout, from, "is not understood in full, and its unit is not used");
        return;
    }
    own->role = said->role;
    own->unit = said->unit;
    own->unit_state = UNIT_GIVEN;
    own->letter_only = false;
    if (said->power) {
        own->power = said->power;
        own->power_either_way = said->power_either_way;
    }
    remark(layout, from, "gives a unit");
}

/* Whether a line has a unit for each column, and nothing else. */
static bool is_row_of_units(const table_layout *layout, int first)
{
    int count = 0;
    for (; first + count < layout->phrase_count &&
           layout->phrases[first + count].line == layout->phrases[first].line;
         count++)
        if (!heading_is_unit(layout->phrases[first + count].text))
            return false;
    return count == layout->column_count &&
           (!first || layout->phrases[first - 1].line != layout->phrases[first].line);
}

void prose_take_units(table_layout *layout)
{
    const int columns = layout->leading ? layout->leading : layout->column_count;
    for (int p = 0; p < layout->phrase_count && !layout->phrases[p].block; p++) {
        const table_phrase *phrase = &layout->phrases[p];
        const bool in_order = (!p || phrase[-1].line != phrase->line) && is_row_of_units(layout, p);
        if (gives_a_value(phrase->text))
            continue;
        const heading named = heading_read(phrase->text);
        for (int i = 0; i < columns; i++) {
            table_column *column = &layout->columns[i];
            if (column->heading.role == ROLE_COUNT)
                continue;
            const heading said =
                in_order ? heading_read_as(pool_format(layout->memory, "value (%s)", phrase[i].text),
                                           column->heading.role)
                         : named;
            take_unit(layout, column, in_order ? &phrase[i] : phrase, &said);
        }
    }
}

/* False when the phrase does not state the condition. */
static bool read_condition(const table_layout *layout, table_phrase *phrase, role of)
{
    const heading said = heading_read_as(phrase->text, ROLE_IC);
    phrase->value = said.conditions[of];
    phrase->named_direction = of == ROLE_ANGLE && said.named_direction;
    const bool own_origin = said.origin_unclear || (said.origin != ICS_ANGLE_FROM_HEADING &&
                                                    said.origin != layout->request->options->angle_from);
    phrase->plain = !*said.unknown && !phrase->rating && !(of == ROLE_ANGLE && own_origin);
    /* Neither the room's temperature, nor Tc, nor a time `t`, is that of the rows. */
    if (of == ROLE_TEMPERATURE)
        return phrase->value >= 1.5 && phrase->value <= 150 && strcasecmp(said.unknown, "tc") != 0 &&
               !strcasestr(phrase->text, "critical temp") &&
               !(text_starts_with(phrase->text, "t ") && !strchr(phrase->text, 'K'));
    return !isnan(phrase->value);
}

static bool differ(const table_phrase *one, double value, role of)
{
    return fabs(one->value - value) > (of == ROLE_FIELD ? 2e-3 + 0.02 * fabs(value) : 0.45);
}

/* One phrase for each block that has any. A plain one beats the others, and two that disagree are not plain.
 */
static phrase_list list_statements(table_layout *layout, role of)
{
    phrase_list list = {NULL, 0};
    bool torn = false;
    for (int p = 0; p < layout->phrase_count; p++) {
        table_phrase phrase = layout->phrases[p];
        if (!read_condition(layout, &phrase, of))
            continue;
        table_phrase *last = list.count ? &list.items[list.count - 1] : NULL;
        if (!last || last->block != phrase.block) {
            *POOL_APPEND(layout->memory, list.items, list.count) = phrase;
            torn = false;
        } else if (phrase.plain && last->plain && differ(last, phrase.value, of)) {
            last->plain = false;
            torn = true;
        } else if (phrase.plain && !last->plain && !torn) {
            *last = phrase;
        }
    }
    return list;
}

static ics_code take_blocks(table_layout *layout, role of, phrase_list list, bool stated)
{
    const table_series *last = &layout->series[layout->value_count - 1];
    const bool simple = !stated && !list.items->block &&
                        last->along[ROLE_FIELD] == layout->series->along[ROLE_FIELD] &&
                        (of == ROLE_TEMPERATURE || !series_has(last, ROLE_BPAR));
    for (const table_phrase *phrase = list.items; phrase < list.items + list.count; phrase++)
        if (!simple || !phrase->plain)
            return ics_bad_input(layout->error,
                                 "%s:%d: comments such as `%.60s` head blocks of rows that differ in %s, and "
                                 "cannot be read with certainty: put it in a column, or give \"columns\": "
                                 "{\"%s\": null} if they do not differ",
                                 layout->sheet->name, phrase->line, phrase->text, role_keys[of],
                                 role_keys[of]);
    layout->blocks[of] = list;
    for (int i = 0; i < layout->series_count; i++)
        layout->series[i].fixed[of] = list.items->value;
    return ICS_OK;
}

static ics_code take_condition(table_layout *layout, role of)
{
    bool stated = false;
    for (int i = 0; i < layout->series_count; i++)
        stated |= series_has(&layout->series[i], of);
    const phrase_list list = list_statements(layout, of);
    phrase_list heads = list;
    heads.count -= list.count && list.items[list.count - 1].block == layout->block_count; /* no rows follow */
    for (int i = 1; i < heads.count; i++)
        if (differ(&heads.items[i], heads.items->value, of))
            return take_blocks(layout, of, heads, stated);
    if (!list.count || of != ROLE_TEMPERATURE)
        return ICS_OK;
    const table_phrase *first = list.items;
    if (stated) {
        if (layout->value_count == 1 && differ(first, layout->series->fixed[of], of))
            remark(layout, first, "states another temperature, which is not used");
    } else if (first->plain && !first->block) {
        for (int i = 0; i < layout->series_count; i++)
            layout->series[i].fixed[of] = first->value;
        layout->titled_temperature = true;
        remark(layout, first, "gives the temperature");
    } else {
        remark(layout, first, "is not taken as the temperature of the rows (`columns` can give its `value`)");
    }
    return ICS_OK;
}

ics_code prose_take_conditions(table_layout *layout)
{
    for (role each = 0; each < CONDITIONS; each++)
        if (!layout->series->along[each] && !layout->choices[each].ignored &&
            (each == ROLE_TEMPERATURE || !series_has(layout->series, ROLE_BPAR)))
            ICS_TRY(take_condition(layout, each));
    return ICS_OK;
}

ics_code prose_check_width(table_layout *layout)
{
    const double width = layout->request->options->sample_width;
    const table_phrase *other = NULL;
    bool cut = false; /* the sample may be narrower than its tape */
    for (int p = 0; p < layout->phrase_count && layout->value == ROLE_IC; p++) {
        const table_phrase *phrase = &layout->phrases[p];
        cut |= strcasestr(phrase->text, "bridge") || strcasestr(phrase->text, "slit");
        if (!strcasestr(phrase->text, "width") && !strcasestr(phrase->text, "wide"))
            continue;
        const double said = heading_read_as(phrase->text, ROLE_IC).width;
        if (fabs(said / width - 1) <= 0.1)
            return ICS_OK;
        other = isnan(said) ? other : phrase;
    }
    if (!other)
        return ICS_OK;
    if (!cut && layout->series->value->chosen_as == ROLE_COUNT &&
        (!strncasecmp(other->text, "width", 5) || !strncasecmp(other->text, "sample", 6)))
        return ics_bad_input(
            layout->error,
            "%s:%d: the file says `%.60s`, but `sample_width` is %g mm: mend it, or if Ic is "
            "not for the file's width, name its column in `columns`",
            layout->sheet->name, other->line, other->text, 1e3 * width);
    remark(layout, other, "is not the `sample_width`, which is used");
    return ICS_OK;
}

const table_phrase *prose_block_at(const table_layout *layout, role of, int line)
{
    const table_phrase *found = layout->blocks[of].items;
    for (int count = layout->blocks[of].count; count > 1;) {
        const int half = count / 2;
        found += found[half].line < line ? half : 0;
        count -= half;
    }
    return found;
}
