#include "input/text/units.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { METRE, DEGREE, TESLA, AMPERE, VOLT, KELVIN, SECOND, BASES };

static const struct {
    const char *name, *unit, *examples;
    int powers[BASES];
} dimensions[] = {
    [DIM_NONE] = {"a plain number", "1", "no unit", {0}},
    [DIM_LENGTH] = {"a length", "m", "m, mm or um", {[METRE] = 1}},
    [DIM_ANGLE] = {"an angle", "degree", "deg or rad", {[DEGREE] = 1}},
    [DIM_FLUX_DENSITY] = {"a flux density", "T", "T or mT", {[TESLA] = 1}},
    [DIM_CURRENT] = {"a current", "A", "A or kA", {[AMPERE] = 1}},
    [DIM_CURRENT_PER_LENGTH] = {"a current per length", "A/m", "A/m or A/cm", {[AMPERE] = 1, [METRE] = -1}},
    [DIM_CURRENT_DENSITY] = {"a current density",
                             "A/m^2",
                             "A/m^2, A/mm^2 or MA/cm^2",
                             {[AMPERE] = 1, [METRE] = -2}},
    [DIM_ELECTRIC_FIELD] = {"an electric field", "V/m", "V/m or uV/cm", {[VOLT] = 1, [METRE] = -1}},
    [DIM_RESISTANCE] = {"a resistance", "ohm", "ohm, uohm or nohm", {[VOLT] = 1, [AMPERE] = -1}},
    [DIM_TEMPERATURE] = {"a temperature", "K", "K or degC", {[KELVIN] = 1}},
    [DIM_TIME] = {"a time", "s", "s, ms, min or h", {[SECOND] = 1}},
    [DIM_FREQUENCY] = {"a frequency", "Hz", "Hz, mHz or kHz", {[SECOND] = -1}},
    [DIM_ANY] = {"a compound unit", "1", "an SI unit", {0}},
};

typedef struct {
    const char *spellings; /* separated by | */
    bool prefixed;
    unit unit;
} symbol;

static const symbol symbols[] = {
    {"m", true, {DIM_LENGTH, 0, 1, 0}},
    {"micron|microns", false, {DIM_LENGTH, -6, 1, 0}},
    {"in|inch", false, {DIM_LENGTH, -4, 254, 0}},
    {"deg|degree|degrees|Deg|DEG|Degree|Degrees|°|º|˚", false, {DIM_ANGLE, 0, 1, 0}},
    {"rad|radian|radians", true, {DIM_ANGLE, 0, 1 / ICS_DEGREE, 0}},
    {"T|tesla|Tesla", true, {DIM_FLUX_DENSITY, 0, 1, 0}},
    {"G|Gs|gauss|Gauss|Oe", true, {DIM_FLUX_DENSITY, -4, 1, 0}},
    {"A|amp|amps|Amp|Amps", true, {DIM_CURRENT, 0, 1, 0}},
    {"ohm|Ohm|ohms|Ohms|\u03a9|\u2126", true, {DIM_RESISTANCE, 0, 1, 0}},
    {"K|kelvin|Kelvin", true, {DIM_TEMPERATURE, 0, 1, 0}},
    {"°C|ºC|˚C|℃|degC|C|celsius|Celsius", false, {DIM_TEMPERATURE, 0, 1, 273.15}},
    {"s", true, {DIM_TIME, 0, 1, 0}},
    {"min", false, {DIM_TIME, 0, 60, 0}},
    {"h", false, {DIM_TIME, 0, 3600, 0}},
    {"Hz", true, {DIM_FREQUENCY, 0, 1, 0}},
    {"%", false, {DIM_NONE, -2, 1, 0}},
    {"V", true, {DIM_ANY, 0, 1, 0}}, /* no parameter is a voltage */
};

static const struct {
    const char *text;
    int power;
} prefixes[] = {{"", 0},   {"p", -12}, {"n", -9}, {"u", -6}, {"\u00b5", -6}, {"\u03bc", -6},
                {"m", -3}, {"c", -2},  {"k", 3},  {"M", 6},  {"G", 9}};

const char *dimension_unit(dimension of)
{
    return dimensions[of].unit;
}

const char *dimension_name(dimension of)
{
    return dimensions[of].name;
}

/* Takes the longest prefixed symbol that the text starts with. */
static bool read_symbol(const char **text, unit *found)
{
    size_t longest = 0;
    for (int p = 0; p < ICS_COUNT(prefixes); p++) {
        const size_t skip = strlen(prefixes[p].text);
        if (!text_starts_with(*text, prefixes[p].text))
            continue;
        for (const symbol *s = symbols; s < symbols + ICS_COUNT(symbols); s++)
            for (const char *name = s->spellings; *name && (s->prefixed || !p); name += *name == '|') {
                const size_t length = strcspn(name, "|");
                if (skip + length > longest && !strncmp(*text + skip, name, length)) {
                    longest = skip + length;
                    *found = s->unit;
                    found->power += prefixes[p].power;
                }
                name += length;
            }
    }
    *text += longest;
    return longest && !isalpha((unsigned char)**text);
}

static bool take(const char **text, const char *start)
{
    const bool found = text_starts_with(*text, start);
    *text += found ? strlen(start) : 0;
    return found;
}

static int read_exponent(const char **text)
{
    const char *at = *text;
    if (!take(&at, "^"))
        take(&at, "**");
    const int sign = take(&at, "-") || take(&at, "⁻") ? -1 : 1;
    const int size = take(&at, "1") || take(&at, "¹") ? 1 : take(&at, "2") || take(&at, "²") ? 2 : 0;
    if (size)
        *text = at;
    return size ? sign * size : 1;
}

bool unit_parse(const char *text, unit *parsed)
{
    *parsed = (unit){.factor = 1};
    int powers[BASES] = {0}, factors = 0;
    for (text += strspn(text, " "); *text && factors < 6; factors++) {
        const int sign = factors && take(&text, "/") ? -1 : 1;
        if (factors && !take(&text, "*") && !take(&text, "."))
            take(&text, "·");
        text += strspn(text, " ");
        /* "A/4mm" is the current of a tape that wide. */
        const int digits = sign < 0 && isdigit((unsigned char)*text) ? number_length(text) : 0;
        const double multiple = digits ? strtod(text, NULL) : 1;
        text += digits + strspn(text + digits, " ");
        unit part = {DIM_NONE, 0, 1, 0};
        if (!read_symbol(&text, &part) || !isnormal(multiple))
            return false;
        part.factor *= multiple;
        const int exponent = sign * read_exponent(&text);
        if (parsed->offset != 0 || (part.offset != 0 && (factors || exponent != 1)))
            return false;
        for (int base = 0; base < BASES; base++)
            powers[base] += exponent * (part.dimension == DIM_ANY ? base == VOLT
                                                                  : dimensions[part.dimension].powers[base]);
        parsed->power += exponent * part.power;
        parsed->factor *= pow(part.factor, exponent);
        parsed->offset = part.offset;
        /* "A/cm-w" and "A/cm width" are how tape makers write a current per width. */
        if (!take(&text, "-width") && !take(&text, " width"))
            take(&text, "-w");
        text += strspn(text, " ");
    }
    while (parsed->dimension < DIM_ANY &&
           memcmp(powers, dimensions[parsed->dimension].powers, sizeof powers) != 0)
        parsed->dimension++;
    return !*text;
}

int number_length(const char *text)
{
    const char *digits = "0123456789", *at = text + (*text == '-' || *text == '+');
    size_t count = strspn(at, digits);
    at += count;
    if (*at == '.') {
        count += strspn(at + 1, digits);
        at += 1 + strspn(at + 1, digits);
    }
    if (count && (*at == 'e' || *at == 'E')) {
        const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
        if (isdigit((unsigned char)*exponent))
            at = exponent + strspn(exponent, digits);
    }
    return count && at - text < 100 ? (int)(at - text) : 0;
}

double unit_apply(unit of, const char *text)
{
    const int length = number_length(text);
    int mantissa = 0;
    while (mantissa < length && tolower((unsigned char)text[mantissa]) != 'e')
        mantissa++;
    const double exponent =
        mantissa < length ? ics_clamp((double)strtol(text + mantissa + 1, NULL, 10), -999, 999) : 0;
    char shifted[128];
    snprintf(shifted, sizeof shifted, "%.*se%d", mantissa, text, (int)exponent + of.power);
    const double value = strtod(shifted, NULL) * of.factor;
    /* Rounding makes -196.15 °C exactly 77 K. */
    return of.offset != 0 ? round((value + of.offset) * 1e9) / 1e9 : value;
}

ics_code quantity_parse(const char *text, dimension expected, double *value, ics_error *error)
{
    text += strspn(text, " \t");
    const char *rest = text + number_length(text);
    const char *name = dimensions[expected].name, *examples = dimensions[expected].examples;
    unit given;
    if (rest == text)
        return ics_bad_input(error, "\"%.60s\" is not a number: expected %s, with %s", text,
                             expected == DIM_ANY ? "a number" : name, examples);
    if (*rest == ',')
        return ics_bad_input(error, "\"%.60s\" has a comma: write the number with a decimal point only",
                             text);
    rest += strspn(rest, " \t");
    if (!unit_parse(rest, &given))
        return ics_bad_input(error, "unknown unit `%.40s` in \"%.60s\": use %s", rest, text, examples);
    if (*rest && expected != DIM_ANY && given.dimension != expected)
        return ics_bad_input(error, "\"%.60s\" is %s, but %s is expected: use %s", text,
                             dimension_name(given.dimension), name, examples);
    /* A formula works in radians. */
    if (expected == DIM_ANY && given.dimension == DIM_ANGLE)
        given.factor *= ICS_DEGREE;
    *value = unit_apply(given, text);
    return isfinite(*value) ? ICS_OK : ics_bad_input(error, "\"%.60s\" is too large", text);
}
