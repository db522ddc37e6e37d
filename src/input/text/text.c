#include "input/text/text.h"

#include "base/numeric.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>

static bool begins(const input_file *file, const char *magic, size_t length)
{
    return file->size >= length && !memcmp(file->bytes, magic, length);
}

/* By the byte-order mark, or by where the zero bytes of ASCII characters fall. NULL for an 8-bit file. */
static const char *wide_encoding(const input_file *file)
{
    if (begins(file, "\xff\xfe\0\0", 4) || begins(file, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (begins(file, "\xff\xfe", 2) || begins(file, "\xfe\xff", 2))
        return "UTF-16";
    size_t zeros[2] = {0, 0};
    const size_t sample = ics_min_size(file->size, 400);
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += !file->bytes[i];
    if (zeros[0] > sample / 4 && !zeros[1])
        return "UTF-16BE";
    return zeros[1] > sample / 4 && !zeros[0] ? "UTF-16LE" : NULL;
}

static bool convert(const input_file *file, const char *encoding, char *out, size_t capacity, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)file->bytes;
    size_t in_left = file->size, out_left = capacity;
    const bool converted = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1;
    iconv_close(converter);
    *length = capacity - out_left;
    return converted;
}

void text_normalise(char *text, size_t length)
{
    static const char *const swaps[][2] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\ufeff", ""},  {"\u200b", ""},
        {"\u00a0", " "},  {"\u202f", " "}, {"\u2009", " "}, {"\u2212", "-"}, {"\x1a", ""}};
    text[length] = '\0';
    char *out = text;
    for (const char *in = text; *in;) {
        int swap = isprint((unsigned char)*in) ? ICS_COUNT(swaps) : 0;
        while (swap < ICS_COUNT(swaps) && !text_starts_with(in, swaps[swap][0]))
            swap++;
        if (swap == ICS_COUNT(swaps)) {
            *out++ = *in++;
            continue;
        }
        in += strlen(swaps[swap][0]);
        if (*swaps[swap][1])
            *out++ = *swaps[swap][1];
    }
    *out = '\0';
}

ics_code text_decode(pool *memory, const input_file *file, char **text, ics_error *error)
{
    if (begins(file, "PK\3\4", 4) || begins(file, "\xd0\xcf\x11\xe0", 4))
        return ics_bad_input(error, "%s is a workbook (or a zip archive): save the sheet as CSV and use that",
                             file->shown);
    if (begins(file, "\x89HDF", 4))
        return ics_bad_input(error, "%s is an HDF5 file, where a text file is expected", file->shown);
    const char *wide = wide_encoding(file);
    size_t length = 0, capacity = (wide ? 2 : 1) * file->size;
    *text = POOL_NEW(memory, char, capacity + 1);
    bool converted = convert(file, wide ? wide : "UTF-8", *text, capacity, &length);
    if (!converted && !wide) {
        capacity = 3 * file->size;
        *text = POOL_NEW(memory, char, capacity + 1);
        converted = convert(file, "WINDOWS-1252", *text, capacity, &length);
    }
    while (length && !(*text)[length - 1])
        length--;
    if (!converted || memchr(*text, 0, length))
        return ics_bad_input(error, "%s is not text in a known encoding: save it as UTF-8", file->shown);
    text_normalise(*text, length);
    return ICS_OK;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);)
        *--end = '\0';
    return text;
}

bool text_starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

/* Edits, with a swap of neighbours as one and case ignored. */
static size_t edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 48 };
    const size_t m = strnlen(a, LONGEST), n = strnlen(b, LONGEST);
    size_t d[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            d[i][j] = i + j;
            if (i && j)
                d[i][j] = ics_min_size(ics_min_size(d[i - 1][j], d[i][j - 1]) + 1,
                                       d[i - 1][j - 1] + (strncasecmp(a + i - 1, b + j - 1, 1) != 0));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = ics_min_size(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[m][n];
}

const char *text_suggest(pool *memory, const char *word, const char *const *candidates, int count)
{
    const char *nearest = NULL;
    size_t least = strlen(word) > 4 ? 3 : 2;
    for (int i = 0; i < count; i++) {
        const size_t distance = edit_distance(word, candidates[i]);
        if (distance < least) {
            least = distance;
            nearest = candidates[i];
        }
    }
    if (nearest)
        return pool_format(memory, ": did you mean `%s`?", nearest);
    const char *list = "";
    for (int i = 0; i < count && i < 40; i++)
        list = pool_format(memory, "%s%s`%s`", list, i ? ", " : ": the choices are ", candidates[i]);
    return list;
}

const char *text_of_number(double value, char buffer[TEXT_NUMBER_SIZE])
{
    if (value != value)
        return "NaN";
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(buffer, TEXT_NUMBER_SIZE, "%.*g", digits, value);
        if (digits == 17 || strtod(buffer, NULL) == value)
            break;
    }
    return buffer;
}

uint64_t text_hash(uint64_t hash, const char *text)
{
    for (; text && *text; text++)
        hash = ics_hash(hash, (unsigned char)*text);
    return hash;
}

int text_line_at(const char *text, const char *at)
{
    int line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}
