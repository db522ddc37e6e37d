/* icsweep run */
#include "run/run.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "cli/command.h"
#include "cli/summary.h"
#include "input/units.h"
#include "run/signals.h"

#include <math.h>
#include <stdlib.h>

/* A positive number with one of the suffixes, whose sizes are given. NaN if the text is not that. */
static double scaled_number(const char *text, const char *const *suffixes, const double *sizes)
{
    const char *suffix = text + number_length(text);
    for (int i = 0; suffixes[i] && suffix > text; i++)
        if (!strcasecmp(suffix + strspn(suffix, " "), suffixes[i]))
            return strtod(text, NULL) * sizes[i];
    return NAN;
}

static double parse_duration(const char *text)
{
    if (!strchr(text, ':'))
        return scaled_number(text, (const char *[]){"", "s", "ms", "m", "min", "h", "d", NULL},
                             (double[]){1, 1, 1e-3, 60, 60, 3600, 86400});
    double seconds = 0;
    for (int parts = 0; parts < 3 && number_length(text); parts++, text++) {
        seconds = 60 * seconds + strtod(text, NULL);
        text += number_length(text);
        if (*text != ':')
            return *text ? NAN : seconds;
    }
    return NAN;
}

static ics_code read_options(const arguments *given, run_options *options, ics_error *error)
{
    const char *output = argument(given, "output"), *limit = argument(given, "time-limit"),
               *memory = argument(given, "memory");
    double threads = 0;
    int writer = 0;
    ICS_TRY(argument_whole(given, "threads", 1, ICS_MAX_THREADS, &threads, error));
    ICS_TRY(argument_word(given, "writer", (const char *[]){"all", "root", NULL}, &writer, error));
    *options = (run_options){
        .sweep = given->operand,
        .output = output ? output
                         : pool_format(given->pool, "results/%s.h5", files_stem(given->pool, given->operand)),
        .resume = argument(given, "resume") || argument(given, "retry-failed"),
        .retry_failed = argument(given, "retry-failed"),
        .force = argument(given, "force"),
        .quiet = argument(given, "quiet"),
        .root_writer = writer,
        .threads = (int)threads,
        .time_limit = limit ? parse_duration(limit) : 0,
        .memory = memory ? scaled_number(memory, (const char *[]){"M", "MB", "G", "GB", NULL},
                                         (double[]){0x1p20, 0x1p20, 0x1p30, 0x1p30})
                         : 0};
    if (limit && !(options->time_limit > 0))
        return ics_bad_input(error, "--time-limit takes a time such as 90s, 20m, 2h or 1:30:00, not `%s`",
                             limit);
    if (memory && !(options->memory >= 0x1p20 && options->memory < 0x1p60))
        return ics_bad_input(error, "--memory takes a size such as 500M or 4G, not `%s`", memory);
    if (options->force && options->resume)
        return ics_bad_input(error, "--force starts again and --resume continues: give only one");
    return chosen_kernels(&options->kernels, error);
}

static void print_shell_word(const char *word)
{
    const bool plain =
        *word &&
        !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:=,@")];
    fputs(plain ? " " : " '", stderr);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stderr);
        else
            fputc(*word, stderr);
    fputs(plain ? "" : "'", stderr);
}

static void print_continuation(const arguments *given, const team *ranks, const run_options *options)
{
    fflush(stdout);
    fputs("Stopped early. To continue:\n ", stderr);
    if (ranks->size > 1 && getenv("OMPI_COMM_WORLD_SIZE"))
        fprintf(stderr, " mpirun -np %d", ranks->size);
    else if (ranks->size > 1)
        fputs(getenv("SLURM_JOB_ID") ? " srun --mpi=pmix" : " mpiexec", stderr);
    const char *const words[] = {given->program, "run", options->sweep, "-o", options->output, "--resume"};
    for (int i = 0; i < ICS_COUNT(words); i++)
        print_shell_word(words[i]);
    static const char *const kept[] = {"threads", "memory", "writer"};
    for (int i = 0; i < ICS_COUNT(kept); i++)
        if (argument(given, kept[i]))
            print_shell_word(pool_format(given->pool, "--%s=%s", kept[i], argument(given, kept[i])));
    fputc('\n', stderr);
}

static exit_status run(const arguments *given, ics_error *error)
{
    signals_catch();
    team ranks;
    run_options options = {.sweep = "", .output = ""};
    ics_code code = team_start(&ranks, argument(given, "alone"), error);
    if (!code)
        code = team_agree(&ranks, read_options(given, &options, error), error);
    bool stopped = false;
    if (!code)
        code = run_sweep(&ranks, &options, &stopped, error);
    /* First, because after Ctrl-C mpirun is about to kill the ranks. */
    if (stopped)
        print_continuation(given, &ranks, &options);
    team_finish(&ranks);
    /* The root alone speaks and gives the status, or the launcher might end it in mid-sentence. */
    if (ranks.rank)
        return ICS_OK;
    return code ? (exit_status)code
                : summarise(options.output, options.quiet ? SUMMARY_QUIET : SUMMARY_OF_RUN, error);
}

const command run_command = {
    "run",
    "SWEEP.json",
    "Solve a sweep: alone, under mpirun or under srun.",
    {{"output", "OUT.h5", "the result file (default: results/<sweep's name>.h5)"},
     {"resume", NULL, "continue the file, or create it"},
     {"retry-failed", NULL, "resume, and solve failed cases again"},
     {"force", NULL, "replace the file"},
     {"quiet", NULL, "print only what went wrong"},
     {"threads", "N", "threads a rank (default: OMP_NUM_THREADS, or its share of the node)"},
     {"memory", "SIZE", "memory a rank may solve with, as 500M or 4G (default: its share)"},
     {"time-limit", "TIME", "stop cleanly after this long, as 90s, 20m, 2h or 1:30:00"},
     {"writer", "all|root", "who writes: every rank through MPI-IO (default), or the root"},
     {"alone", NULL, "run as one process, whatever launched it"}},
    run};
