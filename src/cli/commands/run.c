/* icsweep run */
#include "run/run.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "cli/command.h"
#include "cli/print/summary.h"
#include "input/text/units.h"
#include "run/stop/stop.h"
#include "run/stop/watchdog.h"

#include <math.h>
#include <stdlib.h>

/* A large job can take this long to start MPI, which the time limit does not count. */
static const double MPI_START_SECONDS = 60;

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
               *memory = argument(given, "memory"), *patience = argument(given, "patience");
    double threads = 0;
    int writer = 0;
    ICS_TRY(argument_whole(given, "threads", 1, ICS_MAX_THREADS, &threads, error));
    ICS_TRY(argument_word(given, "writer", (const char *[]){"all", "root", NULL}, &writer, error));
    *options = (run_options){
        .sweep = given->operand,
        .folder = argument(given, "folder"),
        .output = output ? output
                         : pool_format(given->pool, "results/%s.h5", files_stem(given->pool, given->operand)),
        .resume = argument(given, "resume") || argument(given, "retry-failed"),
        .retry_failed = argument(given, "retry-failed"),
        .force = argument(given, "force"),
        .quiet = argument(given, "quiet"),
        .root_writer = writer,
        .threads = (int)threads,
        .time_limit = limit ? parse_duration(limit) : 0,
        .patience = patience ? parse_duration(patience) : 0,
        .memory = memory ? scaled_number(memory, (const char *[]){"M", "MB", "G", "GB", NULL},
                                         (double[]){0x1p20, 0x1p20, 0x1p30, 0x1p30})
                         : 0};
    if (!strcmp(given->operand, "-"))
        return ics_bad_input(error, "`run` needs a file, which can be read again to resume: `solve` takes -");
    if (limit && !(options->time_limit > 0))
        return ics_bad_input(error, "--time-limit takes a time such as 90s, 20m, 2h or 1:30:00, not `%s`",
                             limit);
    if (patience && !(options->patience >= 1))
        return ics_bad_input(
            error, "--patience takes a time of a second or more, such as 30s or 10m, not `%s`", patience);
    if (memory && !(options->memory >= 0x1p20 && options->memory < 0x1p60))
        return ics_bad_input(error, "--memory takes a size such as 500M or 4G, not `%s`", memory);
    if (options->force && options->resume)
        return ics_bad_input(error, "--force starts again and --resume continues: give only one");
    return chosen_kernels(&options->kernels, error);
}

static const char *shell_word(pool *memory, const char *word)
{
    if (*word &&
        !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:=,@")])
        return word;
    char *quoted = POOL_NEW(memory, char, 4 * strlen(word) + 1), *end = quoted;
    for (; *word; word++)
        end = stpcpy(end, *word == '\'' ? "'\\''" : (char[]){*word, '\0'});
    return pool_format(memory, "'%s'", quoted);
}

static const char *continuation(const arguments *given, const launcher *started_by, int ranks,
                                const run_options *options)
{
    pool *memory = given->pool;
    char launch[64] = "";
    if (ranks > 1)
        launcher_command(started_by, ranks, launch, sizeof launch);
    const char *text = pool_format(memory, "%s%s%s run %s -o %s --resume", launch, *launch ? " " : "",
                                   shell_word(memory, given->program), shell_word(memory, options->sweep),
                                   shell_word(memory, options->output));
    static const char *const kept[] = {"threads", "memory", "writer", "patience", "folder"};
    for (int i = 0; i < ICS_COUNT(kept); i++)
        if (argument(given, kept[i]))
            text = pool_format(memory, "%s --%s=%s", text, kept[i],
                               shell_word(memory, argument(given, kept[i])));
    return argument(given, "alone") ? pool_format(memory, "%s --alone", text) : text;
}

static void start_clocks(const run_options *options, double start)
{
    stop_set_deadline(options->time_limit > 0 ? start + options->time_limit : HUGE_VAL);
    stop_set_patience(options->patience);
}

/* A launcher can give each rank a command of its own, and the ranks must agree on these. */
static void take_roots_options(const rank_set *ranks, pool *memory, run_options *options)
{
    options->output = ranks_share_text(ranks, memory, options->output);
    ranks_share(ranks, &options->root_writer, sizeof options->root_writer);
    ranks_share(ranks, &options->time_limit, sizeof options->time_limit);
    ranks_share(ranks, &options->patience, sizeof options->patience);
}

static ics_code conclude(const run_options *options, ics_code code, ics_error *error)
{
    watchdog_end();
    return code ? code : summarise(options->output, options->quiet ? SUMMARY_QUIET : SUMMARY_OF_RUN, error);
}

static ics_code run(const arguments *given, ics_error *error)
{
    stop_catch_signals();
    const launcher started_by = argument(given, "alone") ? (launcher){0} : launcher_find();
    run_options options = {.sweep = "", .output = ""};
    const ics_code read = read_options(given, &options, error);
    options.foretell_continuation = started_by.mutes_ranks;
    start_clocks(&options, ics_now() + (started_by.offers_mpi ? MPI_START_SECONDS : 0));
    watchdog_start(started_by.rank);
    rank_set ranks;
    bool stopped = false;
    ics_code code = ranks_start(&ranks, &started_by, error);
    if (!code && !(code = ranks_agree(&ranks, read, error))) {
        take_roots_options(&ranks, given->pool, &options);
        start_clocks(&options, ics_now());
        stop_set_continuation(continuation(given, &started_by, ranks.size, &options));
        code = run_sweep(&ranks, &options, &stopped, error);
    }
    /* First, because after Ctrl-C mpirun is about to kill the ranks. */
    if (stopped && !fflush(stdout))
        stop_print_continuation(NULL);
    /* Once it has passed a signal on, Hydra forgets the ranks' statuses, but not that of an abort. */
    if (stopped && started_by.kind == LAUNCHER_HYDRA && stop_was_signalled())
        end_job(conclude(&options, code, error));
    ranks_finish(&ranks);
    /* The root alone speaks and gives the status, or the launcher might end it in mid-sentence. */
    if (!ranks.rank)
        return conclude(&options, code, error);
    watchdog_end();
    return ICS_OK;
}

const command run_command = {
    "run",
    "SWEEP.json",
    "Solve a sweep: alone, under mpirun or under srun.",
    {{"output", "OUT.h5", "the result file (default: results/<sweep's name>.h5)"},
     {"folder", "DIR", "where its relative file names start (default: the sweep's folder)"},
     {"resume", NULL, "continue the file, or create it"},
     {"retry-failed", NULL, "resume, and solve failed cases again"},
     {"force", NULL, "replace the file"},
     {"quiet", NULL, "print only what went wrong"},
     {"threads", "N", "threads a rank (default: OMP_NUM_THREADS, or its share of the node)"},
     {"memory", "SIZE", "memory a rank may solve with, as 500M or 4G (default: its share)"},
     {"time-limit", "TIME", "stop cleanly after this long, as 90s, 20m, 2h or 1:30:00"},
     {"patience", "TIME", "stop if a rank is silent for this long (default: 5m)"},
     {"writer", "all|root", "who writes: every rank through MPI-IO (default), or the root"},
     {"alone", NULL, "run as one process, whatever launched it"}},
    run};
