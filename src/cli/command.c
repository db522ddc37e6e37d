#include "cli/command.h"

#include "input/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int find_option(const command *of, const char *name, size_t length)
{
    for (int i = 0; of->options[i].name; i++)
        if (strlen(of->options[i].name) == length && !strncmp(of->options[i].name, name, length))
            return i;
    return -1;
}

static ics_code refuse_option(const arguments *given, const char *word, ics_error *error)
{
    const char *names[MOST_OPTIONS];
    int count = 0;
    for (; given->command->options[count].name; count++)
        names[count] = pool_format(given->pool, "--%s", given->command->options[count].name);
    return ics_bad_input(error, "`%s` has no option `%s`%s", given->command->name, word,
                         text_suggest(given->pool, word, names, count));
}

ics_code arguments_parse(arguments *given, int count, char **words, ics_error *error)
{
    const command *of = given->command;
    bool options_over = false;
    for (int i = 0; i < count; i++) {
        const char *word = !options_over && !strcmp(words[i], "-o") ? "--output" : words[i];
        if (options_over || word[0] != '-' || !word[1]) {
            if (!*of->operand)
                return ics_bad_input(error, "`%s` takes no file", of->name);
            if (given->operand)
                return ics_bad_input(error, "`%s` takes one %s, but got `%s` and `%s`", of->name, of->operand,
                                     given->operand, word);
            given->operand = word;
            continue;
        }
        if ((options_over = !strcmp(word, "--")))
            continue;
        const char *equals = strchr(word, '=');
        const int found = word[1] == '-' ? find_option(of, word + 2, strcspn(word + 2, "=")) : -1;
        if (found < 0 || (equals && !of->options[found].value))
            return refuse_option(given, words[i], error);
        if (of->options[found].value && !equals && i + 1 == count)
            return ics_bad_input(error, "%s needs a value: %s", words[i], of->options[found].value);
        given->values[found] = equals ? equals + 1 : of->options[found].value ? words[++i] : "";
    }
    if (!given->operand && *of->operand && *of->operand != '[')
        return ics_bad_input(error, "`%s` needs a file: icsweep %s %s", of->name, of->name, of->operand);
    return ICS_OK;
}

const char *argument(const arguments *given, const char *name)
{
    const int found = find_option(given->command, name, strlen(name));
    return found < 0 ? NULL : given->values[found];
}

ics_code argument_whole(const arguments *given, const char *name, double low, double high, double *value,
                        ics_error *error)
{
    const char *text = argument(given, name);
    if (!text)
        return ICS_OK;
    char *end;
    *value = strtod(text, &end);
    if (end == text || *end || *value != floor(*value) || *value < low || *value > high)
        return ics_bad_input(error, "--%s takes a whole number from %.0f to %.0f, not `%s`", name, low, high,
                             text);
    return ICS_OK;
}

ics_code argument_word(const arguments *given, const char *name, const char *const *words, int *index,
                       ics_error *error)
{
    const char *text = argument(given, name);
    int count = 0;
    for (; text && words[count]; count++)
        if (!strcmp(words[count], text)) {
            *index = count;
            return ICS_OK;
        }
    return text ? ics_bad_input(error, "--%s cannot be `%s`%s", name, text,
                                text_suggest(given->pool, text, words, count))
                : ICS_OK;
}

ics_code chosen_kernels(const ics_kernels **kernels, ics_error *error)
{
    const char *name = getenv("ICSWEEP_KERNEL");
    *kernels = name && *name ? ics_kernels_named(name) : ics_kernels_at(0);
    if (!*kernels)
        return ics_bad_input(
            error,
            "ICSWEEP_KERNEL=%s is not a kernel that this processor can run (`icsweep --version` lists them)",
            name);
    return ICS_OK;
}

ics_code check_replaceable(const arguments *given, const char *path, ics_error *error)
{
    struct stat output;
    if (stat(path, &output) || !S_ISREG(output.st_mode))
        return ICS_OK;
    if (files_are_same(given->operand, path))
        return ics_bad_input(error, "the output %s is the input: choose another name", path);
    return argument(given, "force") ? ICS_OK
                                    : ics_bad_input(error, "%s exists: add --force to replace it", path);
}

void print_command_help(const command *of, FILE *stream)
{
    fprintf(stream, "icsweep %s %s%s\n  %s\n", of->name, of->operand, of->options[0].name ? " [options]" : "",
            of->summary);
    for (const option *each = of->options; each->name; each++) {
        char usage[64];
        snprintf(usage, sizeof usage, "%s--%s %s", strcmp(each->name, "output") ? "" : "-o, ", each->name,
                 each->value ? each->value : "");
        fprintf(stream, "    %-25s %s\n", usage, each->help);
    }
}
