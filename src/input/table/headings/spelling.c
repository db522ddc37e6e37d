#include "input/table/headings/spelling.h"

#include "base/numeric.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* clang-format off */
static const char *const symbols[] = {
    "A", "kA", "uA", "T", "mT", "uT", "G", "kG", "Gs", "Oe", "kOe", "K", "mK", "m", "cm", "mm", "um", "V", "uV",
    "deg", "degree", "degrees", "rad", "mrad", "radian", "radians", "tesla", "gauss", "kelvin", "amp", "amps",
    "degC", "C", "celsius", "width", "w"};

static const char *const synonyms[][2] = {
    {"per", "/"}, {"ampere", "A"}, {"amperes", "A"}, {"teslas", "T"}, {"millitesla", "mT"}, {"oersted", "Oe"},
    {"degs", "deg"}, {"grad", "deg"}, {"degk", "K"}, {"oc", "degC"}, {"percent", "%"}, {"pct", "%"},
    {"meter", "m"}, {"metre", "m"}, {"acm", "A cm"}, {"amm", "A mm"}, {"am", "A m"}, {"kacm", "kA cm"},
    {"macm", "MA cm"}};

static const char *const phrases[][2] = {
    {"°K", "K"}, {"deg K", "K"}, {"deg C", "degC"}, {"degrees C", "degC"}, {"° C", "degC"}};
/* clang-format on */

static const char *proper_case(const char *word)
{
    for (int i = 0; i < ICS_COUNT(symbols); i++)
        if (!strcasecmp(word, symbols[i]))
            return symbols[i];
    for (int i = 0; i < ICS_COUNT(synonyms); i++)
        if (!strcasecmp(word, synonyms[i][0]))
            return synonyms[i][1];
    return strcasecmp(word, "ma") != 0 ? word : *word == 'M' ? "MA" : "mA";
}

static void respell(const char *text, size_t length, char *out)
{
    const char *start = out;
    for (size_t at = 0, run; at < length; at += run ? run : 1) {
        for (run = 0; at + run < length && isalpha((unsigned char)text[at + run]);)
            run++;
        char word[SPELLING_SIZE];
        snprintf(word, sizeof word, "%.*s", (int)(run ? run : 1), text + at);
        const char *proper = run ? proper_case(word) : strchr("_()", *word) ? " " : word;
        if (*proper == '/' && out > start && out[-1] == ' ')
            out--;
        if (*proper != ' ' || (out > start && !strchr(" /", out[-1])))
            out = stpcpy(out, proper);
    }
    *(out - (out > start && out[-1] == ' ')) = '\0';
}

bool spelling_read(const char *text, size_t length, spelled_unit *read)
{
    char proper[4 * SPELLING_SIZE];
    /* A lone M or m in front is a stray prefix, and not a metre. */
    if (!length || length >= SPELLING_SIZE || (length > 1 && strchr("Mm", *text) && strchr(" _", text[1])))
        return false;
    respell(text, length, proper);
    for (int i = 0; i < ICS_COUNT(phrases); i++)
        if (!strcmp(proper, phrases[i][0]))
            snprintf(proper, sizeof proper, "%s", phrases[i][1]);
    if (!*proper || strlen(proper) >= SPELLING_SIZE || !unit_parse(proper, &read->unit))
        return false;
    /* Names without a slash, as in jc_a_cm2, can only mean a current over a length or an area. */
    char *gap = strstr(proper, "A ");
    unit divided;
    if (gap && read->unit.dimension == DIM_ANY) {
        gap[1] = '/';
        if (unit_parse(proper, &divided) && divided.dimension != DIM_ANY)
            read->unit = divided;
    }
    memcpy(read->text, proper, strlen(proper) + 1);
    /* mA is a slip for MA in a current density alone. */
    read->milli_or_mega = !strncasecmp(proper, "ma", 2) &&
                          (strncmp(text, "mA", 2) != 0 || read->unit.dimension == DIM_CURRENT_DENSITY);
    return true;
}
