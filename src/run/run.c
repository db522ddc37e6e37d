#include "run/run.h"

#include "base/numeric.h"
#include "run/exchange.h"
#include "run/output.h"
#include "store/create.h"
#include "sweep/survey.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const team *team;
    const run_options *options;
    double start;
    sweep *sweep;
    record_layout layout;
    claim output;
    dealer dealer;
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
    ICS_TRY(sweep_load(self->options->sweep, &self->sweep, error));
    ICS_TRY(survey_viability(self->sweep, error));
    return refuse_to_overwrite_input(self, error);
}

static ics_code share_sweep(run *self, ics_error *error)
{
    const bool root = self->team->rank == 0;
    if (!root)
        self->sweep = sweep_new();
    ICS_TRY(team_agree(self->team, root ? read_on_root(self, error) : ICS_OK, error));
    team_share_files(self->team, &self->sweep->files);
    ICS_TRY(team_agree(self->team, root ? ICS_OK : sweep_read(self->sweep, error), error));
    ICS_TRY(team_agree(self->team, sweep_prepare(self->sweep, self->options->kernels, error), error));
    int strands = root ? survey_strands(self->sweep) : 0;
    team_share(self->team, &strands, sizeof strands);
    self->layout = record_describe(self->sweep, strands);
    return ICS_OK;
}

static ics_code prepare_on_root(run *self, ics_error *error)
{
    dealer_start(&self->dealer, self->sweep->cases, self->team->size);
    ICS_TRY(claim_take(&self->sweep->pool, self->options->output, &self->output, error));
    return output_prepare(self->options, &self->output, self->sweep, &self->layout, &self->dealer, error);
}

static void announce(const run *self, int threads)
{
    const int64_t cases = self->sweep->cases, earlier = cases - self->dealer.to_do;
    print_notes(self->sweep->in.notes, self->sweep->in.note_count);
    printf("%s: %lld case%s", self->options->sweep, (long long)cases, cases > 1 ? "s" : "");
    if (earlier)
        printf(" (%lld done earlier)", (long long)earlier);
    printf(" on %d rank%s x %d thread%s, %s kernels\n", self->team->size, self->team->size > 1 ? "s" : "",
           threads, threads > 1 ? "s" : "", self->options->kernels->name);
    fflush(stdout);
}

static ics_code solve_into(run *self, crew *solvers, table *file, ics_error *error)
{
    const run_options *options = self->options;
    const bool root = self->team->rank == 0;
    if (root && !options->quiet)
        announce(self, solvers->resources.threads);
    progress bar =
        progress_start(self->sweep->cases, self->sweep->cases - self->dealer.to_do, options->quiet);
    const exchange_plan plan = {
        self->team, solvers,
        file,       root ? &self->dealer : NULL,
        &bar,       options->time_limit > 0 ? self->start + options->time_limit : HUGE_VAL};
    ics_code code = exchange_run(&plan, error);
    progress_end(&bar);
    /* Some file systems report a full disk only when the pages go out. */
    const int cause = !file ? 0 : table_close(file) ? sync_path(options->output) : EIO;
    if (cause && !code)
        code = ics_system_failure(error, "cannot write %s: %s", options->output, strerror(cause));
    return team_agree(self->team, code, error);
}

static ics_code carry_out(run *self, ics_error *error)
{
    const run_options *options = self->options;
    const bool root = self->team->rank == 0, shared = self->team->size > 1 && !options->root_writer;
    ICS_TRY(share_sweep(self, error));
    ICS_TRY(team_agree(self->team, root ? prepare_on_root(self, error) : ICS_OK, error));

    crew solvers = {self->sweep, &self->layout, options->kernels, .resources = resources_share(self->team)};
    if (options->threads)
        solvers.resources.threads = options->threads;
    if (options->memory > 0)
        solvers.resources.memory = options->memory;

    table file;
    const ics_code opened = shared ? table_open_shared(&file, options->output, MPI_COMM_WORLD, error)
                            : root ? table_open(&file, options->output, true, error)
                                   : ICS_OK;
    ICS_TRY(team_agree(self->team, opened, error));
    ICS_TRY(solve_into(self, &solvers, shared || root ? &file : NULL, error));
    if (!root || !self->dealer.finished)
        return ICS_OK;
    return store_note_run(options->output, ics_now() - self->start, self->team->size,
                          solvers.resources.threads, error);
}

ics_code run_sweep(const team *ranks, const run_options *options, bool *stopped, ics_error *error)
{
    run self = {.team = ranks, .options = options, .start = ics_now()};
    const ics_code code = carry_out(&self, error);
    *stopped = !code && self.dealer.finished < self.dealer.to_do;
    claim_release(&self.output);
    dealer_free(&self.dealer);
    sweep_free(self.sweep);
    return code;
}
