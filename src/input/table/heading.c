#include "input/table/heading.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>

enum { TEXT_SIZE = 160 };

const char *const role_keys[] = {"field", "angle", "temperature", "ic_per_width", "ic", "jc", "n", NULL};

dimension role_dimension(role of)
{
    static const dimension dimensions[] = {
        DIM_FLUX_DENSITY, DIM_ANGLE,           DIM_TEMPERATURE, DIM_CURRENT_PER_LENGTH,
        DIM_CURRENT,      DIM_CURRENT_DENSITY, DIM_NONE,        DIM_NONE};
    return dimensions[of];
}

/* Splits "Field (T)", "B/mT", "Jc [A/m2]", "angle_deg", "B in T" and the like. The name comes out in lower
 * case, with letters and digits alone; the unit is empty if there is none. */
static void split(const char *text, char *name, char *unit_text)
{
    char copy[TEXT_SIZE];
    snprintf(copy, sizeof copy, "%s", text);
    char *cut = NULL;
    *unit_text = '\0';
    for (char *at = copy; *at && !cut; at++) {
        const bool bracket = *at == '(' || *at == '[';
        if (!bracket && !strchr("/,_ ", *at))
            continue;
        char inside[TEXT_SIZE];
        const char *start = at + (text_starts_with(at, " in ") ? 4 : 1);
        snprintf(inside, sizeof inside, "%.*s", (int)strcspn(start, bracket ? ")]" : ""), start);
        for (char *gap = inside; (gap = strstr(gap, "_per_"));)
            memcpy(gap, "  /  ", 5); // NOLINT(bugprone-not-null-terminated-result): the middle of a string
        unit parsed;
        const bool is_unit = *text_trim(inside) && unit_parse(text_trim(inside), &parsed);
        if (is_unit || (bracket && !strpbrk(at + 1, "(["))) {
            snprintf(unit_text, TEXT_SIZE, "%s", text_trim(inside));
            cut = at;
        }
    }
    for (const char *at = copy; *at && at != cut; at++)
        if (isalnum((unsigned char)*at) || (*at & 0x80))
            *name++ = (char)tolower((unsigned char)*at);
    *name = '\0';
}

/* Words are separated by |. One that starts with * may be any part of the name. */
static bool is_one_of(const char *name, const char *words)
{
    for (const char *word = words; *word; word += *word == '|') {
        const size_t length = strcspn(word, "|");
        if (*word == '*' ? memmem(name, strlen(name), word + 1, length - 1) != NULL
                         : strlen(name) == length && !strncmp(name, word, length))
            return true;
        word += length;
    }
    return false;
}

static role role_by_name(const char *name)
{
    if (is_one_of(name, "n|*nval|*nfactor|*nindex|*exponent"))
        return ROLE_N;
    if (is_one_of(name, "*icw|*icper|*perwidth|*currentper|*sheetcurrent|kc"))
        return ROLE_IC_PER_WIDTH;
    if (is_one_of(name, "j|*jc|*currentdensity"))
        return ROLE_JC;
    if (is_one_of(name, "*criticalcurrent|*icrit|*icmeas|*measuredic") ||
        (text_starts_with(name, "ic") && !text_starts_with(name, "icoil")))
        return ROLE_IC;
    if (is_one_of(name, "*angle|*theta|*θ|*Θ|*ϑ|*φ|phi|ang|deg|degree|degrees"))
        return ROLE_ANGLE;
    if (is_one_of(name, "t|tset|sett|*temp"))
        return ROLE_TEMPERATURE;
    return is_one_of(name, "b|h|ba|bext|hext|bset|setb|*bapp|*happ|*field|*fluxdensity|*0h|*₀h") ? ROLE_FIELD
                                                                                                 : ROLE_COUNT;
}

void heading_set_unit(heading *of, const char *text)
{
    const bool none = !*text || (of->role == ROLE_N && is_one_of(text, "-|1|dimensionless|unitless"));
    const bool parsed = unit_parse(none ? "" : text, &of->unit);
    if (parsed && of->role == ROLE_FIELD && of->unit.dimension == DIM_CURRENT_PER_LENGTH) {
        of->unit.dimension = DIM_FLUX_DENSITY;
        of->unit.factor *= ICS_MU0;
    }
    of->unit_state = none                                                       ? UNIT_ABSENT
                     : parsed && of->unit.dimension == role_dimension(of->role) ? UNIT_GIVEN
                                                                                : UNIT_WRONG;
}

heading heading_read_as(const char *text, role as)
{
    char name[TEXT_SIZE], unit_text[TEXT_SIZE];
    split(text, name, unit_text);
    heading read = {.role = as};
    heading_set_unit(&read, unit_text);
    return read;
}

heading heading_read(const char *text)
{
    char name[TEXT_SIZE], unit_text[TEXT_SIZE];
    split(text, name, unit_text);
    if (is_one_of(name, "*err|*std|*sigma|*uncert|*delta|*Δ|*σ|*±|*norm|*selffield|dic|djc|db|dt"))
        return (heading){.role = ROLE_COUNT};
    const role named = role_by_name(name);
    const bool is_value =
        named == ROLE_IC_PER_WIDTH || named == ROLE_IC || named == ROLE_JC || is_one_of(name, "i|k|current");
    heading read = {.role = named, .rank = named == ROLE_COUNT ? 0 : 2};
    /* A unit settles which measure of current it is, and can name a coordinate on its own. */
    unit given;
    for (role each = ROLE_FIELD; each < ROLE_N && unit_parse(unit_text, &given); each++)
        if (given.dimension == role_dimension(each) && (each >= ROLE_IC_PER_WIDTH ? is_value : !is_value))
            read.role = each;
    /* Set points make a cleaner grid than readings do. */
    read.rank += 2 * is_one_of(name, "*set|*nominal|*target") - is_one_of(name, "*hall|phi|*φ");
    heading_set_unit(&read, unit_text);
    return read;
}
