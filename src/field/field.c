#include "field/field.h"

#include "field/sheets/panels.h"

#include <assert.h>

ics_code ics_field_init(ics_field *field, const ics_setting *setting, size_t nodes_per_strand)
{
    ics_arena *arena = &setting->work->arena;
    const size_t solved = (size_t)setting->symmetry->count;
    *field = (ics_field){.setting = setting,
                         .nodes = solved * nodes_per_strand,
                         .first = ICS_NEW(arena, size_t, solved + 1),
                         .area = ICS_NEW(arena, double, solved *nodes_per_strand)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t g = 0; g <= solved; g++)
        field->first[g] = g * nodes_per_strand;
    return ICS_OK;
}

size_t ics_sheet_nodes(const ics_field *field)
{
    assert(field->spread);
    return 3 * ics_panel_count(field->level);
}

void ics_fill_uniform(ics_vector b, size_t count, double *bx, double *by)
{
    for (size_t i = 0; i < count; i++) {
        bx[i] = b.x;
        by[i] = b.y;
    }
}
