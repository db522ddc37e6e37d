#include "field/fem/levels.h"

#include "field/fem/mesher.h"
#include "field/fem/triangles.h"

#include <stdlib.h>

enum { MOST_TRIANGLES = 1500000 };

static void release(void *data)
{
    fem_levels *self = data;
    for (int level = 0; level < FEM_MOST_LEVELS; level++)
        fem_system_free(&self->systems[level], &self->common);
    cholmod_finish(&self->common);
    ics_arena_free(&self->arena);
    free(self);
}

/* They take over the memory of the last ones, which the allocator would otherwise scatter. */
static fem_levels *new_levels(fem_levels *last, size_t budget)
{
    fem_levels *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    if (last) {
        self->arena = last->arena;
        last->arena = (ics_arena){0};
        ics_arena_reset(&self->arena);
    }
    self->arena.budget = budget;
    cholmod_start(&self->common);
    self->common.print = 0;
    /* The supernodal method is faster on large meshes, but a threaded BLAS would change its last digits. */
    self->common.supernodal = CHOLMOD_SIMPLICIAL;
    self->common.nmethods = 1;
    self->common.method[0].ordering = CHOLMOD_AMD;
    return self;
}

ics_code fem_levels_for(const ics_setting *setting, fem_levels **found)
{
    fem_layout layout;
    ICS_TRY(fem_lay_out(setting, &layout));
    ics_cache *cache = &setting->work->caches[ICS_CACHE_FEM];
    if (!cache->data || cache->key != layout.fingerprint) {
        ics_cache_replace(cache, new_levels(cache->data, setting->work->arena.budget), release);
        fem_levels *made = cache->data;
        if (!made)
            return ICS_OUT_OF_MEMORY;
        ICS_TRY(fem_make_mesh(&layout, setting->work, &made->arena, &made->systems[0].mesh));
        cache->key = layout.fingerprint;
    }
    *found = cache->data;
    return ICS_OK;
}

static ics_code add_level(fem_levels *self, const ics_setting *setting)
{
    fem_system *added = &self->systems[self->count];
    if (self->count)
        ICS_TRY(fem_subdivide(&added[-1].mesh, &self->arena, &added->mesh));
    ICS_TRY(fem_system_build(added, setting->device->strands, setting->device->ring, &self->arena,
                             &self->common));
    self->count++;
    return ICS_OK;
}

ics_code fem_levels_reach(fem_levels *self, int level, const ics_setting *setting)
{
    if (level < self->count)
        return ICS_OK;
    if (level == FEM_MOST_LEVELS ||
        (level && self->systems[level - 1].mesh.triangle_count > MOST_TRIANGLES / 4))
        return ICS_TOLERANCE_NOT_MET;
    const ics_code code = add_level(self, setting);
    if (code)
        setting->work->caches[ICS_CACHE_FEM].key = 0; /* half a level is of no use to the next case */
    return code;
}
