/* icsweep solve */
#include "base/limits.h"
#include "cli/command.h"
#include "cli/print/format.h"
#include "input/text/text.h"
#include "run/node/resources.h"
#include "sweep/preflight.h"
#include "sweep/reader.h"
#include "sweep/single/single.h"

#include <math.h>

static void print_number(double value)
{
    char text[TEXT_NUMBER_SIZE];
    fputs(isfinite(value) ? text_of_number(value, text) : "null", stdout);
}

static void print_warnings(const column *of, int bits)
{
    const char *lead = "";
    putchar('[');
    for (int bit = 0; bit < of->flag_count; bit++)
        if (bits >> bit & 1) {
            printf("%s\"%s\"", lead, of->flags[bit]);
            lead = ", ";
        }
    putchar(']');
}

static void print_column(const column *of, const double *values)
{
    if (of->flags_are_bits) {
        print_warnings(of, (int)*values);
    } else if (of->flag_count) {
        put_json_string(stdout, of->flags[(int)*values]);
    } else if (of->shape < ICS_RESULT_STRANDS) {
        print_number(*values);
    } else {
        putchar('[');
        for (size_t i = 0; i < of->width; i++) {
            fputs(i ? ", " : "", stdout);
            print_number(values[i]);
        }
        putchar(']');
    }
}

static void print_results(const single *solved, const char *message)
{
    const record_layout *layout = &solved->layout;
    puts("{");
    for (const column *each = layout->columns; each < layout->columns + layout->column_count; each++) {
        printf("  \"%s\": ", each->name);
        print_column(each, solved->record + each->place);
        puts(",");
    }
    fputs("  \"message\": ", stdout);
    put_json_string(stdout, message);
    fputs(",\n  \"notes\": [", stdout);
    for (int i = 0; i < solved->now->in.note_count; i++) {
        fputs(i ? ",\n    " : "\n    ", stdout);
        put_json_string(stdout, solved->now->in.notes[i]);
    }
    puts("]\n}");
}

static ics_code solve_and_print(single *one, ics_work *work, ics_error *error)
{
    ICS_TRY(preflight_viability(one->now, error));
    ics_error why;
    const ics_code code = single_solve(one, work, &why);
    print_results(one, why.message);
    if (code <= ICS_SKIPPED)
        return ICS_OK;
    fprintf(stderr, "icsweep: %s: %s\n", ics_code_flag(code).name, why.message);
    return ICS_CASES_FAILED;
}

static ics_code solve(const arguments *given, ics_error *error)
{
    const resources share = resources_share(&(rank_set){.size = 1});
    double threads = share.threads;
    ics_work work = {.arena.budget = (size_t)share.memory};
    ICS_TRY(argument_whole(given, "threads", 1, ICS_MAX_THREADS, &threads, error));
    ICS_TRY(chosen_kernels(&work.kernels, error));
    work.threads = (int)threads;
    sweep *read;
    single one = {0};
    ics_code code = sweep_load(given->operand, NULL, &read, error);
    if (code)
        sweep_free(read);
    else if (!(code = single_start(&one, read, &work, true, error)))
        code = solve_and_print(&one, &work, error);
    single_free(&one);
    ics_work_free(&work);
    return code;
}

const command solve_command = {
    "solve",
    "CASE.json",
    "Solve a sweep file that has no `sweep`, or standard input for -, and print the results as JSON.",
    {{"threads", "N", "threads for a large case (default: OMP_NUM_THREADS, or the cores)"}},
    solve};
