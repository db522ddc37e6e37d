#include "model/material/alike.h"

#include "base/numeric.h"
#include "model/material/program.h"
#include "model/material/table.h"

#include <math.h>

uint64_t ics_shape_of_jc(const ics_material *material)
{
    uint64_t hash = ics_hash((uint64_t)material->model, material->angular);
    switch (material->model) {
    case ICS_ELLIPTIC:
        return ics_hash_double(ics_hash_double(ics_hash_double(hash, material->k), material->bc),
                               material->b);
    case ICS_TABLE: return ics_hash(ics_hash(hash, material->table->fingerprint), material->extrapolate);
    case ICS_CALLBACK:
        return ics_hash(ics_hash(hash, (uintptr_t)material->callback), (uintptr_t)material->callback_data);
    default:
        for (int i = 0; i < material->parameter_count; i++)
            hash = ics_hash_double(hash, material->parameters[i].value);
        return ics_hash(hash, ics_program_hash(material->jc));
    }
}

bool ics_materials_alike(const ics_material *a, const ics_material *b)
{
    return a == b || (ics_same_number(a->jc0, b->jc0) && ics_same_number(a->n, b->n) &&
                      ics_same_number(a->ec, b->ec) && !a->valid == !b->valid &&
                      (!a->valid || ics_program_hash(a->valid) == ics_program_hash(b->valid)) &&
                      a->longitudinal == b->longitudinal && a->n_table == b->n_table &&
                      ics_same_number(a->sample_thickness, b->sample_thickness) &&
                      ics_shape_of_jc(a) == ics_shape_of_jc(b));
}

bool ics_depends_on_temperature(const ics_material *material)
{
    if (material->table)
        return !isnan(*material->table->temperature) ||
               (material->n_table && !isnan(*material->n_table->temperature));
    return (material->jc && ics_program_uses(material->jc, ICS_VAR_T)) ||
           (material->valid && ics_program_uses(material->valid, ICS_VAR_T));
}

bool ics_has_range(const ics_material *material)
{
    return material->table || material->valid;
}
