/* Whether two materials are one law, whatever their labels and scales. */
#ifndef ICS_MODEL_MATERIAL_ALIKE_H
#define ICS_MODEL_MATERIAL_ALIKE_H

#include "model/case.h"

#include <stdint.h>

/* Of all that Jc(B, T) depends on, but for `scale` and `jc0`. A callback counts by its address. */
uint64_t ics_shape_of_jc(const ics_material *material);

bool ics_materials_alike(const ics_material *a, const ics_material *b);

#endif
