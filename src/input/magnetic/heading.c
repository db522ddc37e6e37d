#include "input/magnetic/heading.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Folded, and separated by |. A name is an optional "magnetic", and then words, a symbol, or both. */
static const struct {
    const char *words, *symbols;
} names[] = {
    [BH_H] = {"fieldstrength|fieldintensity|magnetizingforce|magnetisingforce|magnetizingfield|"
              "magnetisingfield|field",
              "hfield|h|mu0h|u0h|\u00b50h|\u03bc0h|\u00b5\u2080h|\u03bc\u2080h"},
    [BH_B] = {"fluxdensity|induction|field", "bfield|b"},
    [BH_POLARISATION] = {"polarization|polarisation",
                         "j|mu0m|u0m|\u00b50m|\u03bc0m|\u00b5\u2080m|\u03bc\u2080m|4pim|4\u03c0m"},
    [BH_MAGNETISATION] = {"magnetization|magnetisation", "m"},
};

/* Spellings, in any letter case, that unit_parse does not have or would take for something else. */
static const struct {
    const char *spellings, *meaning;
} aliases[] = {{"t|tesla|teslas|wb/m2|wb/m^2|wb/m²", "T"},
               {"mt|millitesla", "mT"},
               {"g|gauss", "G"},
               {"kg|kgauss|kilogauss", "kG"},
               {"oe|oersted|oersteds", "Oe"},
               {"koe", "kOe"},
               {"a/m|aperm|at/m|a-t/m|aturns/m|ampere/meter|ampere/metre|amp/m|apermeter", "A/m"},
               {"ka/m|kaperm", "kA/m"},
               {"a/cm|apercm", "A/cm"}};

/* In lower case, without what only separates words. */
static void fold(const char *text, size_t length, char folded[BH_HEADING_SIZE])
{
    for (size_t i = 0; i < length; i++)
        if (!strchr(" _,:*()[]{}$\\", text[i]))
            *folded++ = (char)tolower((unsigned char)text[i]);
    *folded = '\0';
}

/* Steps past the first of the choices that the text starts with. */
static bool take_one(const char **text, const char *choices)
{
    for (; *choices; choices += *choices == '|') {
        const size_t length = strcspn(choices, "|");
        if (!strncmp(*text, choices, length)) {
            *text += length;
            return true;
        }
        choices += length;
    }
    return false;
}

static bool is_one_of(const char *text, const char *choices)
{
    for (; *choices; choices += *choices == '|') {
        const size_t length = strcspn(choices, "|");
        if (strlen(text) == length && !strncmp(text, choices, length))
            return true;
        choices += length;
    }
    return false;
}

static bh_heading parse_name(const char *text, size_t length)
{
    char folded[BH_HEADING_SIZE];
    fold(text, length, folded);
    const char *name = folded;
    take_one(&name, "magnetic");
    for (bh_quantity quantity = BH_H; quantity <= BH_MAGNETISATION; quantity++) {
        const char *rest = name;
        const bool has_words = take_one(&rest, names[quantity].words);
        if ((has_words && !*rest) || is_one_of(rest, names[quantity].symbols))
            return (bh_heading){quantity, .only_field = !strcmp(name, "field")};
    }
    return (bh_heading){.quantity = BH_UNKNOWN};
}

static const char *usual_spelling(const char *text)
{
    char folded[BH_HEADING_SIZE];
    fold(text, strlen(text), folded);
    for (int i = 0; i < ICS_COUNT(aliases); i++)
        if (is_one_of(folded, aliases[i].spellings))
            return aliases[i].meaning;
    return text;
}

/* Copies text with its full-width characters, U+FF01 to U+FF5E, as ASCII. False if it is too long. */
static bool narrow(const char *text, char narrowed[BH_HEADING_SIZE])
{
    if (strlen(text) >= BH_HEADING_SIZE)
        return false;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const bool wide = at[0] == 0xef && (at[1] == 0xbc || at[1] == 0xbd) && at[2];
        *narrowed++ = (char)(wide ? ' ' + (at[1] & 1) * 64 + (at[2] & 63) : at[0]);
        at += wide ? 3 : 1;
    }
    *narrowed = '\0';
    return true;
}

bool bh_heading_add_unit(bh_heading *heading, const char *cell)
{
    char narrowed[BH_HEADING_SIZE] = "";
    if (!narrow(cell, narrowed))
        return false;
    const char *text = narrowed;
    text += strspn(text, " _,:/([{");
    text += text_starts_with(text, "in ") || text_starts_with(text, "in_") ? 3 : 0;
    size_t length = strlen(text);
    while (length && strchr(" ,;)]}", text[length - 1]))
        length--;
    if (!length)
        return false;
    char written[BH_HEADING_SIZE];
    snprintf(written, sizeof written, "%.*s", (int)length, text);
    const char *spelling = usual_spelling(written);
    unit parsed;
    if (!unit_parse(spelling, &parsed) || (*heading->unit && strcmp(heading->unit, spelling) != 0))
        return false;
    snprintf(heading->unit, sizeof heading->unit, "%s", spelling);
    return true;
}

bh_heading bh_heading_parse(const char *cell)
{
    char text[BH_HEADING_SIZE] = "";
    const size_t length = narrow(cell, text) ? strlen(text) : 0;
    for (size_t split = length; split > 0; split--) {
        if (!strchr(" _,:/([{", text[split])) /* which the zero at the end passes */
            continue;
        bh_heading heading = parse_name(text, split);
        if (heading.quantity && (split == length || bh_heading_add_unit(&heading, text + split)))
            return heading;
    }
    return (bh_heading){.quantity = BH_UNKNOWN};
}

bool bh_heading_scale(const bh_heading *heading, unit *scale)
{
    const bool wants_amperes = heading->quantity == BH_H || heading->quantity == BH_MAGNETISATION;
    if (!unit_parse(*heading->unit ? heading->unit : wants_amperes ? "A/m" : "T", scale))
        return false;
    const bool amperes = scale->dimension == DIM_CURRENT_PER_LENGTH,
               tesla = scale->dimension == DIM_FLUX_DENSITY, oersted = strstr(heading->unit, "Oe");
    switch (heading->quantity) {
    case BH_H: /* unit_parse gives oersteds as mu0 H */
        scale->factor /= tesla ? ICS_MU0 : 1;
        return amperes || (tesla && (oersted || !heading->only_field));
    case BH_MAGNETISATION: /* in gauss, it could be M or 4 pi M */
        scale->factor *= amperes ? ICS_MU0 : 1;
        return amperes || !strcmp(heading->unit, "T") || !strcmp(heading->unit, "mT");
    default: return tesla && !oersted;
    }
}
