#include "input/mesh/reader.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "input/mesh/msh.h"
#include "input/text/text.h"
#include "input/text/units.h"
#include "model/geometry/device.h"

typedef struct {
    reader *in;
    const input_file *file;
    const msh_file *msh;
    int32_t *regions; /* of each group */
} chooser;

static ics_code choose_group(chooser *self, const cJSON *node, const char *path, int32_t region)
{
    const msh_file *msh = self->msh;
    const char *name =
        cJSON_IsString(node) ? node->valuestring : pool_format(self->in->pool, "%g", node->valuedouble);
    const char **names = POOL_NEW(self->in->pool, const char *, msh->group_count);
    for (int g = 0; g < msh->group_count; g++) {
        names[g] = msh->groups[g].name;
        if (cJSON_IsNumber(node) ? msh->groups[g].tag != node->valuedouble : strcmp(names[g], name) != 0)
            continue;
        if (self->regions[g] != ICS_AIR)
            return json_fail(self->in, node, path, "the physical group `%s` is named twice", name);
        self->regions[g] = region;
        return ICS_OK;
    }
    return json_fail(self->in, node, path, "%s has no physical surface `%s`%s", self->file->shown, name,
                     text_suggest(self->in->pool, name, names, msh->group_count));
}

static ics_code choose_regions(chooser *self, const cJSON *case_node, int *strands)
{
    const cJSON *geometry = json_get(case_node, "geometry"), *conductors = json_get(geometry, "conductors"),
                *each;
    *strands = 0;
    for (int g = 0; g < self->msh->group_count; g++)
        self->regions[g] =
            !conductors && !strncasecmp(self->msh->groups[g].name, "conductor", 9) ? (*strands)++ : ICS_AIR;
    cJSON_ArrayForEach (each, conductors)
        ICS_TRY(choose_group(self, each, "case.geometry.conductors", (*strands)++));
    if (!*strands)
        return json_fail(self->in, geometry, "case.geometry",
                         "`conductors` must list the physical groups that are strands, as in [\"%s\"]",
                         self->msh->groups->name);
    int32_t region = *strands;
    cJSON_ArrayForEach (each, json_get(case_node, "magnetic")) {
        if (!json_get(each, "group"))
            return json_fail(
                self->in, each, "case.magnetic",
                "with a mesh, a magnetic region is one of its physical groups: {\"group\": NAME, ...}");
        ICS_TRY(choose_group(self, json_get(each, "group"), "case.magnetic", region++));
    }
    return ICS_OK;
}

/* Gives straight sides their middles, and refuses triangles that lie on each other: two that run along a side
 * in the same direction. */
static ics_code complete(reader *in, const input_file *file, ics_mesh *mesh)
{
    ics_keyset sides = {.arena = &in->pool->arena, .words = 2};
    int32_t *middles = POOL_NEW(in->pool, int32_t, 3 * mesh->triangle_count);
    uint8_t *directions = POOL_NEW(in->pool, uint8_t, 3 * mesh->triangle_count);
    for (ics_triangle *t = mesh->triangles; t < mesh->triangles + mesh->triangle_count; t++) {
        const int32_t *n = t->nodes;
        const bool has_area = ics_triangle_orient(mesh, t);
        for (int i = 0; i < 3; i++) {
            const int32_t a = n[i], b = n[(i + 1) % 3],
                          side = must_number(&sides, (int64_t[]){a < b ? a : b, a < b ? b : a});
            if (!has_area || directions[side] >> (a < b) & 1)
                return ics_bad_input(in->error,
                                     "%s: near (%g m, %g m) a triangle has no area, overlaps another, or is "
                                     "in two of the groups",
                                     file->shown, mesh->points[a].x, mesh->points[a].y);
            if (!directions[side]) {
                const ics_vector p = mesh->points[a], q = mesh->points[b];
                middles[side] = mesh->point_count++;
                mesh->points[middles[side]] =
                    n[3 + i] < 0 ? (ics_vector){(p.x + q.x) / 2, (p.y + q.y) / 2} : mesh->points[n[3 + i]];
            }
            directions[side] |= 1 << (a < b);
            t->nodes[3 + i] = middles[side];
            mesh->fingerprint = ics_hash(mesh->fingerprint, (uint64_t)t->region << 32 | (uint32_t)a);
        }
    }
    for (int32_t p = 0; p < mesh->point_count; p++)
        mesh->fingerprint =
            ics_hash_double(ics_hash_double(mesh->fingerprint, mesh->points[p].x), mesh->points[p].y);
    return ICS_OK;
}

static ics_code select_triangles(const chooser *self, double metres, ics_mesh *mesh)
{
    const ics_mesh *all = &self->msh->mesh;
    *mesh = (ics_mesh){POOL_NEW(self->in->pool, ics_vector, all->point_count + 3 * all->triangle_count),
                       POOL_NEW(self->in->pool, ics_triangle, all->triangle_count), all->point_count, 0, 0};
    for (int32_t p = 0; p < all->point_count; p++)
        mesh->points[p] = (ics_vector){metres * all->points[p].x, metres * all->points[p].y};
    for (int g = 0; g < self->msh->group_count; g++) {
        const int32_t before = mesh->triangle_count;
        for (int32_t t = 0; t < all->triangle_count && self->regions[g] != ICS_AIR; t++)
            if (all->triangles[t].region == self->msh->groups[g].tag) {
                mesh->triangles[mesh->triangle_count] = all->triangles[t];
                mesh->triangles[mesh->triangle_count++].region = self->regions[g];
            }
        if (self->regions[g] != ICS_AIR && mesh->triangle_count == before)
            return ics_bad_input(self->in->error, "%s: the physical group `%s` has no triangles",
                                 self->file->shown, self->msh->groups[g].name);
    }
    return complete(self->in, self->file, mesh);
}

ics_code mesh_finish(reader *in, const cJSON *case_node, ics_case *c)
{
    const cJSON *geometry = json_get(case_node, "geometry"), *unit_node = json_get(geometry, "unit");
    unit length = {DIM_LENGTH, 0, 1, 0};
    if (unit_node && !(cJSON_IsString(unit_node) && unit_parse(unit_node->valuestring, &length) &&
                       length.dimension == DIM_LENGTH))
        return json_fail(in, unit_node, "case.geometry.unit", "expected a unit of length, such as \"mm\"");
    chooser self = {.in = in};
    ICS_TRY(
        json_open_file(in, json_get(geometry, "file"), "case.geometry.file", ICS_MAX_DATA_BYTES, &self.file));
    void **parsed = reader_cached(in, pool_format(in->pool, "msh %s", self.file->name));
    if (!*parsed)
        ICS_TRY(msh_read(in->pool, self.file, *parsed = POOL_NEW(in->pool, msh_file, 1), in->error));
    self.msh = *parsed;
    self.regions = POOL_NEW(in->pool, int32_t, self.msh->group_count);
    ICS_TRY(choose_regions(&self, case_node, &c->geometry.strands));

    const double metres = unit_apply(length, "1");
    uint64_t choice = ics_hash_double(0, metres);
    for (int g = 0; g < self.msh->group_count; g++)
        choice = ics_hash(choice, (uint64_t)self.regions[g]);
    void **selected =
        reader_cached(in, pool_format(in->pool, "mesh %s %llx", self.file->name, (unsigned long long)choice));
    if (!*selected)
        ICS_TRY(select_triangles(&self, metres, *selected = POOL_NEW(in->pool, ics_mesh, 1)));
    c->geometry.mesh = *selected;
    return ICS_OK;
}
