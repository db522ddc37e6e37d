#include "mesher/surround.h"

#include "base/keyset.h"
#include "field/fem/triangles.h"

#include <gmshc.h>
#include <string.h>

typedef struct {
    gmsh_session *session;
    const ics_mesh *given;
    int *tags;        /* of the Gmsh point at each of the user's points on the edge */
    ics_keyset sides; /* on the edge, from point to point, with the user's triangle on the left */
    int32_t *middles; /* of those sides */
} surround;

static int add_point(gmsh_session *session, ics_vector at)
{
    int tag;
    GMSH(session,
         tag = gmshModelGeoAddPoint(session->scale * at.x, session->scale * at.y, 0, 0, -1, &session->error));
    return tag;
}

static int add_domain(gmsh_session *session)
{
    const ics_box box = session->layout->domain;
    const ics_vector corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    int points[4], lines[4], loop, surface;
    for (int i = 0; i < 4; i++)
        points[i] = add_point(session, corners[i]);
    for (int i = 0; i < 4; i++)
        GMSH(session, lines[i] = gmshModelGeoAddLine(points[i], points[(i + 1) % 4], -1, &session->error));
    GMSH(session, loop = gmshModelGeoAddCurveLoop(lines, 4, -1, 0, &session->error));
    GMSH(session, surface = gmshModelGeoAddPlaneSurface(&loop, 1, -1, &session->error));
    return surface;
}

static void embed_edge(surround *self, const uint8_t *uses, int *lines, int surface)
{
    gmsh_session *session = self->session;
    for (const ics_triangle *t = self->given->triangles;
         t < self->given->triangles + self->given->triangle_count; t++)
        for (int i = 0; i < 3; i++) {
            const int64_t ends[] = {t->nodes[i], t->nodes[(i + 1) % 3]};
            const int32_t side = uses[t->nodes[3 + i]] == 1 ? ics_keyset_number(&self->sides, ends) : -1;
            if (side < 0)
                continue;
            self->middles[side] = t->nodes[3 + i];
            for (int k = 0; k < 2; k++)
                self->tags[ends[k]] = self->tags[ends[k]] ? self->tags[ends[k]]
                                                          : add_point(session, self->given->points[ends[k]]);
            GMSH(session, lines[side] = gmshModelGeoAddLine(self->tags[ends[0]], self->tags[ends[1]], -1,
                                                            &session->error));
            GMSH(session,
                 gmshModelGeoMeshSetTransfiniteCurve(lines[side], 2, "Progression", 1, &session->error));
        }
    GMSH(session, gmshModelGeoSynchronize(&session->error));
    GMSH(session, gmshModelMeshEmbed(1, lines, self->sides.count, 2, surface, &session->error));
}

/* Gives each of Gmsh's points its number in the joined mesh, where the user's points come first. */
static void number_points(surround *self, const ics_mesh *air, int32_t *numbers)
{
    for (int32_t p = 0; p < air->point_count; p++)
        numbers[p] = self->given->point_count + p;
    for (int32_t p = 0; p < self->given->point_count; p++) {
        size_t *nodes = NULL, count = 0, unused;
        double *coordinates = NULL, *parameters = NULL;
        if (self->tags[p])
            GMSH(self->session,
                 gmshModelMeshGetNodes(&nodes, &count, &coordinates, &unused, &parameters, &unused, 0,
                                       self->tags[p], 0, 0, &self->session->error));
        if (count)
            numbers[nodes[0]] = p;
        gmshFree(nodes);
        gmshFree(coordinates);
        gmshFree(parameters);
    }
}

/* Marks the middles of the triangles that lie on the user's, spreading inward from the edge. */
static void find_covered(surround *self, ics_mesh *air, int32_t *numbers, bool *inner)
{
    const int32_t sides = (int32_t)self->sides.count, own = self->given->point_count;
    for (bool spreading = true, first = true; spreading; first = false) {
        spreading = false;
        for (ics_triangle *t = air->triangles; t < air->triangles + air->triangle_count; t++) {
            bool covered = false;
            for (int i = 0; i < 3 && t->region == ICS_AIR; i++) {
                const int64_t ends[] = {numbers[t->nodes[i]], numbers[t->nodes[(i + 1) % 3]]};
                const int32_t side =
                    first && ends[0] < own && ends[1] < own ? ics_keyset_number(&self->sides, ends) : -1;
                if (side >= 0 && side < sides)
                    numbers[t->nodes[3 + i]] = self->middles[side];
                covered |= inner[t->nodes[3 + i]] || (side >= 0 && side < sides);
            }
            for (int i = 3; i < 6 && covered; i++)
                inner[t->nodes[i]] = numbers[t->nodes[i]] >= own;
            t->region = covered ? 0 : t->region;
            spreading |= covered;
        }
    }
}

static ics_code join(surround *self, ics_mesh *air, ics_mesh *mesh)
{
    ics_arena *arena = self->session->arena;
    const ics_mesh *given = self->given;
    int32_t *numbers = ICS_NEW(arena, int32_t, air->point_count);
    bool *inner = ICS_ZEROED(arena, bool, air->point_count);
    *mesh = (ics_mesh){ICS_NEW(arena, ics_vector, given->point_count + air->point_count),
                       ICS_NEW(arena, ics_triangle, given->triangle_count + air->triangle_count),
                       given->point_count + air->point_count, given->triangle_count, 0};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    number_points(self, air, numbers);
    find_covered(self, air, numbers, inner);
    memcpy(mesh->points, given->points, (size_t)given->point_count * sizeof *mesh->points);
    memcpy(mesh->points + given->point_count, air->points, (size_t)air->point_count * sizeof *mesh->points);
    memcpy(mesh->triangles, given->triangles, (size_t)given->triangle_count * sizeof *mesh->triangles);
    for (const ics_triangle *t = air->triangles; t < air->triangles + air->triangle_count; t++) {
        ics_triangle *kept = t->region == ICS_AIR ? &mesh->triangles[mesh->triangle_count++] : NULL;
        for (int i = 0; kept && i < 6; i++) {
            kept->nodes[i] = numbers[t->nodes[i]];
            kept->region = ICS_AIR;
        }
    }
    return ICS_OK;
}

ics_code fem_surround_mesh(gmsh_session *session, ics_mesh *mesh)
{
    ics_arena *arena = session->arena;
    const ics_mesh *given = session->layout->given;
    surround self = {session,
                     given,
                     ICS_ZEROED(arena, int, given->point_count),
                     {.arena = arena, .words = 2},
                     ICS_NEW(arena, int32_t, given->point_count)};
    int *lines = ICS_NEW(arena, int, given->point_count);
    const uint8_t *uses = fem_count_sides(given, arena);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    const int surface = add_domain(session);
    embed_edge(&self, uses, lines, surface);
    ics_mesh air;
    ICS_TRY(gmsh_generate(session, &air));
    gmsh_take_surface(session, surface, ICS_AIR, &air);
    return session->failed || !fem_tidy(&air) ? ICS_MESH_FAILED : join(&self, &air, mesh);
}
