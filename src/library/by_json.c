/* The public interface for any case, given as JSON. */
#include "library/solver.h"

#include "base/limits.h"
#include "sweep/reader.h"
#include "sweep/single/single.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    single one;
    icsweep_results results;
    icsweep_dataset *datasets;
    size_t described; /* how many datasets the layout has */
} loaded;

typedef struct {
    const char *path, *text;
    double number;
} request;

typedef ics_code step(icsweep_solver *solver, loaded *held, const request *asked);

static void release(void *data)
{
    loaded *held = data;
    single_free(&held->one);
    free(held->datasets);
    free(held);
}

static ics_code take_step(icsweep_solver *solver, step *take, const request *asked)
{
    if (!solver->loaded.data)
        ics_cache_replace(&solver->loaded, must(calloc(1, sizeof(loaded))), release);
    loaded *held = solver->loaded.data;
    held->results.count = held->results.length = 0;
    return take(solver, held, asked);
}

static ics_code survive_step(icsweep_solver *solver, step *take, const request *asked)
{
    jmp_buf escape;
    if (setjmp(escape))
        return ics_system_failure(&solver->why, "out of memory");
    must_escape_to(&escape);
    return take_step(solver, take, asked);
}

/* The caller's locale may write numbers with a comma, and its process must outlive a lack of memory. */
static int call(icsweep_solver *solver, step *take, request asked)
{
    solver_begin(solver);
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), callers = uselocale(plain);
    const ics_code code = plain ? survive_step(solver, take, &asked) : ICS_SYSTEM_ERROR;
    must_escape_to(NULL);
    uselocale(callers);
    if (plain)
        freelocale(plain);
    return solver_outcome(solver, code);
}

static ics_code load(icsweep_solver *solver, loaded *held, const request *asked)
{
    single_free(&held->one);
    sweep *read = sweep_new();
    ics_code code = asked->text ? files_start_with(&read->files, asked->path, asked->text,
                                                   ICS_MAX_SWEEP_BYTES, &solver->why)
                                : files_start(&read->files, asked->path, ICS_MAX_SWEEP_BYTES, &solver->why);
    if (code || (code = sweep_read(read, &solver->why)))
        sweep_free(read);
    else if ((code = single_start(&held->one, read, &solver->work, false, &solver->why)))
        single_free(&held->one);
    return code;
}

int icsweep_load(icsweep_solver *solver, const char *json, const char *name)
{
    return call(solver, load, (request){.path = name ? name : "<json>", .text = json ? json : ""});
}

int icsweep_load_file(icsweep_solver *solver, const char *path)
{
    return call(solver, load, (request){.path = path});
}

static ics_code require_case(icsweep_solver *solver, const loaded *held)
{
    return held->one.instance ? ICS_OK : ics_bad_input(&solver->why, "no case is loaded");
}

static ics_code set(icsweep_solver *solver, loaded *held, const request *asked)
{
    ICS_TRY(require_case(solver, held));
    return asked->text
               ? single_set_json(&held->one, asked->path, asked->text, &solver->work, &solver->why)
               : single_set_number(&held->one, asked->path, asked->number, &solver->work, &solver->why);
}

int icsweep_set(icsweep_solver *solver, const char *path, double value)
{
    return call(solver, set, (request){.path = path, .number = value});
}

int icsweep_set_json(icsweep_solver *solver, const char *path, const char *json)
{
    return call(solver, set, (request){.path = path, .text = json ? json : ""});
}

static void describe(loaded *held)
{
    const record_layout *layout = &held->one.layout;
    held->datasets = must(realloc(held->datasets, (size_t)layout->column_count * sizeof *held->datasets));
    held->described = 0;
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++)
        if (!each->preset)
            held->datasets[held->described++] =
                (icsweep_dataset){each->name,      each->units,
                                  each->long_name, each->place - RECORD_STATUS,
                                  each->width,     each->shape >= ICS_RESULT_STRANDS,
                                  each->integer};
}

static ics_code solve(icsweep_solver *solver, loaded *held, const request *asked)
{
    (void)asked;
    ICS_TRY(require_case(solver, held));
    const ics_code code = single_solve(&held->one, &solver->work, &solver->why);
    if (code == ICS_INTERRUPTED)
        return code;
    if (held->results.layout != held->one.layouts)
        describe(held);
    held->results = (icsweep_results){held->datasets, held->described, held->one.record + RECORD_STATUS,
                                      held->one.layout.length - RECORD_STATUS, held->one.layouts};
    return code;
}

int icsweep_solve_loaded(icsweep_solver *solver)
{
    return call(solver, solve, (request){0});
}

const icsweep_results *icsweep_all_results(const icsweep_solver *solver)
{
    return solver->loaded.data ? &((const loaded *)solver->loaded.data)->results : NULL;
}

const double *icsweep_array(icsweep_solver *solver, const char *name, size_t *count)
{
    const icsweep_results *all = icsweep_all_results(solver);
    count = count ? count : &(size_t){0};
    *count = 0;
    for (size_t i = 0; all && i < all->count; i++)
        if (!strcmp(all->datasets[i].name, name)) {
            *count = all->datasets[i].count;
            return all->values + all->datasets[i].first;
        }
    ics_error_set(&solver->why,
                  all && all->count ? "the case has no result `%.80s`" : "`%.80s` is not solved yet", name);
    return NULL;
}

double icsweep_number(icsweep_solver *solver, const char *name)
{
    size_t count;
    const double *values = icsweep_array(solver, name, &count);
    if (values && count != 1)
        ics_error_set(&solver->why, "`%.80s` has %zu numbers: use icsweep_array", name, count);
    return values && count == 1 ? *values : NAN;
}

const char *icsweep_note(const icsweep_solver *solver, int index)
{
    const loaded *held = solver->loaded.data;
    const sweep *now = held ? held->one.now : NULL;
    return now && index >= 0 && index < now->in.note_count ? now->in.notes[index] : NULL;
}
