#include "input/mesh/triangles.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "input/mesh/element_types.h"

#include <math.h>

static ics_vector halfway(ics_vector p, ics_vector q)
{
    return (ics_vector){(p.x + q.x) / 2, (p.y + q.y) / 2};
}

/* Why an element cannot be used, or NULL. */
static const char *fault_of(pool *memory, const msh_file *msh, const msh_element *element)
{
    const element_type type = element_type_of(element->type);
    if (!type.nodes)
        return pool_format(memory,
                           "has elements of Gmsh's type %d, and only triangles and quadrangles are read",
                           element->type);
    if (type.order > 2)
        return pool_format(
            memory, "has elements of order %d, and only 1 and 2 are read: mesh with `-order 2`", type.order);
    for (int i = 0; i < type.corners * type.order; i++) {
        if (element->nodes[i] >= msh->node_count)
            return "has an element with a node that the file does not list";
        if (msh->nodes[element->nodes[i]].off_plane)
            return "must lie in the plane z = 0";
    }
    return NULL;
}

/* Adds the triangles that a group will give to `count`. */
static ics_code check_group(reader *in, const input_file *file, const msh_file *msh, const msh_group *group,
                            int *count)
{
    const char *fault = group->run_count ? NULL : "has no triangles or quadrangles";
    for (int r = 0; r < group->run_count && !fault; r++)
        for (int i = 0; i < group->runs[r].count && !fault; i++) {
            const msh_element *element = &msh->elements[group->runs[r].first + i];
            fault = fault_of(in->pool, msh, element);
            *count += element_type_of(element->type).corners == 4 ? 2 : 1;
            if (*count > ICS_MAX_TRIANGLES)
                fault = "takes the mesh past the limit of 250,000 triangles";
        }
    return fault ? ics_bad_input(in->error, "%s: the physical group `%s` %s", file->shown, group->name, fault)
                 : ICS_OK;
}

/* The smaller area of the two triangles that the diagonal from a corner makes, doubled. It is negative when
 * that diagonal lies outside the quadrangle. */
static double smaller_half(const ics_mesh *mesh, const int32_t *corners, int from)
{
    const ics_vector origin = mesh->points[corners[from]],
                     diagonal = ics_minus(mesh->points[corners[from + 2]], origin);
    const double one = ics_across(ics_minus(mesh->points[corners[from + 1]], origin), diagonal),
                 other = ics_across(diagonal, ics_minus(mesh->points[corners[(from + 3) % 4]], origin));
    return one + other > 0 ? fmin(one, other) : -fmax(one, other);
}

/* The diagonal bends as the sides do, so that it stays inside a thin, curved quadrangle. */
static int32_t add_diagonal_middle(ics_mesh *mesh, const int32_t *nodes, int from)
{
    ics_vector *points = mesh->points, middle = halfway(points[nodes[from]], points[nodes[from + 2]]);
    for (int side = 0; side < 4; side++) {
        const ics_vector bulge =
            ics_minus(points[nodes[4 + side]], halfway(points[nodes[side]], points[nodes[(side + 1) % 4]]));
        middle = (ics_vector){middle.x + bulge.x / 2, middle.y + bulge.y / 2};
    }
    points[mesh->point_count] = middle;
    return mesh->point_count++;
}

/* A straight side has -1 for its middle. */
static void add_element(ics_mesh *mesh, const msh_element *element, int32_t region)
{
    const element_type type = element_type_of(element->type);
    int32_t n[8];
    for (int i = 0; i < 8; i++)
        n[i] = i < type.corners * type.order ? element->nodes[i] : -1;
    if (type.corners == 3) {
        mesh->triangles[mesh->triangle_count++] =
            (ics_triangle){{n[0], n[1], n[2], n[3], n[4], n[5]}, region};
        return;
    }
    /* The margin keeps rounding from choosing between the equal diagonals of a rectangle. */
    const int from = smaller_half(mesh, n, 1) > 1.001 * smaller_half(mesh, n, 0);
    const int32_t middle = type.order == 2 ? add_diagonal_middle(mesh, n, from) : -1;
    for (int a = from; a < 4; a += 2) {
        const int b = (a + 1) % 4, c = (a + 2) % 4;
        mesh->triangles[mesh->triangle_count++] =
            (ics_triangle){{n[a], n[b], n[c], n[4 + a], n[4 + b], middle}, region};
    }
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
                                     "%s: near (%g m, %g m) an element has no area, overlaps another, or is "
                                     "in two of the groups",
                                     file->shown, mesh->points[a].x, mesh->points[a].y);
            if (!directions[side]) {
                const ics_vector p = mesh->points[a], q = mesh->points[b];
                middles[side] = mesh->point_count++;
                mesh->points[middles[side]] = n[3 + i] < 0 ? halfway(p, q) : mesh->points[n[3 + i]];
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

ics_code mesh_triangles(reader *in, const input_file *file, const msh_file *msh, const int32_t *regions,
                        double metres, ics_mesh *mesh)
{
    int count = 0;
    for (int g = 0; g < msh->group_count; g++)
        if (regions[g] != ICS_AIR)
            ICS_TRY(check_group(in, file, msh, &msh->groups[g], &count));
    /* A triangle adds at most three middles, and a diagonal's. */
    *mesh = (ics_mesh){POOL_NEW(in->pool, ics_vector, msh->node_count + 4 * count),
                       POOL_NEW(in->pool, ics_triangle, count), msh->node_count, 0, 0};
    for (int p = 0; p < msh->node_count; p++)
        mesh->points[p] = (ics_vector){metres * msh->nodes[p].at.x, metres * msh->nodes[p].at.y};
    for (int g = 0; g < msh->group_count; g++)
        for (int r = 0; r < msh->groups[g].run_count && regions[g] != ICS_AIR; r++) {
            const msh_run run = msh->groups[g].runs[r];
            for (int e = run.first; e < run.first + run.count; e++)
                add_element(mesh, &msh->elements[e], regions[g]);
        }
    return complete(in, file, mesh);
}
