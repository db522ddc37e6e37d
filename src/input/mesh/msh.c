#include "input/mesh/msh.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "input/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int surface, group;
} membership;

/* After the first fault every number reads as zero, which ends every loop. */
typedef struct {
    pool *pool;
    const char *text, *at;
    const char *fault, *fault_at;
    bool old_format;
    ics_keyset node_tags;
    membership *memberships;
    int membership_count;
    msh_file *out;
} scanner;

static void complain(scanner *self, const char *fault)
{
    if (!self->fault) {
        self->fault = fault;
        self->fault_at = self->at + strspn(self->at, " \t\n");
    }
}

static double real(scanner *self)
{
    char *end;
    const double value = strtod(self->at, &end);
    if (end == self->at || !(fabs(value) < 1e15))
        complain(self, "expected a number: the file is damaged or cut short");
    self->at = end;
    return self->fault ? 0 : value;
}

static int whole(scanner *self)
{
    const double value = real(self);
    if (value != floor(value) || fabs(value) > 2e9)
        complain(self, "expected a whole number");
    return self->fault ? 0 : (int)value;
}

#define REPEAT(self, count) for (int left = (count); left > 0 && !(self)->fault; left--)

static void skip_numbers(scanner *self, int count)
{
    REPEAT (self, count)
        real(self);
}

static bool enter(scanner *self, const char *section)
{
    const char *found = strstr(self->text, section);
    self->at = found ? found + strlen(section) : self->at;
    return found;
}

static void note_group(scanner *self, int tag, const char *name)
{
    msh_file *out = self->out;
    for (int i = out->group_count - 1; i >= 0; i--)
        if (out->groups[i].tag == tag)
            return;
    if (out->group_count == ICS_MAX_SHAPES)
        complain(self, "more physical groups than the limit of shapes");
    else
        *POOL_APPEND(self->pool, out->groups, out->group_count) =
            (msh_group){tag, name ? name : pool_format(self->pool, "%d", tag)};
}

static void read_names(scanner *self)
{
    REPEAT (self, whole(self)) {
        const int dimension = whole(self), tag = whole(self);
        self->at += strspn(self->at, " \t\"");
        const int length = (int)strcspn(self->at, "\"\n");
        if (dimension == 2)
            note_group(self, tag, pool_format(self->pool, "%.*s", length, self->at));
        self->at += strcspn(self->at, "\n");
    }
}

static void read_entities(scanner *self)
{
    int counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = whole(self);
    for (int dimension = 0; dimension < 3; dimension++)
        REPEAT (self, counts[dimension]) {
            const int tag = whole(self);
            skip_numbers(self, dimension ? 6 : 3);
            for (int groups = whole(self); groups > 0 && !self->fault; groups--) {
                const int group = abs(whole(self));
                if (dimension == 2)
                    *POOL_APPEND(self->pool, self->memberships, self->membership_count) =
                        (membership){tag, group};
            }
            skip_numbers(self, dimension ? whole(self) : 0);
        }
}

static void read_tag(scanner *self)
{
    const size_t before = self->node_tags.count;
    must_number(&self->node_tags, &(int64_t){whole(self)});
    if (self->node_tags.count == before)
        complain(self, "a node is numbered twice");
}

static void read_point(scanner *self)
{
    ics_mesh *mesh = &self->out->mesh;
    ics_vector *point = POOL_APPEND(self->pool, mesh->points, mesh->point_count);
    point->x = real(self);
    point->y = real(self);
    if (fabs(real(self)) > 1e-9 * (fabs(point->x) + fabs(point->y)) + 1e-14)
        complain(self, "the mesh must lie in the plane z = 0");
}

static void read_nodes(scanner *self)
{
    const int blocks = whole(self);
    skip_numbers(self, self->old_format ? 0 : 3);
    REPEAT (self, blocks) {
        int header[4] = {0, 0, 0, 1}; /* dimension, entity, whether it has parameters, nodes */
        for (int i = 0; i < 4 && !self->old_format; i++)
            header[i] = whole(self);
        for (int i = 0; i < header[3] && !self->fault; i++)
            read_tag(self);
        for (int i = 0; i < header[3] && !self->fault; i++) {
            read_point(self);
            skip_numbers(self, header[2] ? header[0] : 0);
        }
    }
}

/* A group of 0 takes those of the surface. */
static void read_element(scanner *self, int type, int surface, int group)
{
    enum { LINE = 1, TRIANGLE = 2, LINE_3 = 8, TRIANGLE_6 = 9, POINT = 15 };
    if (type != TRIANGLE && type != TRIANGLE_6) {
        if (type != LINE && type != LINE_3 && type != POINT)
            complain(self, "only triangles of first or second order are read: mesh in 2D, without Recombine");
        self->at += strcspn(self->at, "\n");
        return;
    }
    ics_mesh *mesh = &self->out->mesh;
    ics_triangle triangle = {{0, 0, 0, -1, -1, -1}, group};
    for (int i = 0; i < (type == TRIANGLE ? 3 : 6); i++) {
        triangle.nodes[i] = ics_keyset_number(&self->node_tags, &(int64_t){whole(self)});
        if (triangle.nodes[i] < 0 || triangle.nodes[i] >= mesh->point_count)
            complain(self, "a triangle has a node that the file does not list");
    }
    for (int i = group ? -1 : 0; i < (group ? 0 : self->membership_count) && !self->fault; i++)
        if (group || self->memberships[i].surface == surface) {
            triangle.region = group ? group : self->memberships[i].group;
            note_group(self, triangle.region, NULL);
            *POOL_APPEND(self->pool, mesh->triangles, mesh->triangle_count) = triangle;
        }
    if (mesh->triangle_count > ICS_MAX_TRIANGLES)
        complain(self, "more triangles than the limit of 250,000");
}

static void read_elements(scanner *self)
{
    const int blocks = whole(self);
    skip_numbers(self, self->old_format ? 0 : 3);
    REPEAT (self, blocks) {
        int header[4];
        for (int i = 0; i < 4 - self->old_format; i++)
            header[i] = whole(self);
        if (self->old_format) { /* number, type, how many tags; the first tag is the group */
            const int group = header[2] > 0 ? whole(self) : 0;
            skip_numbers(self, header[2] - 1);
            read_element(self, header[1], 0, group);
            continue;
        }
        for (int i = 0; i < header[3] && !self->fault; i++) { /* dimension, entity, type, elements */
            whole(self);
            read_element(self, header[2], header[1], 0);
        }
    }
}

ics_code msh_read(pool *memory, const input_file *file, msh_file *read, ics_error *error)
{
    *read = (msh_file){0};
    scanner self = {memory, file->bytes, file->bytes, .node_tags = {.arena = &memory->arena, .words = 1},
                    .out = read};
    if (!enter(&self, "$MeshFormat"))
        return ics_bad_input(error, "%s is not a Gmsh mesh: make one with `gmsh -2 -order 2 FILE.geo`",
                             file->shown);
    const double version = real(&self);
    if (whole(&self) != 0 || (floor(version) != 2 && version != 4.1))
        return ics_bad_input(error,
                             "%s is binary, or not of version 4.1 or 2.2: save it with `gmsh FILE.msh -save "
                             "-format msh41 -o NEW.msh`",
                             file->shown);
    char *text;
    ICS_TRY(text_decode(memory, file, &text, error));
    self.text = self.at = text;
    self.old_format = version < 4;
    static const char *const sections[] = {"$PhysicalNames", "$Entities", "$Nodes", "$Elements"};
    void (*const readers[])(scanner *) = {read_names, read_entities, read_nodes, read_elements};
    for (int i = 0; i < 4; i++)
        if (enter(&self, sections[i]))
            readers[i](&self);
    if (!read->mesh.triangle_count)
        complain(&self, "no triangle is in a physical group: give each region a `Physical Surface`");
    return self.fault
               ? ics_bad_input(error, "%s:%d: %s", file->shown, text_line_at(text, self.fault_at), self.fault)
               : ICS_OK;
}
