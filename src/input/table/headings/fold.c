#include "input/table/headings/fold.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef ICS_HAVE_UTF8PROC
#include <utf8proc.h>
#endif

/* clang-format off */
static const char *const swaps[][2] = {
    {"Â°", "°"}, {"º", "°"}, {"˚", "°"}, {"∘", "°"}, {"^\\circ", "°"}, {"^{\\circ}", "°"}, {"(o)", "(°)"},
    {"℃", "°C"}, {"\u00b5", "u"}, {"\u03bc", "u"}, {"₀", "0"}, {"×", " x"}, {"✕", " x"}, {"\\times", " x"},
    {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"\\cdot", "*"}, {"**", "^"}, {"÷", "/"}, {"∕", "/"}, {"⁄", "/"},
    {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"—", " "}, {"【", "["}, {"】", "]"}, {"〔", "["}, {"〕", "]"},
    {"∥", " par "}, {"‖", " par "}, {"||", " par "}, {"//", " par "}, {"⊥", " perp "}, {"⟂", " perp "},
    {"┴", " perp "}, {"_|_", " perp "}, {"θ", " theta "}, {"Θ", " theta "}, {"ϑ", " theta "}, {"φ", " phi "},
    {"ϕ", " phi "}, {"Φ", " phi "}, {"α", " alpha "}, {"Δ", " delta "}, {"δ", " delta "}, {"σ", " sigma "},
    {"±", " error "}, {"+/-", " error "}, {"(-)", " unitless "}, {"[-]", " unitless "}, {"a.u", "arb"},
    {"p.u", "arb"}, {"s.f", "sf"}, {"self-field", "sf"}, {"self field", "sf"}, {"self_field", "sf"},
    {"zero-field", "sf"}, {"zero field", "sf"}, {"w.r.t", "wrt"}, {"a-b", "ab"}, {"in-plane", "inplane"},
    {"in plane", "inplane"}, {"in_plane", "inplane"}, {"out-of-plane", "perp"}, {"out of plane", "perp"},
    {"out_of_plane", "perp"}, {"\\mathrm", ""}, {"\\text", ""}, {"\\rm", ""}, {"$", ""}, {"{", ""}, {"}", ""}};
/* clang-format on */

/* Its length, or 0. */
static size_t read_superscript(const char *text, char *plain)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻", "⁺"};
    for (int i = 0; i < ICS_COUNT(raised) && (*text & 0x80); i++)
        if (text_starts_with(text, raised[i])) {
            *plain = "0123456789-+"[i];
            return strlen(raised[i]);
        }
    return 0;
}

/* A spelling in letters must be a whole word. */
static const char *const *swap_at(const char *text, const char *at)
{
    for (int i = 0; i < ICS_COUNT(swaps); i++) {
        const char *from = swaps[i][0];
        if ((*from | 0x20) != (*at | 0x20) || strncasecmp(at, from, strlen(from)) != 0)
            continue;
        if (!isalpha((unsigned char)*from) ||
            ((at == text || !isalpha((unsigned char)at[-1])) && !isalpha((unsigned char)at[strlen(from)])))
            return swaps[i];
    }
    return NULL;
}

static void respell(const char *text, char *out)
{
    const char *last = out + HEADING_SIZE - 16;
    bool raised = false;
    for (const char *at = text; *at && out < last;) {
        char plain = 0;
        const size_t length = read_superscript(at, &plain);
        const char *const *swap = length ? NULL : swap_at(text, at);
        if (length && !raised)
            *out++ = '^';
        raised = length;
        if (swap)
            out = stpcpy(out, swap[1]);
        else
            *out++ = (char)(length ? plain : *at);
        at += swap ? strlen(swap[0]) : length ? length : 1;
    }
    *out = '\0';
}

#ifdef ICS_HAVE_UTF8PROC
static bool fold_compatible(char *text)
{
    utf8proc_uint8_t *plain = NULL;
    if (utf8proc_map((const utf8proc_uint8_t *)text, 0, &plain,
                     UTF8PROC_NULLTERM | UTF8PROC_COMPAT | UTF8PROC_COMPOSE | UTF8PROC_IGNORE) >= 0)
        respell((const char *)plain, text);
    free(plain);
    return true;
}
#else
/* Looks for subscripts, letter-like signs, squared units, and full-width and mathematical letters. */
static bool fold_compatible(char *text)
{
    static const char *const blocks[] = {"\xe2\x82", "\xe2\x84", "\xe3\x80", "\xe3\x8d", "\xe3\x8e",
                                         "\xe3\x8f", "\xef\xbc", "\xef\xbd", "\xf0\x9d"};
    for (int i = 0; i < ICS_COUNT(blocks); i++)
        if (strstr(text, blocks[i]))
            return false;
    return true;
}
#endif

bool heading_fold(const char *text, char folded[HEADING_SIZE])
{
    /* Superscripts go first, since Unicode's own folding would turn a million into 106. */
    respell(text, folded);
    const char *at = folded;
    while (*at && !(*at & 0x80))
        at++;
    return !*at || fold_compatible(folded);
}
