/* What the commands have in common. */
#ifndef ICS_CLI_COMMAND_H
#define ICS_CLI_COMMAND_H

#include "base/work.h"
#include "input/text/pool.h"

#include <stdio.h>

enum { MOST_OPTIONS = 16 };

typedef struct {
    const char *name;  /* without its dashes; `output` is also -o */
    const char *value; /* what its value is called; NULL for a flag */
    const char *help;
} option;

typedef struct arguments arguments;

typedef struct {
    const char *name, *operand, *summary; /* an operand in brackets may be left out */
    option options[MOST_OPTIONS];
    /* A message that is left in `error` with a system or input error is printed. */
    ics_code (*run)(const arguments *given, ics_error *error);
} command;

struct arguments {
    const command *command;
    const char *program, *operand;
    const char *values[MOST_OPTIONS];
    pool *pool;
};

extern const command init_command, solve_command, run_command, check_command, show_command, export_command,
    detail_command, fit_command, schema_command;

ics_code arguments_parse(arguments *given, int count, char **words, ics_error *error);

/* An option's value, "" for a flag, or NULL when it was not given. */
const char *argument(const arguments *given, const char *name);

/* These leave the value as it is when the option was not given. */
ics_code argument_whole(const arguments *given, const char *name, double low, double high, double *value,
                        ics_error *error);
ics_code argument_word(const arguments *given, const char *name, const char *const *words, int *index,
                       ics_error *error);

/* The kernels that ICSWEEP_KERNEL names, or the fastest. */
ics_code chosen_kernels(const ics_kernels **kernels, ics_error *error);

/* Refuses to replace a file without --force. */
ics_code check_replaceable(const arguments *given, const char *path, ics_error *error);

void print_command_help(const command *of, FILE *stream);

#endif
