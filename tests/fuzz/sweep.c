/* Any sweep file is refused with a message, or makes cases and agrees with itself. It cannot reach the disk.
 */
#include "sweep/compare.h"
#include "sweep/preflight.h"
#include "sweep/reader.h"
#include "sweep/record.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void make_cases(sweep *of)
{
    instance *trial = instance_new(of);
    ics_arena arena = {.budget = 8 << 20};
    ics_error why;
    for (int64_t step = 0; step < of->cases && step < 4; step++)
        instance_examine(trial, preflight_pick(of, step), &arena, &why);
    ics_arena_free(&arena);
    instance_free(trial);
    if (of->cases < 1000)
        record_describe(of, preflight_extents(of));
    if (!sweeps_agree(of, of, &why))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const others[][2] = {
        {"materials/synthetic-tape.csv", "B (T),Ic (A),n\n0,100,20\n1,30,15\n"},
        {"materials/multi-peak.json",
         "{\"model\": \"expression\", \"jc\": \"j0/(1+B)\", \"parameters\": {\"j0\": 1e10}, \"n\": 20}"}};
    sweep *loaded = sweep_new();
    files_add(&loaded->files, "sweep.json", bytes, size);
    for (int i = 0; i < 2; i++)
        files_add(&loaded->files, others[i][0], others[i][1], strlen(others[i][1]));
    ics_error error = {""};
    if (!sweep_read(loaded, &error))
        make_cases(loaded);
    else if (!*error.message)
        abort();
    sweep_free(loaded);
    return 0;
}
