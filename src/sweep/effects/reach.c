#include "sweep/effects/reach.h"

#include <math.h>
#include <string.h>

static void add(reach *total, reach part)
{
    total->takers += part.takers;
    total->owners += part.owners;
    if (!total->first_owner)
        total->first_owner = part.first_owner;
}

reach reach_in_cable(pool *memory, const ics_geometry *cable, const char *path)
{
    const bool of_tapes = cable->type == ICS_TAPES;
    const int items = of_tapes ? cable->tape_count : cable->layer_count;
    reach found = {.takers = !items};
    for (int i = 0; i < items; i++) {
        const ics_material *own = of_tapes ? cable->tapes[i].material : cable->layers[i].material;
        if (!own)
            found.takers++;
        else if (!found.owners++)
            found.first_owner = pool_format(memory, "%s.%s.%d", path, of_tapes ? "tapes" : "layers", i);
    }
    return found;
}

static bool has_own(const ics_geometry *coil, const char *key)
{
    return (!strcmp(key, "material") && coil->material) || (!strcmp(key, "sharing") && coil->sharing) ||
           (!strcmp(key, "temperature") && !isnan(coil->temperature));
}

reach reach_of_case(pool *memory, const ics_case *c, const char *key)
{
    const ics_geometry *geometry = &c->geometry;
    const bool of_material = !strcmp(key, "material");
    if (geometry->type != ICS_MAGNET) {
        if (!of_material)
            return (reach){.takers = 1};
        if (geometry->cable)
            return reach_in_cable(memory, geometry->cable, "geometry.cable");
        return reach_in_cable(memory, geometry, "geometry");
    }
    reach found = {0};
    for (int i = 0; i < geometry->coil_count; i++) {
        const ics_geometry *coil = &geometry->coils[i];
        if (has_own(coil, key))
            add(&found, (reach){.owners = 1, .first_owner = pool_format(memory, "geometry.coils.%d", i)});
        else if (of_material)
            add(&found,
                reach_in_cable(memory, coil->cable, pool_format(memory, "geometry.coils.%d.cable", i)));
        else
            found.takers++;
    }
    return found;
}
