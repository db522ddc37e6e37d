/* icsweep detail */
#include "cli/command.h"
#include "cli/print/format.h"
#include "run/node/resources.h"
#include "run/progress.h"
#include "store/detail_file.h"
#include "store/inputs.h"
#include "store/table.h"
#include "sweep/reader.h"
#include "sweep/search/search.h"

#include <math.h>

/* NULL if there is none. */
static const ics_load_line *load_line_of(const ics_result *result)
{
    ics_load_line *line = NULL;
    const ics_code untraced =
        isnan(result->limit_strand)
            ? ICS_OK
            : ics_trace_load_line(result->state, (int)result->limit_strand, result->ic, &line);
    if (untraced)
        fprintf(stderr, "icsweep: the load line is left out: %s\n", ics_code_flag(untraced).meaning);
    return line;
}

static void show_drive(void *bar, int pass, double share)
{
    progress_update(bar, 0, 0, drive_progress_of(pass, share));
}

static ics_code solve_and_store(sweep *of, instance *one, int64_t index, ics_work *work, const char *path,
                                ics_error *error)
{
    ics_error why = {""};
    const ics_code code = instance_examine(one, index, &work->arena, &why);
    /* On a small case threads only wait for each other, and very slowly if the machine is busy. The map is
     * large. */
    const int threads = work->threads;
    work->threads = ics_worth_splitting(one->c) ? threads : 1;
    progress bar = progress_start(1, 0, false);
    work->followed = show_drive;
    work->progress_data = &bar;
    ics_result result = solve_or_search(one, code, work);
    if (!result.code && !result.state) { /* finding t_cs has moved it on */
        one->c->wants_t_cs = false;
        result = ics_solve(one->c, work);
    }
    progress_end(&bar);
    work->followed = NULL;
    work->progress_data = NULL;
    work->threads = threads;
    ics_detail detail;
    ics_detail_surface surface;
    const bool in_space = !result.code && result.state->field->stations;
    ics_code failure = result.code;
    if (!failure)
        failure = in_space ? ics_describe_surface(result.state, (int)fmax(result.limit_strand, 0), &surface)
                           : ics_describe(result.state, &detail);
    if (failure) {
        fprintf(stderr, "icsweep: case %lld has no solution (%s): %s\n", (long long)index,
                ics_code_flag(failure).name, *why.message ? why.message : ics_code_flag(failure).meaning);
        return ICS_CASES_FAILED;
    }
    ICS_TRY(in_space ? store_surface(path, of, one, &result, &surface, error)
                     : store_detail(path, of, one, &result, &detail, load_line_of(&result), error));
    printf("%s: case %lld, Ic = %s\n", path, (long long)index, format_current(&of->pool, result.ic));
    if (result.history)
        printf("Loss: %s\n", isnan(result.loss) ? format_quantity(&of->pool, result.loss_per_length, 4, "J/m")
                                                : format_quantity(&of->pool, result.loss, 4, "J"));
    return ICS_OK;
}

static ics_code read_sweep(const char *path, sweep **stored, ics_error *error)
{
    table file;
    ICS_TRY(table_open(&file, path, false, error));
    const ics_code code = inputs_read(file.file, path, stored, error);
    table_close(&file);
    return code;
}

static ics_code describe_case(const arguments *given, sweep *of, ics_error *error)
{
    double index = 0;
    if (of->cases > 1 && !argument(given, "case"))
        return ics_bad_input(error, "`detail` needs --case N, from 0 to %lld", (long long)of->cases - 1);
    const resources share = resources_share(&(rank_set){.size = 1});
    ics_work work = {.arena.budget = (size_t)share.memory, .threads = share.threads};
    ics_code code = argument_whole(given, "case", 0, (double)of->cases - 1, &index, error);
    if (code || (code = chosen_kernels(&work.kernels, error)) ||
        (code = sweep_prepare(of, &work, true, error)))
        return code;
    instance *one = instance_new(of);
    code = solve_and_store(of, one, (int64_t)index, &work, argument(given, "output"), error);
    instance_free(one);
    ics_work_free(&work);
    return code;
}

static ics_code detail(const arguments *given, ics_error *error)
{
    if (!argument(given, "output"))
        return ics_bad_input(error, "`detail` needs -o CASE.h5");
    sweep *stored = NULL;
    ics_code code = check_replaceable(given, argument(given, "output"), error);
    if (!code)
        code = read_sweep(given->operand, &stored, error);
    if (!code)
        code = describe_case(given, stored, error);
    sweep_free(stored);
    return code;
}

const command detail_command = {
    "detail",
    "OUT.h5",
    "Solve one case again; store J and B along each strand, a map of B, the load line and a drive's history.",
    {{"case", "N", "the case's number"},
     {"output", "CASE.h5", "the file to write"},
     {"force", NULL, "replace the file"}},
    detail};
