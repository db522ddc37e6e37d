/* The words of a heading, and whatever else is left of it. */
#include "input/table/headings/parts.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define DIRECTIONS \
    (WORD(PARALLEL) | WORD(IN_PLANE) | WORD(PERPENDICULAR) | WORD(NORMAL) | WORD(C) | WORD(PLANE))

void parts_doubt(heading_parts *self, const char *at, size_t length, bool firm)
{
    heading *said = &self->said;
    if (*said->unknown && (said->unknown_is_firm || !firm))
        return;
    length = ics_min_size(length, sizeof said->unknown - 1);
    while (length > 1 && (at[length] & 0xc0) == 0x80)
        length--;
    snprintf(said->unknown, sizeof said->unknown, "%.*s", (int)length, at);
    said->unknown_is_firm = firm;
}

int parts_depth(const heading_parts *self, const char *at)
{
    int depth = 0;
    for (const char *before = self->text; before < at; before++)
        depth += (*before == '(' || *before == '[') - (depth && (*before == ')' || *before == ']'));
    return depth;
}

static size_t letters_length(const char *at)
{
    size_t length = 0;
    while (isalpha((unsigned char)at[length]) || (at[length] & 0x80))
        length++;
    return length;
}

/* The length of Ic, I_c, Jc and the like, or 0. */
static size_t current_symbol_length(const char *at)
{
    if (!*at || !strchr("IiJjKk", *at))
        return 0;
    const size_t gap = at[1] && strchr("_ ,.-", at[1]);
    return tolower((unsigned char)at[1 + gap]) == 'c' && (!gap || letters_length(at + 2) == 1) ? 2 + gap : 0;
}

static bool mentions_self_field(const char *at, size_t length)
{
    char inside[HEADING_SIZE];
    snprintf(inside, sizeof inside, "%.*s", (int)length, at);
    for (const char *zero = inside; (zero = strchr(zero, '0')); zero++)
        if (zero > inside && strchr("([,;= ", zero[-1]) && zero[1 + (zero[1] == ' ')] == 'T')
            return true;
    return strcasestr(inside, "sf");
}

/* The conditions in "Ic/Ic(77 K, 0 T)" or "normalised to 77 K" are the divisor's, and not the column's. */
void parts_take_divisor(heading_parts *self)
{
    static const char *const leads[] = {"ised to", "ized to", "ised by", "ized by", "% of"};
    for (char *slash = self->text; (slash = strchr(slash, '/')); slash++) {
        char *end = slash + 1 + strspn(slash + 1, " ");
        if (!current_symbol_length(end))
            continue;
        end += current_symbol_length(end);
        end += strspn(end, "_,") == 1 && (end[1] == '0' || isalpha((unsigned char)end[1]));
        end += strcspn(end, " _([,;)]");
        end += *end == '(' || *end == '[' ? strcspn(end, ")]") : 0;
        memset(slash, ' ', (size_t)(end - slash));
        self->divided = true;
    }
    for (int i = 0; i < ICS_COUNT(leads); i++) {
        char *rest = strcasestr(self->text, leads[i]);
        if (rest && !strcasestr(rest, "width") && !strcasestr(rest, "(A"))
            rest[*rest == '%' ? 1 : 4] = '\0';
    }
    if (!self->divided && !strcasestr(self->text, "lift") && !strcasestr(self->text, "norm"))
        return;
    for (char *open = self->text; (open = strpbrk(open, "([")); open++)
        if (mentions_self_field(open, strcspn(open, ")]")))
            memset(open, ' ', strcspn(open, ")]"));
}

/* "B perpendicular to I" and "surface current" say nothing of the field's angle to the tape. */
static void take_direction(heading_parts *self, const char *at, word_set word, word_set previous)
{
    int statement = 0;
    while (statement < self->mark_count && self->marks[statement].at < at)
        statement++;
    word_set *said = &self->directions[statement];
    if ((word & WORD(CURRENT)) && (previous == WORD(PERPENDICULAR) || previous == WORD(PLANE)))
        *said &= ~previous;
    else if ((word & WORD(CURRENT)) && previous == WORD(PARALLEL) && (self->words & (WORD(B) | WORD(FIELD))))
        parts_doubt(self, "parallel to the current", 23, true);
    if ((word & WORD(AXIS)) && !((self->words | word) & (WORD(C) | WORD(NORMAL))))
        parts_doubt(self, at, letters_length(at), false);
    if ((word & WORD(FROM)) && !(self->words & DIRECTIONS))
        self->measured_from = true;
    *said |= word & (DIRECTIONS | (self->measured_from ? WORD(TAPE) : 0));
}

/* Letters and digits, as S1 or SCS4050, name a sample; but E6 is a factor, and cm2 part of a unit. */
static bool is_identifier(const char *at, size_t letters, size_t digits)
{
    const int last = tolower((unsigned char)at[letters - 1]);
    return digits && !(letters == 1 && (last == 'e' || last == 'x')) &&
           !(last == 'm' && digits == 1 && at[letters] == '2');
}

/* A column such as `Tempsonde` must be refused, and not passed over as if the file had no temperature. */
static word_set coordinate_within(const char *at, size_t letters)
{
    char word[HEADING_SIZE];
    snprintf(word, sizeof word, "%.*s", (int)letters, at);
    if (strcasestr(word, "angle") || strcasestr(word, "theta"))
        return WORD(ANGLE);
    const bool temperature =
        strcasestr(word, "temperat") || strstr(word, "Temp") || !strncasecmp(word, "temp", 4);
    return temperature && !strcasestr(word, "templ") && !strcasestr(word, "tempo") ? WORD(TEMPERATURE) : 0;
}

static word_set read_word(heading_parts *self, const char *at, word_set previous, size_t *length)
{
    const size_t symbol = current_symbol_length(at), letters = symbol == 3 ? 3 : letters_length(at);
    const size_t digits = strspn(at + letters, "0123456789");
    const char joined[] = {*at, 'c'};
    word_set word = symbol == 3 ? vocabulary_find(joined, 2) : vocabulary_find(at, letters);
    *length = letters + digits;
    if (letters == 1 && at == self->text && tolower((unsigned char)*at) == 'k')
        return WORD(CURRENT);
    if ((word & WORD(LOG)) && text_starts_with(at + letters + (at[letters] == '_'), "10")) {
        *length = letters + (at[letters] == '_') + 2;
        return WORD(LOG10);
    }
    if ((word & (WORD(IC) | WORD(JC))) && digits == 1 && at[letters] == '0')
        return word | WORD(SECONDARY);
    if (digits && word == WORD(LN) && at[letters] == '2') /* liquid nitrogen */
        return WORD(HARMLESS);
    if (digits && (word & (WORD(LOG) | WORD(FILLER) | WORD(C) | WORD(PLANE))))
        word = 0;
    const bool suffix = !word && at - self->text > 2 && at[-1] == '-' && isdigit((unsigned char)at[-2]) &&
                        (previous & WORD(HARMLESS)); /* of a part number */
    const bool name =
        suffix || ((previous & WORD(LABEL)) && (!word || (letters == 1 && self->words != previous)));
    if (name || (!word && is_identifier(at, letters, digits) && strncasecmp(at, "log", 3) != 0))
        return WORD(HARMLESS);
    if (!word || (word & (WORD(OTHER) | WORD(ARITHMETIC)))) {
        self->said.has_arithmetic |= (word & WORD(ARITHMETIC)) != 0;
        parts_doubt(self, at, *length, digits || parts_depth(self, at) || (word & WORD(ARITHMETIC)));
        self->unknown_words++;
    }
    return word ? word : coordinate_within(at, letters);
}

/* "/w", "per cm" and "/4 mm" divide by a width. Returns the length of what follows the sign or word. */
static size_t read_width(heading_parts *self, const char *at)
{
    const char *number = at + strspn(at, " _"), *name = number + number_length(number);
    name += strspn(name, " _");
    const size_t letters = letters_length(name);
    spelled_unit length;
    if (vocabulary_find(name, letters) & WORD(WIDTH))
        self->words |= WORD(SHEET);
    else if (spelling_read(name, letters, &length) && length.unit.dimension == DIM_LENGTH)
        self->per_length = unit_apply(length.unit, number_length(number) ? number : "1");
    else
        return 0;
    return (size_t)(name + letters - at);
}

static size_t read_sign(heading_parts *self, const char *at)
{
    const size_t width = *at == '/' ? read_width(self, at + 1) : 0, number = (size_t)number_length(at);
    if (*at == '0' && at[1] == '-' && isdigit((unsigned char)at[2])) /* a range, as 0-180 */
        return 2 + strspn(at + 2, "0123456789");
    if (isdigit((unsigned char)*at) && number) {
        if (strspn(at, "0123456789") + (at[number - 1] == '.') == number)
            self->largest_label = ics_max(self->largest_label, strtod(at, NULL));
        else
            parts_doubt(self, at, number, true);
        return number;
    }
    const bool times = *at == '*' && isalnum((unsigned char)at[1 + strspn(at + 1, " ")]);
    if (!width && (times || strchr("/^+%", *at)))
        parts_doubt(self, at, 1 + strcspn(at + 1, " ([)]"), true);
    return 1 + width;
}

void parts_take_words(heading_parts *self)
{
    word_set previous = 0;
    size_t length;
    for (const char *at = self->text; *at; at += length) {
        if (!letters_length(at)) {
            length = read_sign(self, at);
            continue;
        }
        const word_set word = read_word(self, at, previous, &length);
        if (word & WORD(PER))
            length += read_width(self, at + length);
        take_direction(self, at, word, previous);
        self->words |= word;
        previous = word && !(word & ~(WORD(FILLER) | WORD(FROM))) ? previous & ~WORD(LABEL) : word;
    }
}
