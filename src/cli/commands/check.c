/* icsweep check */
#include "base/numeric.h"
#include "cli/command.h"
#include "cli/print/format.h"
#include "run/node/resources.h"
#include "run/progress.h"
#include "store/create.h"
#include "sweep/preflight.h"
#include "sweep/reader.h"
#include "sweep/search/search.h"

static void print_values(sweep *of, const swept *each)
{
    const int64_t length = of->axes[each->axis].length;
    for (int64_t place = 0; place < length; place++) {
        printf("%s%s", place ? ", " : "", format_swept(of, each, place));
        if (place == 1 && length > 6) {
            fputs(", ...", stdout);
            place = length - 2;
        }
    }
}

static void print_axes(sweep *of)
{
    for (int a = 0; a < of->axis_count; a++) {
        printf("Axis %s, %lld value%s:", of->axes[a].name, (long long)of->axes[a].length,
               of->axes[a].length > 1 ? "s" : "");
        for (const swept *each = of->swept; each < of->swept + of->swept_count; each++) {
            if (each->axis != a)
                continue;
            if (strcmp(each->path, of->axes[a].name) != 0)
                printf("\n  %s:", each->path);
            putchar(' ');
            print_values(of, each);
        }
        putchar('\n');
    }
}

static bool past_deadline(void *deadline)
{
    return ics_now() > *(const double *)deadline;
}

/* Times a spread of the cases. */
static void print_estimate(const sweep *of, const ics_kernels *kernels)
{
    const double start = ics_now();
    double deadline = start + 3;
    ics_work work = {.arena.budget = (size_t)resources_share(&(rank_set){.size = 1}).memory,
                     .kernels = kernels,
                     .threads = 1,
                     .stop = past_deadline,
                     .stop_data = &deadline};
    instance *trial = instance_new(of);
    int64_t tried = 0, failed = 0;
    ics_code code = ICS_OK, failure = ICS_OK;
    while (tried < of->cases && code != ICS_INTERRUPTED && ics_now() < start + (tried < 8 ? 1 : 0.2)) {
        code = solve_or_search(trial, instance_make(trial, preflight_pick(of, tried++), NULL), &work).code;
        /* A case that the deadline cut short has not failed. */
        if (code > ICS_SKIPPED && code != ICS_INTERRUPTED && !failed++)
            failure = code;
    }
    const double each = (ics_now() - start) / (double)tried;
    char total[DURATION_SIZE], one[DURATION_SIZE];
    printf("Time: %s %s on one core (%s a case, from %lld tried)\n",
           code == ICS_INTERRUPTED ? "more than" : "about", duration_text(each * (double)of->cases, total),
           duration_text(each, one), (long long)tried);
    if (failed)
        printf("Warning: %lld of those failed, the first as %s: %s\n", (long long)failed,
               ics_code_flag(failure).name, ics_code_flag(failure).meaning);
    instance_free(trial);
    ics_work_free(&work);
}

static ics_code describe(const char *path, sweep *of, ics_error *error)
{
    const ics_kernels *kernels;
    ICS_TRY(chosen_kernels(&kernels, error));
    ICS_TRY(preflight_viability(of, error));
    ICS_TRY(sweep_prepare(of, &(ics_work){.kernels = kernels}, true, error));
    const record_layout layout = record_describe(of, preflight_extents(of));
    const double size = store_size(of, &layout);
    printf("%s is valid%s%s\n", path, *of->title ? ": " : "", of->title);
    print_notes(of->in.notes, of->in.note_count);
    print_axes(of);
    for (int k = 0; k < of->swept_count; k++)
        if (of->swept[k].axis < 0)
            printf("%s: %s\n", of->swept[k].kind == SWEPT_DERIVED ? "Derived" : "Optimised",
                   of->swept[k].path);
    printf("Cases: %lld, of up to %d strand%s\n", (long long)of->cases,
           layout.extents.most[ICS_RESULT_STRANDS], layout.extents.most[ICS_RESULT_STRANDS] > 1 ? "s" : "");
    printf("File size: about %.3g %s\n",
           size / (size < 999e3   ? 1e3
                   : size < 999e6 ? 1e6
                                  : 1e9),
           size < 999e3   ? "kB"
           : size < 999e6 ? "MB"
                          : "GB");
    fflush(stdout);
    print_estimate(of, kernels);
    return ICS_OK;
}

static ics_code check(const arguments *given, ics_error *error)
{
    sweep *loaded;
    ics_code code = sweep_load(given->operand, NULL, &loaded, error);
    if (!code)
        code = describe(given->operand, loaded, error);
    sweep_free(loaded);
    return code;
}

const command check_command = {"check", "SWEEP.json",
                               "Validate a sweep; print its axes, case count, file size and likely time.",
                               .run = check};
