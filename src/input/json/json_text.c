#include "input/json/json_text.h"

#include "base/limits.h"
#include "input/text/text.h"

#include <ctype.h>
#include <string.h>

/* From an opening quote to its closing one, or to the end of the line if it has none. */
static const char *string_end(const char *at)
{
    for (at++; *at && *at != '"' && *at != '\n'; at++)
        if (*at == '\\' && at[1] && at[1] != '\n')
            at++;
    return at;
}

static const char *skip_blanks(const char *at)
{
    while (*at && (unsigned char)*at <= ' ')
        at++;
    return at;
}

static const char *check_string(const char *at, const char *end)
{
    if (*end != '"')
        return "a string has no closing quote on its line";
    for (; at < end; at++)
        if (*at == '\\' && (!strchr("\"\\/bfnrtu", *++at) || text_starts_with(at, "u0000")))
            return "a bad backslash escape: write a file's path with /";
    return NULL;
}

ics_code json_strip(char *text, const char *file, ics_error *error)
{
    char *comma = NULL, last = 0;
    int depth = 0;
    for (char *at = text; *at; at++) {
        const char *problem = NULL;
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
            const char *end = at[1] == '/' ? at + strcspn(at, "\n") : strstr(at + 2, "*/");
            if (!end)
                return ics_bad_input(error, "%s:%d: a /* comment is never closed", file,
                                     text_line_at(text, at));
            for (end += at[1] == '*' ? 2 : 0; at < end; at++)
                *at = *at == '\n' ? '\n' : ' ';
            at--;
            continue;
        }
        if ((unsigned char)*at <= ' ')
            continue;
        if (*at == '"') {
            const char *end = string_end(at);
            problem = check_string(at, end);
            at += end - at;
        } else if (*at == '[' || *at == '{') {
            if (++depth > ICS_MAX_NESTING)
                return ics_bad_input(error, "%s:%d: nested deeper than the limit of %d levels", file,
                                     text_line_at(text, at), ICS_MAX_NESTING);
        } else if (*at == ']' || *at == '}') {
            depth -= depth > 0;
            if (comma)
                *comma = ' ';
        }
        if (problem)
            return ics_bad_input(error, "%s:%d: %s", file, text_line_at(text, at), problem);
        comma = *at == ',' && last != '[' && last != '{' ? at : NULL;
        last = *at;
    }
    if (!last)
        return ics_bad_input(error, "%s: the file is empty", file);
    if (depth)
        return ics_bad_input(error, "%s:%d: the file ends with %d bracket%s still open", file,
                             text_line_at(text, text + strlen(text) - 1), depth, depth > 1 ? "s" : "");
    return ICS_OK;
}

static const char *likely_mend(const char *line, size_t length, const char *where)
{
    if (memmem(line, length, "\u201c", 3) || memmem(line, length, "\u201d", 3) || memchr(line, '\'', length))
        return "use straight double quotes (\")";
    if (memchr(line, '#', length))
        return "a comment starts with //";
    if (*where == '"')
        return "is a comma or a colon missing before it?";
    if (isalpha((unsigned char)*where))
        return "keys, words and numbers with units go in double quotes";
    return "check the commas, brackets and decimal points";
}

ics_code json_explain_syntax(const char *text, const char *where, const char *file, ics_error *error)
{
    const char *line = where;
    while (line > text && line[-1] != '\n')
        line--;
    const size_t rest = strcspn(where, "\n");
    return ics_bad_input(error, "%s:%d: not valid JSON at column %d, `%.*s`: %s", file,
                         text_line_at(text, where), (int)(where - line) + 1, rest < 30 ? (int)rest : 30,
                         where, likely_mend(line, strcspn(line, "\n"), where));
}

int json_next_value_line(json_cursor *cursor)
{
    for (const char *at = cursor->at; *at; at++) {
        cursor->line += *at == '\n';
        if ((unsigned char)*at <= ' ' || strchr(",:]}", *at))
            continue;
        if (*at == '"') {
            at = string_end(at);
            if (*skip_blanks(at + 1) == ':')
                continue;
            cursor->at = at + 1;
        } else {
            cursor->at = at + (*at == '[' || *at == '{' ? 1 : strcspn(at, ",]} \t\n"));
        }
        break;
    }
    return cursor->line;
}
