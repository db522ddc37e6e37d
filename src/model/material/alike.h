/* What can be told of materials without evaluating them. */
#ifndef ICS_MODEL_MATERIAL_ALIKE_H
#define ICS_MODEL_MATERIAL_ALIKE_H

#include "model/case.h"

#include <stdint.h>

/* Of all that Jc(B, T) depends on, but for `scale` and `jc0`. A callback counts by its address. */
uint64_t ics_shape_of_jc(const ics_material *material);

/* Whether they are one law, whatever their labels and scales. */
bool ics_materials_alike(const ics_material *a, const ics_material *b);

bool ics_depends_on_temperature(const ics_material *material);

/* Whether a case can be outside its data. */
bool ics_has_range(const ics_material *material);

#endif
