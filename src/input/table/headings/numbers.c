/* The numbers of a heading, which are factors or conditions, and its unit. */
#include "input/table/headings/parts.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char *from, *end;
    char plain[32];
    bool is_power; /* written as 10^6 or 1e6 */
    bool doubtful; /* as 1,000 or 0_5 */
    char *sign;    /* the nearest character before it that is not blank, or NULL */
} number;

static char *last_before(heading_parts *self, char *at)
{
    while (at > self->text && (at[-1] == ' ' || at[-1] == '_'))
        at--;
    return at > self->text ? at - 1 : NULL;
}

static void blank(char *from, const char *end)
{
    memset(from, ' ', (size_t)(end - from));
}

static number read_number(heading_parts *self, char *at)
{
    const size_t before = (size_t)(at - self->text), digits = strspn(at, "0123456789");
    number read = {.from = at, .end = at + number_length(at)};
    const bool other_mark =
        digits && at[digits] && strchr(",pP", at[digits]) && isdigit((unsigned char)at[digits + 1]);
    if (other_mark)
        read.end = at + digits + 1 + strspn(at + digits + 1, "0123456789");
    read.end += read.end == at;
    read.doubtful = (other_mark && *at != '0' && read.end - at == (ptrdiff_t)digits + 4) ||
                    read.end - at > 24 ||
                    (before > 1 && strchr("_-", at[-1]) && isdigit((unsigned char)at[-2]) &&
                     (before < 3 || !isalpha((unsigned char)at[-3])));
    snprintf(read.plain + 1, sizeof read.plain - 1, "%.*s", (int)(read.end - at), at);
    const bool has_sign = before && strchr("+-", at[-1]) && (before == 1 || !isalnum((unsigned char)at[-2]));
    read.from -= has_sign;
    read.plain[0] = (char)(has_sign ? at[-1] : '+');
    if (other_mark && !read.doubtful)
        read.plain[1 + digits] = '.';
    read.is_power = strpbrk(read.plain, "eE");
    read.doubtful |= !strncasecmp(at, "10e", 3) && read.is_power; /* often meant as a power of ten */
    char *exponent = text_starts_with(at, "10^") ? at + 3 + (at[3] == '(') : NULL;
    if (exponent && number_length(exponent)) {
        read.end = exponent + number_length(exponent);
        read.doubtful |= memchr(exponent, '.', (size_t)(read.end - exponent)) != NULL;
        snprintf(read.plain, sizeof read.plain, "+1e%.*s", (int)(read.end - exponent), exponent);
        read.end += at[3] == '(' && *read.end == ')';
        read.is_power = true;
    }
    read.sign = last_before(self, read.from);
    return read;
}

/* The length of the longest unit at a place, which ends with a word. One that means something comes first. */
static size_t unit_at(const char *at, const char *stops, spelled_unit *found)
{
    size_t best = 0;
    int depth = 0;
    for (size_t length = 1; length < SPELLING_SIZE && at[length - 1] && depth >= 0; length++) {
        const char last = at[length - 1];
        if (last == '(' && (length == 1 || at[length - 2] != '/'))
            break;
        depth += (last == '(') - (last == ')');
        spelled_unit trial;
        if (!depth && strchr(stops, at[length]) && !strchr(" _", last) && spelling_read(at, length, &trial) &&
            (!best || trial.unit.dimension != DIM_ANY)) {
            *found = trial;
            best = length;
        }
    }
    return best;
}

/* The length of the gap and the unit after a number. In "B0 T", "2G" and "1 T=77" there is none. */
static size_t unit_after(const heading_parts *self, const number *of, spelled_unit *found)
{
    const bool glued = of->from > self->text && isalpha((unsigned char)of->from[-1]) && !of->is_power &&
                       tolower((unsigned char)of->from[-1]) != 'x';
    const char *at = of->end + (glued ? 0 : strspn(of->end, " _"));
    size_t length = isalpha((unsigned char)*at) || (*at & 0x80) ? unit_at(at, " _,;:()[]-=", found) : 0;
    const int letter = length == 1 ? tolower((unsigned char)*at) : 0;
    if (letter == 'c' || (letter == 't' && at[1 + strspn(at + 1, " ")] == '=') ||
        (letter == 'g' && strtod(of->plain, NULL) < 3) || !strncasecmp(at, "in ", 3))
        length = 0;
    return length ? (size_t)(at - of->end) + length : 0;
}

/* The coordinate that stands before the sign in "T = 77", and where its name starts. */
static role name_before(heading_parts *self, const number *of, char **start)
{
    char *last = of->sign && strchr("=:", *of->sign) ? last_before(self, of->sign) : NULL;
    if (!last)
        return ROLE_COUNT;
    for (*start = last + 1; *start > self->text && isalpha((unsigned char)(*start)[-1]);)
        --*start;
    const word_set word = vocabulary_find(*start, (size_t)(last + 1 - *start));
    return word & WORD(ANGLE)                     ? ROLE_ANGLE
           : word & (WORD(T) | WORD(TEMPERATURE)) ? ROLE_TEMPERATURE
           : word & (WORD(B) | WORD(FIELD))       ? ROLE_FIELD
                                                  : ROLE_COUNT;
}

static void set_condition(heading_parts *self, const number *of, role which, double value)
{
    double *condition = &self->said.conditions[which];
    if (which == ROLE_ANGLE && self->mark_count < MOST_MARKS) {
        self->marks[self->mark_count].at = of->from;
        self->marks[self->mark_count++].angle = value;
    } else if (!isnan(*condition) && *condition != value) {
        parts_doubt(self, of->from, (size_t)(of->end - of->from), true);
    }
    *condition = value;
}

/* "at 77 K", "45deg", "theta = 45", "1 uV/cm", "4 mm"; and the 0 of "0 = along c". */
static bool take_condition(heading_parts *self, number *of, const spelled_unit *after, size_t unit_length)
{
    char *name = NULL;
    const role named = name_before(self, of, &name);
    const dimension kind = unit_length ? after->unit.dimension : DIM_NONE;
    const double value = unit_length ? unit_apply(after->unit, of->plain) : strtod(of->plain, NULL);
    const bool stated = of->sign && (strchr("=@", *of->sign) ||
                                     (*of->sign == 't' && of->sign > self->text && of->sign[-1] == 'a'));
    const bool explains = strspn(of->end + strspn(of->end, " "), "=:") || (stated && *of->sign == '=');
    role which = 0;
    while (which < CONDITIONS && role_dimension(which) != kind)
        which++;
    if (!unit_length)
        which = named == ROLE_COUNT && (value == 0 || value == 90) && explains ? ROLE_ANGLE : named;
    if (kind == DIM_ELECTRIC_FIELD)
        self->said.criterion = value;
    else if (kind == DIM_LENGTH)
        self->said.width = value >= 5e-4 ? value : self->said.width; /* less is a thickness or a bridge */
    else if (which >= CONDITIONS || (of->is_power && !stated) || !isfinite(value))
        return false;
    else
        set_condition(self, of, which, value);
    self->said.bare_angle |= named == ROLE_ANGLE && !unit_length;
    if (named != ROLE_COUNT && name &&
        !(vocabulary_find(name, strcspn(name, " _=:")) & (WORD(PARALLEL) | WORD(PERPENDICULAR))))
        of->from = name;
    of->end += unit_length;
    return true;
}

/* "Jc (10^6 A/cm2)" and "Ic/1000" can be read in one way. "Jc x 10^6" is written for either. */
static bool take_factor(heading_parts *self, number *of, bool before_unit)
{
    const char *sign = of->sign, *next = of->end + strspn(of->end, " ");
    const bool times = sign && (*sign == '*' || (tolower((unsigned char)*sign) == 'x' &&
                                                 (sign == self->text || !isalpha((unsigned char)sign[-1]) ||
                                                  tolower((unsigned char)sign[-1]) == 'c')));
    const bool over = sign && *sign == '/';
    const bool times_next = *next == '*' || (*next == 'x' && !isalpha((unsigned char)next[1]));
    const double power = log10(strtod(of->plain, NULL));
    if (!times && !over && !times_next && !of->is_power && !(before_unit && parts_depth(self, of->from)))
        return false;
    of->from = times || over ? of->sign : of->from;
    if (!(fabs(power) <= 30) || fabs(power - round(power)) > 1e-12 || self->said.power) {
        self->said.has_arithmetic |= times;
        parts_doubt(self, of->from, (size_t)(of->end - of->from), true);
        return true;
    }
    const char *closed = strpbrk(self->text, ")]");
    const bool divides_name = over && !parts_depth(self, of->from) && (!closed || closed > of->from);
    self->said.power = (int)round(power);
    self->said.power_either_way = !divides_name && !(before_unit && (!times || parts_depth(self, of->from)));
    of->end += times_next ? next + 1 - of->end : 0;
    return true;
}

/* The 2 of cm2, cm^2 or cm-2, and the 10 of log10. */
static bool is_part_of_a_name(const heading_parts *self, const char *at)
{
    const char *before = at;
    while (before > self->text && strchr("^-", before[-1]))
        before--;
    if (before > self->text && tolower((unsigned char)before[-1]) == 'm' && strchr("12", *at) &&
        !isalnum((unsigned char)at[1]) && at[1] != '.')
        return true;
    before = at - (at > self->text && at[-1] == '_');
    return before - self->text >= 3 && !strncasecmp(before - 3, "log", 3);
}

static void take_named_factors(heading_parts *self)
{
    static const char *const names[] = {"thousand", "million", "billion"};
    for (int i = 0; i < ICS_COUNT(names); i++) {
        char *at = strcasestr(self->text, names[i]);
        const char *end = at ? at + strlen(names[i]) : NULL;
        if (!at || self->said.power || text_starts_with(end, "th"))
            continue;
        self->said.power = 3 * (i + 1);
        end += *end == 's';
        blank(at, end + (text_starts_with(end, " of ") ? 3 : 0));
    }
}

void parts_take_numbers(heading_parts *self)
{
    take_named_factors(self);
    for (char *at = self->text; *at;) {
        const bool point = *at == '.' && (at == self->text || !isalnum((unsigned char)at[-1]));
        if (!isdigit((unsigned char)at[point])) {
            at++;
            continue;
        }
        if (is_part_of_a_name(self, at)) {
            at += point + strspn(at + point, "0123456789");
            continue;
        }
        number read = read_number(self, at);
        spelled_unit after;
        const size_t unit_length = unit_after(self, &read, &after);
        const bool per =
            read.sign &&
            (*read.sign == '/' || (read.sign > self->text && text_starts_with(read.sign - 1, "/(")) ||
             (read.sign - self->text >= 2 && !strncasecmp(read.sign - 2, "per", 3)));
        const bool is_width = per && unit_length && after.unit.dimension == DIM_LENGTH;
        if (read.doubtful && (unit_length || read.is_power))
            parts_doubt(self, read.from, (size_t)(read.end - read.from) + unit_length, true);
        else if (!is_width && !read.doubtful &&
                 (take_condition(self, &read, &after, unit_length) || take_factor(self, &read, unit_length)))
            blank(read.from, read.end);
        at = read.end;
    }
}

/* A lone C is Celsius in a temperature's heading, and elsewhere an axis or a subscript. */
static bool may_be_celsius(const char *text)
{
    return strcasestr(text, "temp") ||
           (!strcasestr(text, "theta") && !strcasestr(text, "angle") && !strcasestr(text, "t_c") &&
            (tolower((unsigned char)*text) == 't' || strcasestr(text, "set")));
}

/* How likely the unit at a place is the heading's: 0 for not at all. */
static int unit_score(heading_parts *self, char *at, size_t length, dimension kind)
{
    const char *sign = last_before(self, at);
    const bool after_in =
        sign && sign - self->text >= 2 && !strncasecmp(sign - 1, "in", 2) && strchr("([", sign[-2]);
    const bool bracketed = after_in || (sign && strchr("([,;", *sign) && parts_depth(self, at));
    if (!sign || (length == 1 && tolower((unsigned char)*at) == 'c' && !may_be_celsius(self->text)) ||
        (!bracketed && (kind == DIM_ANY || kind == DIM_LENGTH)))
        return 0;
    const bool last = !at[length + strspn(at + length, " _,;@)]")];
    return 1 + (bracketed ? 4 : 2 * last) + (kind >= DIM_CURRENT && kind <= DIM_CURRENT_DENSITY);
}

void parts_take_unit(heading_parts *self)
{
    char *best = NULL;
    size_t best_length = 0;
    int best_score = 0;
    for (char *at = self->text + !!*self->text; *at; at++) {
        if (!strchr(" _,;/([", at[-1]) || strchr(" _,;/([", *at) || !strncasecmp(at, "in ", 3) ||
            !strncasecmp(at, "in_", 3))
            continue;
        spelled_unit found;
        const size_t length = unit_at(at, " _,;@()[]", &found);
        const int score = length ? unit_score(self, at, length, found.unit.dimension) : 0;
        if (score > best_score) {
            best = at;
            best_length = length;
            best_score = score;
            self->said.unit = found;
        }
        at += score ? length - 1 : 0;
    }
    if (!best)
        return;
    self->has_unit = true;
    self->unit_is_letter = best_length == 1 && strchr("aAtT", *best) && !parts_depth(self, best);
    blank(best, best + best_length);
    char *sign = last_before(self, best);
    sign = sign && strchr("([", *sign) ? last_before(self, sign) : sign;
    if (sign && *sign == '/')
        *sign = ' ';
}
