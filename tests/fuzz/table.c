/* Any data file is refused, or gives a table that is finite in every field. */
#include "input/table/measured_tape.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_table(const ics_table *table)
{
    const double bpar[] = {0, 1e-3, -0.2, 30}, bperp[] = {0, 0.1, -0.2, 1e5};
    double values[4];
    const double middle = (table->temperature[0] + table->temperature[table->temperatures - 1]) / 2;
    ics_surface *surface = must(ics_table_slice(table, middle, true));
    ics_kernels_at(0)->surface(surface, 4, bpar, bperp, values);
    for (int i = 0; i < 4; i++)
        if (!isfinite(values[i]))
            abort();
    free(surface);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    pool memory = {0};
    file_set files = {.pool = &memory};
    ics_error error = {""};
    reader in = {.pool = &memory, .files = &files, .error = &error};
    const ics_material options = {
        .sample_width = 4e-3, .sample_thickness = NAN, .angle_from = ICS_ANGLE_FROM_HEADING};
    /* The size chooses among the keys. */
    table_file listed[2] = {{.file = files_add(&files, "tape.csv", bytes, size)}};
    if (size % 5 == 0) {
        listed->columns[size % 2 ? ROLE_FIELD : ROLE_BPAR] = (column_choice){.given = true, .number = 1};
        listed->columns[size % 2 ? ROLE_IC : ROLE_BPERP] = (column_choice){.given = true, .number = 2};
    }
    listed[1] = listed[0];
    const table_request request = {listed,  1 + (size % 11 == 0),    &options, size % 13 ? 0 : 200,
                                   ROLE_IC, .n_alone = size % 7 == 0};
    measured_tape tape;
    if (tape_read(&in, &request, &tape)) {
        if (!*error.message)
            abort();
    } else {
        check_table(request.n_alone ? &tape.n_table : &tape.table);
    }
    pool_free(&memory);
    return 0;
}
