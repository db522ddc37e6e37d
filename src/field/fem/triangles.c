#include "field/fem/triangles.h"

#include "base/numeric.h"
#include "field/fem/element.h"
#include "model/geometry/device.h"

#include <stdlib.h>

static int compare_triangles(const void *one, const void *other)
{
    const ics_triangle *a = one, *b = other;
    int order = (a->region > b->region) - (a->region < b->region);
    for (int i = 0; i < 3 && !order; i++)
        order = a->nodes[i] - b->nodes[i];
    return order;
}

bool fem_tidy(ics_mesh *mesh)
{
    for (ics_triangle *t = mesh->triangles; t < mesh->triangles + mesh->triangle_count; t++) {
        ics_triangle_orient(mesh, t);
        for (int q = 0; q < FEM_POINTS; q++)
            if (!(fem_map(mesh, t, fem_places[q]).area > 0))
                return false;
    }
    qsort(mesh->triangles, (size_t)mesh->triangle_count, sizeof *mesh->triangles, compare_triangles);
    return true;
}

ics_code fem_subdivide(const ics_mesh *coarse, ics_arena *arena, ics_mesh *fine)
{
    /* Each old side gives two new middles, and each triangle three more. */
    const size_t most_points = 3 * (size_t)coarse->point_count + 3 * (size_t)coarse->triangle_count;
    *fine = (ics_mesh){ICS_NEW(arena, ics_vector, most_points),
                       ICS_NEW(arena, ics_triangle, 4 * (size_t)coarse->triangle_count), coarse->point_count,
                       4 * coarse->triangle_count, 0};
    int32_t *halves = ICS_ZEROED(arena, int32_t, 2 * (size_t)coarse->point_count);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    memcpy(fine->points, coarse->points, (size_t)coarse->point_count * sizeof *fine->points);
    for (int32_t t = 0; t < coarse->triangle_count; t++) {
        const ics_triangle *parent = &coarse->triangles[t];
        int32_t inner[3] = {0};
        for (int child = 0; child < 4; child++) {
            ics_triangle *made = &fine->triangles[4 * t + child];
            made->region = parent->region;
            for (int i = 0; i < 3; i++) {
                const int a = fem_children[child][i], b = fem_children[child][(i + 1) % 3],
                          corner = a < b ? a : b, middle = a + b - corner;
                /* Half of an old side is known by its middle, and by whether it is at the side's
                 * lower-numbered end. */
                const int other_end = corner == middle - 3 ? (corner + 1) % 3 : middle - 3;
                int32_t *known = corner >= 3 ? &inner[(a + b) % 3]
                                             : &halves[2 * parent->nodes[middle] +
                                                       (parent->nodes[corner] < parent->nodes[other_end])];
                if (!*known) {
                    *known = fine->point_count++;
                    fine->points[*known] = fem_map(coarse, parent, fem_in_parent(child, fem_nodes[3 + i])).at;
                }
                made->nodes[i] = parent->nodes[a];
                made->nodes[3 + i] = *known;
            }
        }
    }
    return ICS_OK;
}

uint8_t *fem_count_sides(const ics_mesh *mesh, ics_arena *arena)
{
    uint8_t *uses = ICS_ZEROED(arena, uint8_t, mesh->point_count);
    for (int32_t t = 0; uses && t < mesh->triangle_count; t++)
        for (int i = 3; i < 6; i++)
            uses[mesh->triangles[t].nodes[i]]++;
    return uses;
}

static bool within(ics_vector place, double slack)
{
    return place.x >= -slack && place.y >= -slack && place.x + place.y <= 1 + slack;
}

/* Newton's method, from the place in the straight triangle. */
static bool holds(const ics_mesh *mesh, const ics_triangle *triangle, ics_vector point, ics_vector *place)
{
    const ics_vector origin = mesh->points[triangle->nodes[0]];
    fem_mapping m = {origin, ics_minus(mesh->points[triangle->nodes[1]], origin),
                     ics_minus(mesh->points[triangle->nodes[2]], origin), 0};
    *place = (ics_vector){0, 0};
    for (int step = 0; step < 6; step++) {
        const ics_vector miss = ics_minus(point, m.at);
        const double determinant = ics_across(m.along_u, m.along_v);
        *place = (ics_vector){place->x + ics_across(miss, m.along_v) / determinant,
                              place->y + ics_across(m.along_u, miss) / determinant};
        if (!within(*place, 1))
            return false;
        m = fem_map(mesh, triangle, *place);
    }
    return within(*place, 1e-6);
}

int32_t fem_find(const ics_mesh *mesh, ics_vector point, int32_t hint, ics_vector *place)
{
    for (int32_t tried = 0, t = hint < 0 ? 0 : hint; tried < mesh->triangle_count;
         tried++, t = (t + 1) % mesh->triangle_count)
        if (holds(mesh, &mesh->triangles[t], point, place))
            return t;
    return -1;
}

int32_t fem_descend(int32_t triangle, ics_vector *place)
{
    const int child = place->x >= 0.5 ? 1 : place->y >= 0.5 ? 2 : place->x + place->y <= 0.5 ? 0 : 3;
    const ics_vector offset = ics_minus(*place, fem_nodes[fem_children[child][0]]);
    const double scale = child == 3 ? -2 : 2;
    *place = (ics_vector){scale * offset.x, scale * offset.y};
    return 4 * triangle + child;
}
