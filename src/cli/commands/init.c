/* icsweep init */
#include "cli/command.h"
#include "cli/examples.h"
#include "input/text/text.h"
#include "store/text_file.h"

#include <string.h>
#include <sys/stat.h>

static const char *text_of(const example *of)
{
    return (const char *)of->text;
}

static bool ends_with(const example *of, const char *extension)
{
    return !strcmp(strrchr(of->name, '.'), extension);
}

static bool is_data(const example *of)
{
    return strchr(of->name, '/');
}

static bool is_sweep(const example *of)
{
    return !is_data(of) && ends_with(of, ".json");
}

/* A sweep's title, or the first sentence of a script's opening comment. */
static void print_summary(const example *of)
{
    static const char key[] = "\"title\": \"";
    const char *at = text_of(of);
    if (is_sweep(of))
        at = strstr(at, key) ? strstr(at, key) + strlen(key) : "";
    else if (text_starts_with(at, "#!"))
        at = strchr(at, '\n');
    else if (ends_with(of, ".m"))
        at = strstr(at, "ICSWEEP ") + strlen("ICSWEEP ");
    at += strspn(at, "\n#\" ");
    const char *end = at + strcspn(at, "\"\n"), *stop = strstr(at, ". ");
    end = stop && stop < end ? stop : end - (end > at && end[-1] == '.');
    printf("%.*s\n", (int)(end - at), at);
}

static void list(pool *memory)
{
    for (int sweeps = 1; sweeps >= 0; sweeps--) {
        puts(sweeps ? "Sweeps:" : "\nScripts:");
        for (const example *each = examples; each->name; each++)
            if (!is_data(each) && is_sweep(each) == sweeps) {
                printf("  %-28s ", sweeps ? files_stem(memory, each->name) : each->name);
                print_summary(each);
            }
    }
    puts("\nData:");
    for (const example *each = examples; each->name; each++)
        if (is_data(each))
            printf("  %s\n", each->name);
    puts("\n`icsweep init NAME` writes one into this folder, with the data that it uses.");
}

/* By its whole name, or without its folder or its extension. */
static ics_code find(const arguments *given, const example **found, ics_error *error)
{
    const char **stems = NULL;
    int count = 0;
    for (*found = examples; (*found)->name; ++*found) {
        const char *name = (*found)->name, *stem = files_stem(given->pool, name);
        if (!strcmp(given->operand, name) || !strcmp(given->operand, stem) ||
            (is_data(*found) && !strcmp(given->operand, strchr(name, '/') + 1)))
            return ICS_OK;
        *POOL_APPEND(given->pool, stems, count) = stem;
    }
    const char *hint = text_suggest(given->pool, given->operand, stems, count);
    return ics_bad_input(error, "no example is called `%.80s`%s", given->operand,
                         strchr(hint, '?') ? hint : ": `icsweep init` lists them");
}

static bool is_there(pool *memory, const example *of)
{
    file_set set = {.pool = memory};
    const size_t size = strlen(text_of(of));
    return !files_start(&set, of->name, size, NULL) && set.files[0]->size == size &&
           !memcmp(set.files[0]->bytes, of->text, size);
}

static ics_code write_file(pool *memory, const example *of, ics_error *error)
{
    if (is_data(of))
        mkdir(pool_format(memory, "%.*s", (int)strcspn(of->name, "/"), of->name), 0777);
    FILE *stream;
    ICS_TRY(text_file_open(of->name, &stream, error));
    fputs(text_of(of), stream);
    ICS_TRY(text_file_close(of->name, stream, error));
    printf("Wrote %s\n", of->name);
    return ICS_OK;
}

static bool goes_with(const example *each, const example *chosen)
{
    return each == chosen || (is_data(each) && strstr(text_of(chosen), each->name));
}

static ics_code init(const arguments *given, ics_error *error)
{
    if (!given->operand) {
        list(given->pool);
        return ICS_OK;
    }
    const example *chosen;
    ICS_TRY(find(given, &chosen, error));
    const char *runner = is_sweep(chosen) ? "icsweep run" : ends_with(chosen, ".py") ? "python3" : NULL;
    struct stat about;
    for (const example *each = examples; each->name && !argument(given, "force"); each++)
        if (goes_with(each, chosen) && !lstat(each->name, &about) && !is_there(given->pool, each))
            return ics_bad_input(error, "%s exists, and differs from the example: add --force to replace it",
                                 each->name);
    for (const example *each = examples; each->name; each++)
        if (goes_with(each, chosen) && is_there(given->pool, each))
            printf("Kept %s\n", each->name);
        else if (goes_with(each, chosen))
            ICS_TRY(write_file(given->pool, each, error));
    if (runner)
        printf("Next: %s %s\n", runner, chosen->name);
    return ICS_OK;
}

const command init_command = {"init",
                              "[NAME]",
                              "List the examples; or write one, with its data, into this folder.",
                              {{"force", NULL, "replace files that differ"}},
                              init};
