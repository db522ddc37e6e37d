#include "input/table/headings/heading.h"

#include "base/numeric.h"
#include "input/table/headings/parts.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LOGARITHMS (WORD(LOG) | WORD(LOG10) | WORD(LN))

/* "TempK" and "IcA" are a name and a unit. */
static void detach_unit(char *text)
{
    const word_set names = WORD(FIELD) | WORD(ANGLE) | WORD(TEMPERATURE) | WORD(IC) | WORD(JC);
    const size_t length = strlen(text);
    spelled_unit found;
    for (size_t at = 2; at < length && length < SPELLING_SIZE && isalpha((unsigned char)text[at - 1]); at++)
        if (isalpha((unsigned char)text[at]) && spelling_read(text + at, length - at, &found) &&
            found.unit.dimension >= DIM_ANGLE && found.unit.dimension != DIM_ANY &&
            (vocabulary_find(text, at) & names) &&
            (isupper((unsigned char)text[at]) || !vocabulary_find(text, length))) {
            memmove(text + at + 1, text + at, length - at + 1);
            text[at] = '_';
            return;
        }
}

static void take_apart(const char *text, heading_parts *parts)
{
    *parts = (heading_parts){.said = {.role = ROLE_COUNT,
                                      .unit.unit.factor = 1,
                                      .conditions = {NAN, NAN, NAN},
                                      .width = NAN,
                                      .criterion = NAN,
                                      .origin = ICS_ANGLE_FROM_HEADING}};
    parts->said.needs_folding = !heading_fold(text, parts->text);
    if (strlen(parts->text) > HEADING_SIZE - 20)
        parts_doubt(parts, "(its great length)", 18, true);
    detach_unit(parts->text);
    parts_take_divisor(parts);
    parts_take_numbers(parts);
    parts_take_unit(parts);
    parts_take_words(parts);
}

static bool has(const heading_parts *parts, word_set words)
{
    return parts->words & words;
}

static dimension unit_kind(const heading_parts *parts)
{
    return parts->has_unit ? parts->said.unit.unit.dimension : DIM_ANY;
}

static void doubt(heading_parts *parts, const char *part, bool firm)
{
    parts_doubt(parts, part, strlen(part), firm);
}

/* ICS_ANGLE_FROM_HEADING for none. */
static ics_angle_origin direction_of(heading_parts *parts, word_set words)
{
    const bool across = words & WORD(PERPENDICULAR), along = words & (WORD(PARALLEL) | WORD(IN_PLANE));
    parts->said.origin_unclear |=
        (across && along) || ((words & WORD(C)) && (words & WORD(PLANE)) && !(words & WORD(NORMAL)));
    if (words & WORD(C))
        return across ? ICS_ANGLE_FROM_PLANE : ICS_ANGLE_FROM_NORMAL;
    if (words & WORD(NORMAL))
        return across ? ICS_ANGLE_FROM_PLANE : ICS_ANGLE_FROM_NORMAL;
    return across ? ICS_ANGLE_FROM_NORMAL : words ? ICS_ANGLE_FROM_PLANE : ICS_ANGLE_FROM_HEADING;
}

/* "from the plane", "0 = along c" and "parallel = 90 deg" each say where angles start, and must agree. */
static void find_origin(heading_parts *parts, bool marks_explain)
{
    heading *said = &parts->said;
    const int count = marks_explain ? parts->mark_count : 0;
    const bool marks_follow = count && !parts->directions[count];
    for (int i = 0; i <= parts->mark_count; i++) {
        ics_angle_origin origin = direction_of(parts, parts->directions[i]);
        const int mark = marks_follow ? i : i - 1;
        if (origin == ICS_ANGLE_FROM_HEADING)
            continue;
        const double angle = mark >= 0 && mark < count ? fmod(fabs(parts->marks[mark].angle), 180) : 0;
        if (angle == 90)
            origin = origin == ICS_ANGLE_FROM_PLANE ? ICS_ANGLE_FROM_NORMAL : ICS_ANGLE_FROM_PLANE;
        said->origin_unclear |=
            (angle != 0 && angle != 90) || (said->origin != ICS_ANGLE_FROM_HEADING && said->origin != origin);
        said->origin = origin;
    }
}

static role coordinate_named(const heading_parts *parts)
{
    role by_unit = 0;
    while (by_unit < CONDITIONS && role_dimension(by_unit) != unit_kind(parts))
        by_unit++;
    const role by_word = has(parts, WORD(ANGLE) | WORD(DEGREE)) ? ROLE_ANGLE
                         : has(parts, WORD(TEMPERATURE))        ? ROLE_TEMPERATURE
                         : has(parts, WORD(FIELD) | WORD(B))    ? ROLE_FIELD
                         : has(parts, WORD(T))                  ? ROLE_TEMPERATURE
                                                                : ROLE_COUNT;
    if (has(parts, WORD(CRITICAL) | WORD(SELF_FIELD)) || (by_word == ROLE_COUNT && has(parts, WORD(OTHER))))
        return ROLE_COUNT;
    if (by_word == ROLE_COUNT && by_unit == ROLE_FIELD && parts->unit_is_letter &&
        has(parts, WORD(SET) | WORD(TAPE)))
        return ROLE_TEMPERATURE; /* "Sample T" */
    return by_unit < CONDITIONS && (by_word == ROLE_COUNT || !parts->unit_is_letter) ? by_unit : by_word;
}

static role role_named(const heading_parts *parts)
{
    const word_set plain = WORD(CURRENT) | WORD(FILLER) | WORD(SHEET) | WORD(WIDTH) | WORD(PER) | LOGARITHMS;
    const bool understood = !parts->unknown_words, current = has(parts, WORD(CURRENT));
    const bool in_amperes = role_of_current(unit_kind(parts)) != ROLE_COUNT;
    const role coordinate = coordinate_named(parts);
    if (has(parts, WORD(ERROR)))
        return ROLE_COUNT;
    if (has(parts, WORD(EXPONENT)) || (has(parts, WORD(N)) && has(parts, WORD(VALUE))))
        return ROLE_N;
    if (coordinate != ROLE_COUNT && role_dimension(coordinate) == unit_kind(parts) &&
        !parts->unit_is_letter && has(parts, WORD(FIELD) | WORD(ANGLE) | WORD(TEMPERATURE)))
        return coordinate;
    if (has(parts, WORD(JC)) || (current && has(parts, WORD(DENSITY))))
        return ROLE_JC;
    if (has(parts, WORD(IC) | WORD(LIFT)) || parts->divided || (has(parts, WORD(SHEET)) && in_amperes) ||
        (current && has(parts, WORD(CRITICAL) | WORD(SHEET) | WORD(RATIO))) ||
        (in_amperes &&
         ((current && understood && !(parts->words & ~plain)) || !strncasecmp(parts->said.unknown, "ic", 2) ||
          !strncasecmp(parts->said.unknown, "jc", 2))))
        return ROLE_IC;
    if (has(parts, WORD(N)) && understood && !parts->has_unit && !has(parts, WORD(FIELD) | WORD(B) | WORD(T)))
        return ROLE_N;
    return coordinate == ROLE_COUNT && has(parts, WORD(RATIO)) && understood && parts->words == WORD(RATIO)
               ? ROLE_IC
               : coordinate;
}

static void fit_unit(heading *of)
{
    unit *given = &of->unit.unit;
    if (role_dimension(of->role) == DIM_FLUX_DENSITY && given->dimension == DIM_CURRENT_PER_LENGTH) {
        given->dimension = DIM_FLUX_DENSITY;
        given->factor *= ICS_MU0;
    }
    of->unit_state = given->dimension == role_dimension(of->role) ? UNIT_GIVEN : UNIT_WRONG;
}

/* A unit settles which measure of the current it is. */
static void settle_current(heading_parts *parts)
{
    heading *said = &parts->said;
    const role by_unit = role_of_current(unit_kind(parts));
    const bool relative =
        parts->divided || has(parts, WORD(RATIO) | WORD(LIFT)) || unit_kind(parts) == DIM_NONE;
    const bool per_width = has(parts, WORD(SHEET)) || parts->per_length > 0 ||
                           (has(parts, WORD(PER)) && has(parts, WORD(WIDTH)));
    said->engineering =
        has(parts, WORD(ENGINEERING)) && (by_unit == ROLE_JC || (by_unit == ROLE_COUNT && !relative));
    said->last_resort = said->engineering || (relative && by_unit != ROLE_COUNT);
    if (relative && by_unit != ROLE_COUNT && !(by_unit == ROLE_IC_PER_WIDTH && has(parts, WORD(WIDTH))))
        doubt(parts, "a ratio with a unit", true);
    if (has(parts, WORD(PER)) && !per_width)
        doubt(parts, "per", true);
    if (has(parts, WORD(N)))
        doubt(parts, "n", false);
    said->role = relative && by_unit == ROLE_COUNT ? ROLE_RATIO
                 : per_width && by_unit != ROLE_JC ? ROLE_IC_PER_WIDTH
                 : by_unit != ROLE_COUNT           ? by_unit
                                                   : said->role;
    if (said->role != ROLE_IC_PER_WIDTH || !(parts->per_length > 0))
        return;
    unit *given = &said->unit.unit;
    if (by_unit == ROLE_IC || !parts->has_unit) {
        char current[8];
        snprintf(current, sizeof current, "%.7s", parts->has_unit ? said->unit.text : "A");
        snprintf(said->unit.text, sizeof said->unit.text, "%s/%gmm", current, 1e3 * parts->per_length);
        *given = (unit){DIM_CURRENT_PER_LENGTH, given->power, given->factor / parts->per_length, 0};
        parts->has_unit = true;
    } else if (fabs(remainder(log10(unit_apply(*given, "1") * parts->per_length), 3)) > 1e-9) {
        doubt(parts, "two different widths", true);
    }
}

static void settle_conditions(heading_parts *parts)
{
    heading *said = &parts->said;
    if (has(parts, WORD(SELF_FIELD)) && isnan(said->conditions[ROLE_FIELD]))
        said->conditions[ROLE_FIELD] = 0;
    find_origin(parts, !parts->measured_from);
    if (parts->mark_count > 1)
        doubt(parts, "two angles", true);
    if (!parts->mark_count && said->origin != ICS_ANGLE_FROM_HEADING) {
        said->conditions[ROLE_ANGLE] = said->origin == ICS_ANGLE_FROM_PLANE ? 90 : 0;
        said->named_direction = true;
        said->origin = ICS_ANGLE_FROM_HEADING;
    }
}

static void settle_angle(heading_parts *parts)
{
    heading *said = &parts->said;
    find_origin(parts, true);
    if (!parts->mark_count && has(parts, WORD(IN_PLANE)))
        doubt(parts, "in-plane", false);
    if (parts->mark_count && said->origin == ICS_ANGLE_FROM_HEADING)
        return;
    if (!parts->has_unit && has(parts, WORD(DEGREE)))
        parts->has_unit = spelling_read("deg", 3, &said->unit);
    said->conditions[ROLE_ANGLE] = NAN;
}

static void settle_coordinate(heading_parts *parts, bool forced)
{
    heading *said = &parts->said;
    const bool nameless = !has(parts, WORD(FIELD) | WORD(B) | WORD(ANGLE) | WORD(TEMPERATURE) | WORD(T));
    if (said->role == ROLE_ANGLE)
        settle_angle(parts);
    else if (said->role == ROLE_FIELD)
        settle_conditions(parts);
    if (said->role == ROLE_FIELD && said->named_direction && !forced)
        said->role = said->conditions[ROLE_ANGLE] == 0 ? ROLE_BPERP : ROLE_BPAR;
    /* The unit says what it is, and the one word is its name in some language. */
    if (nameless && parts->unknown_words == 1 && !said->unknown_is_firm && !has(parts, WORD(FROM)))
        *said->unknown = '\0';
    if (has(parts, WORD(RATIO)) && !parts->has_unit && !parts->measured_from)
        doubt(parts, "a ratio", true);
    if (parts->largest_label >= 10)
        doubt(parts, "its number", false);
    if (said->role < CONDITIONS && !isnan(said->conditions[said->role]))
        doubt(parts, "its number", true);
    said->rank -= 2 * nameless + 3 * (has(parts, WORD(RATIO)) && !parts->measured_from);
}

static heading settle(heading_parts *parts, role as, bool forced)
{
    heading *said = &parts->said;
    said->role = as;
    said->logarithm = has(parts, WORD(LOG10)) ? LOG_TEN
                      : has(parts, WORD(LN))  ? LOG_NATURAL
                      : has(parts, WORD(LOG)) ? LOG_EITHER
                                              : LOG_NONE;
    if (role_is_current(as))
        settle_current(parts);
    if (as < COORDINATES)
        settle_coordinate(parts, forced);
    else
        settle_conditions(parts);
    if (as >= COORDINATES && parts->largest_label >= 100 && fmod(log10(parts->largest_label), 1) == 0)
        doubt(parts, "its number", true);
    if (parts->has_unit)
        fit_unit(said);
    if (said->unit_state == UNIT_WRONG && parts->unit_is_letter) {
        said->unit_state = UNIT_ABSENT;
        said->unit = (spelled_unit){.unit.factor = 1};
    }
    const bool weak_current =
        as == ROLE_IC && !has(parts, WORD(IC) | WORD(CRITICAL) | WORD(SHEET) | WORD(LIFT));
    /* Set points make a cleaner grid than readings do. */
    said->rank += 2 * has(parts, WORD(SET)) - has(parts, WORD(SECONDARY)) - 2 * weak_current -
                  8 * (said->unit_state == UNIT_WRONG) -
                  5 * (*said->unknown && !heading_has_conditions(said));
    return *said;
}

heading heading_read_as(const char *text, role as)
{
    heading_parts parts;
    take_apart(text, &parts);
    return settle(&parts, as, true);
}

heading heading_read(const char *text)
{
    heading_parts parts;
    take_apart(text, &parts);
    role named = role_named(&parts);
    /* "Angle 45 deg" is not a column of angles, though "Angle (90 deg = in plane)" is. */
    if (named < CONDITIONS && !parts.has_unit && !isnan(parts.said.conditions[named]) &&
        !(named == ROLE_ANGLE && (parts.directions[0] | parts.directions[1]) && !parts.measured_from))
        named = ROLE_COUNT;
    heading read = settle(&parts, named, false);
    const bool letter =
        (named == ROLE_N && !has(&parts, WORD(EXPONENT) | WORD(VALUE))) ||
        (named == ROLE_TEMPERATURE && !has(&parts, WORD(TEMPERATURE)) && read.unit_state != UNIT_GIVEN);
    if (letter && (*read.unknown || read.unit_state == UNIT_WRONG))
        read.role = ROLE_COUNT;
    read.letter_only = letter;
    read.rank -= letter;
    read.is_label = named == ROLE_COUNT && heading_has_conditions(&read) && !parts.has_unit &&
                    !*read.unknown && !has(&parts, WORD(ERROR));
    return read;
}

/* Takes apart a unit that stands alone. */
static bool read_unit(const char *text, heading_parts *parts)
{
    char bracketed[HEADING_SIZE];
    snprintf(bracketed, sizeof bracketed, "temp (%s)", text);
    take_apart(bracketed, parts);
    return parts->has_unit && !*parts->said.unknown && !heading_has_conditions(&parts->said) &&
           !(parts->words & ~(WORD(TEMPERATURE) | WORD(FILLER))) && parts->largest_label == 0 &&
           parts->per_length == 0;
}

bool heading_is_unit(const char *text)
{
    heading_parts parts;
    return read_unit(text, &parts);
}

void heading_set_unit(heading *of, const char *text)
{
    heading_parts parts;
    if (!read_unit(text, &parts)) {
        const bool none =
            !strcmp(text, "1") || !strcmp(text, "-") || parts.words == (WORD(TEMPERATURE) | WORD(RATIO));
        of->unit_state = none && role_dimension(of->role) == DIM_NONE ? UNIT_GIVEN : UNIT_WRONG;
        of->unit = (spelled_unit){.unit.factor = 1};
        return;
    }
    const heading before = *of;
    of->unit = parts.said.unit;
    of->unit.milli_or_mega &= *text == 'm' && text[1] == 'a';
    *of->unknown = '\0';
    of->letter_only = false;
    fit_unit(of);
    const double shift = log10(unit_apply(of->unit.unit, "1") / unit_apply(before.unit.unit, "1"));
    if (parts.said.power ||
        (before.unit_state == UNIT_GIVEN && fabs(fabs(shift) - abs(before.power)) < 1e-9)) {
        of->power = parts.said.power;
        of->power_either_way = parts.said.power_either_way;
    }
}

void heading_set_cell_unit(heading *of, const char *text)
{
    of->unit_state = UNIT_WRONG;
    if (!of->logarithm && !of->power && unit_parse(text, &of->unit.unit))
        fit_unit(of);
}

bool heading_has_conditions(const heading *of)
{
    return !isnan(of->conditions[ROLE_FIELD]) || !isnan(of->conditions[ROLE_ANGLE]) ||
           !isnan(of->conditions[ROLE_TEMPERATURE]);
}

double heading_value(const heading *of, const char *plain)
{
    unit scaled = of->unit.unit;
    scaled.power += of->power;
    if (!of->logarithm)
        return unit_apply(scaled, plain);
    const double exponent = unit_apply((unit){.factor = 1}, plain);
    return (of->logarithm == LOG_NATURAL ? exp(exponent) : pow(10, exponent)) * pow(10, scaled.power) *
               scaled.factor +
           scaled.offset;
}
