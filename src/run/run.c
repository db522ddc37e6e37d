#include "run/run.h"

#include "base/numeric.h"
#include "run/exchange.h"
#include "run/mpi/same_file.h"
#include "run/output.h"
#include "run/stop/stop.h"
#include "run/stop/watchdog.h"
#include "store/create.h"
#include "sweep/preflight.h"
#include "sweep/reader.h"

#include <errno.h>
#include <stdio.h>

typedef struct {
    const rank_set *ranks;
    const run_options *options;
    double start;
    sweep *sweep;
    record_layout layout;
    claim output;
    scheduler scheduler;
} run;

static ics_code refuse_to_overwrite_input(const run *self, ics_error *error)
{
    for (int i = 0; i < self->sweep->files.count; i++)
        if (files_are_same(self->sweep->files.files[i]->shown, self->options->output))
            return ics_bad_input(error, "the output %s is one of the sweep's own files",
                                 self->options->output);
    return ICS_OK;
}

static ics_code read_on_root(run *self, ics_error *error)
{
    ICS_TRY(sweep_load(self->options->sweep, self->options->folder, &self->sweep, error));
    ICS_TRY(preflight_viability(self->sweep, error));
    return refuse_to_overwrite_input(self, error);
}

static ics_code share_sweep(run *self, ics_error *error)
{
    const bool root = self->ranks->rank == 0;
    if (!root)
        self->sweep = sweep_new();
    watchdog_feed("reading the sweep");
    ICS_TRY(ranks_agree(self->ranks, root ? read_on_root(self, error) : ICS_OK, error));
    ranks_share_files(self->ranks, &self->sweep->files);
    ICS_TRY(ranks_agree(self->ranks, root ? ICS_OK : sweep_read(self->sweep, error), error));
    watchdog_feed("preparing the materials");
    ICS_TRY(ranks_agree(self->ranks,
                        sweep_prepare(self->sweep, &(ics_work){.kernels = self->options->kernels},
                                      root && !self->options->quiet, error),
                        error));
    record_extents extents = root ? preflight_extents(self->sweep) : (record_extents){{0}};
    ranks_agree(self->ranks, ICS_OK, error);
    ranks_share(self->ranks, &extents, sizeof extents);
    self->layout = record_describe(self->sweep, extents);
    return ICS_OK;
}

static ics_code prepare_on_root(run *self, ics_error *error)
{
    watchdog_feed("preparing the result file");
    scheduler_start(&self->scheduler, self->sweep->cases, self->ranks->size);
    ICS_TRY(claim_take(&self->sweep->pool, self->options->output, &self->output, error));
    return output_prepare(self->options, &self->output, self->sweep, &self->layout, &self->scheduler, error);
}

static void announce(const run *self, int threads)
{
    const int64_t cases = self->sweep->cases, earlier = cases - self->scheduler.to_do;
    print_notes(self->sweep->in.notes, self->sweep->in.note_count);
    printf("%s: %lld case%s", self->options->sweep, (long long)cases, cases > 1 ? "s" : "");
    if (earlier)
        printf(" (%lld done earlier)", (long long)earlier);
    printf(" on %d rank%s x %d thread%s, %s kernels\n", self->ranks->size, self->ranks->size > 1 ? "s" : "",
           threads, threads > 1 ? "s" : "", self->options->kernels->name);
    fflush(stdout);
    if (self->options->foretell_continuation)
        stop_print_continuation("If the run is stopped, continue it with:");
}

static bool every_rank_writes(const run *self)
{
    ics_error why = {""};
    if (self->ranks->size == 1 || self->options->root_writer)
        return false;
    if (all_ranks_can_write(self->ranks, self->options->output, &why))
        return true;
    if (!self->ranks->rank)
        fprintf(self->options->quiet ? stderr : stdout,
                "Note: %s, so the root writes every row, as with --writer root\n", why.message);
    return false;
}

static ics_code solve_into(run *self, solver_threads *solvers, table *file, ics_error *error)
{
    const run_options *options = self->options;
    const bool root = self->ranks->rank == 0;
    if (root && !options->quiet)
        announce(self, solvers->resources.threads);
    progress bar =
        progress_start(self->sweep->cases, self->sweep->cases - self->scheduler.to_do, options->quiet);
    const exchange_plan plan = {self->ranks, solvers, file, root ? &self->scheduler : NULL, &bar};
    ics_code code = exchange_run(&plan, error);
    progress_end(&bar);
    code = ranks_agree(self->ranks, code, error);
    watchdog_feed("closing the result file");
    /* Some file systems report a full disk only when the pages go out. */
    const int cause = !file ? 0 : table_close(file) ? sync_path(options->output) : EIO;
    if (cause && !code)
        code = ics_system_failure(error, "cannot write %s: %s", options->output, strerror(cause));
    return ranks_agree(self->ranks, code, error);
}

static ics_code carry_out(run *self, ics_error *error)
{
    const run_options *options = self->options;
    const bool root = self->ranks->rank == 0;
    ICS_TRY(share_sweep(self, error));
    ICS_TRY(ranks_agree(self->ranks, root ? prepare_on_root(self, error) : ICS_OK, error));

    solver_threads solvers = {self->sweep, &self->layout, options->kernels,
                              .resources = resources_share(self->ranks)};
    if (options->threads)
        solvers.resources.threads = options->threads;
    if (options->memory > 0)
        solvers.resources.memory = options->memory;

    table file;
    const bool shared = every_rank_writes(self);
    watchdog_feed("opening the result file");
    const ics_code opened = shared ? table_open_shared(&file, options->output, MPI_COMM_WORLD, error)
                            : root ? table_open(&file, options->output, true, error)
                                   : ICS_OK;
    ICS_TRY(ranks_agree(self->ranks, opened, error));
    ICS_TRY(solve_into(self, &solvers, shared || root ? &file : NULL, error));
    if (!root || !self->scheduler.finished)
        return ICS_OK;
    return store_note_run(options->output, ics_now() - self->start, self->ranks->size,
                          solvers.resources.threads, error);
}

ics_code run_sweep(const rank_set *ranks, const run_options *options, bool *stopped, ics_error *error)
{
    run self = {.ranks = ranks, .options = options, .start = ics_now()};
    const ics_code code = carry_out(&self, error);
    *stopped = !code && self.scheduler.finished < self.scheduler.to_do;
    claim_release(&self.output);
    scheduler_free(&self.scheduler);
    sweep_free(self.sweep);
    return code;
}
