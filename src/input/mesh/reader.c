#include "input/mesh/reader.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/mesh/msh.h"
#include "input/mesh/triangles.h"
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
    if (self.msh->lone_partition)
        reader_note(in, "%s: every element is in partition %d, which is taken to be the whole mesh",
                    self.file->shown, self.msh->lone_partition);
    self.regions = POOL_NEW(in->pool, int32_t, self.msh->group_count);
    ICS_TRY(choose_regions(&self, case_node, &c->geometry.strands));

    const double metres = unit_apply(length, "1");
    uint64_t choice = ics_hash_double(0, metres);
    for (int g = 0; g < self.msh->group_count; g++)
        choice = ics_hash(choice, (uint64_t)self.regions[g]);
    void **selected =
        reader_cached(in, pool_format(in->pool, "mesh %s %llx", self.file->name, (unsigned long long)choice));
    if (!*selected)
        ICS_TRY(mesh_triangles(in, self.file, self.msh, self.regions, metres,
                               *selected = POOL_NEW(in->pool, ics_mesh, 1)));
    c->geometry.mesh = *selected;
    return ICS_OK;
}
