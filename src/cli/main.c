#include "base/numeric.h"
#include "cli/command.h"
#include "input/text/text.h"
#include "store/h5.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

static const command *const commands[] = {&init_command,   &solve_command, &run_command,
                                          &check_command,  &show_command,  &export_command,
                                          &detail_command, &fit_command,   &schema_command};

static void print_help(FILE *stream)
{
    fputs("icsweep: the critical current of superconducting cables and coils, swept over their design\n",
          stream);
    for (int i = 0; i < ICS_COUNT(commands); i++) {
        fputc('\n', stream);
        print_command_help(commands[i], stream);
    }
    fputs("\nicsweep --help | --version\n\n"
          "Exit status: 0 every case solved or skipped; 1 a system failure; 2 bad usage or input;\n"
          "3 finished with some cases failed; 4 stopped early, and can be resumed.\n",
          stream);
}

static void print_version(void)
{
    printf("icsweep %s\nresult format %d; optional libraries: %s; kernels:", ICSWEEP_VERSION,
           STORE_FORMAT_VERSION, *ICS_LIBRARIES ? ICS_LIBRARIES : "none");
    for (int i = 0; ics_kernels_at(i); i++)
        printf(" %s", ics_kernels_at(i)->name);
    putchar('\n');
}

static bool asks_for_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static ics_code dispatch(arguments *given, int count, char **words, ics_error *error)
{
    const char *names[ICS_COUNT(commands)];
    for (int i = 0; i < ICS_COUNT(commands); i++) {
        names[i] = commands[i]->name;
        if (!strcmp(words[0], names[i]))
            given->command = commands[i];
    }
    if (!given->command)
        return ics_bad_input(error, "unknown command `%s`%s", words[0],
                             text_suggest(given->pool, words[0], names, ICS_COUNT(commands)));
    for (int i = 1; i < count; i++)
        if (asks_for_help(words[i])) {
            print_command_help(given->command, stdout);
            return ICS_OK;
        }
    const ics_code code = arguments_parse(given, count - 1, words + 1, error);
    if (code)
        return code;
    h5_start();
    return given->command->run(given, error);
}

int main(int count, char **words)
{
    /* CHOLMOD brings in a BLAS that is never called, and whose threads would spin on other ranks' cores. */
    setenv("OPENBLAS_NUM_THREADS", "1", 0);
    /* Passing a file size limit then fails the write, with a message. */
    signal(SIGXFSZ, SIG_IGN);
    pool memory = {0};
    ics_error error = {""};
    ics_code code = ICS_OK;
    if (count < 2) {
        print_help(stderr);
        code = ICS_INPUT_ERROR;
    } else if (asks_for_help(words[1]) || !strcmp(words[1], "help")) {
        print_help(stdout);
    } else if (!strcmp(words[1], "--version")) {
        print_version();
    } else {
        code = dispatch(&(arguments){.program = words[0], .pool = &memory}, count - 1, words + 1, &error);
    }
    if ((fflush(stdout) || ferror(stdout)) && !code)
        code = ics_system_failure(&error, "cannot write the output: %s", strerror(errno));
    if ((code == ICS_SYSTEM_ERROR || code == ICS_INPUT_ERROR) && *error.message)
        fprintf(stderr, "icsweep: %s\n", error.message);
    pool_free(&memory);
    return ics_exit_status(code);
}
