#include "mesher/attempt.h"

#include "base/numeric.h"
#include "field/fem/triangles.h"
#include "field/fem/wire.h"
#include "mesher/shapes.h"
#include "mesher/surround.h"

#include <math.h>

/* Gmsh's numbers for them. */
enum { MESH_ADAPT = 1, DELAUNAY = 5, FRONTAL = 6 };

/* Gmsh does not always say that it failed. A sound mesh has no edge but the domain's, has every conductor,
 * and has no side of air that is far longer than the size asked for at its ends. */
static bool is_whole(const fem_layout *layout, const ics_mesh *mesh, ics_arena *arena)
{
    const uint8_t *uses = fem_count_sides(mesh, arena);
    const ics_box box = layout->domain;
    bool *on_solid = ICS_ZEROED(arena, bool, mesh->point_count);
    int32_t conductors = 0;
    for (const ics_triangle *t = mesh->triangles;
         uses && on_solid && t < mesh->triangles + mesh->triangle_count; t++) {
        conductors += t->region == conductors && conductors < layout->conductor_count;
        for (int i = 3; i < 6; i++) {
            const ics_vector p = mesh->points[t->nodes[i]];
            const double inside = ics_min(ics_min(p.x - box.low.x, box.high.x - p.x),
                                          ics_min(p.y - box.low.y, box.high.y - p.y));
            const ics_vector from = mesh->points[t->nodes[i - 3]], to = mesh->points[t->nodes[(i - 2) % 3]];
            on_solid[t->nodes[i]] |= t->region != ICS_AIR; /* the air comes last */
            if (!on_solid[t->nodes[i]] && !layout->given &&
                hypot(to.x - from.x, to.y - from.y) > 6 * fem_size_at(layout, from))
                return false;
            if (uses[t->nodes[i]] > 2 ||
                (uses[t->nodes[i]] == 1 && fabs(inside) > 1e-11 * (box.high.x - box.low.x)))
                return false;
        }
    }
    return conductors == layout->conductor_count;
}

ics_code attempt_mesh(const fem_layout *layout, int attempt, ics_arena *arena, ics_mesh *mesh)
{
    /* A curved triangle that folds is usually cured by a finer mesh, and a lost edge by another algorithm. */
    static const struct {
        int algorithm;
        double fineness;
    } attempts[FEM_MESH_ATTEMPTS] = {
        {FRONTAL, 1}, {DELAUNAY, 0.8}, {MESH_ADAPT, 0.45}, {FRONTAL, 0.25}, {FRONTAL, 0.12}};
    /* OpenCASCADE merges what is within 1e-7, so the finest length is made about 0.01, by an exact factor. */
    gmsh_session session = {
        layout, arena, exp2(round(log2(0.01 / layout->finest))), attempts[attempt].fineness, 0, false};
    gmsh_configure(&session, attempts[attempt].algorithm);
    ics_code code = layout->given ? fem_surround_mesh(&session, mesh) : fem_mesh_shapes(&session, mesh);
    if (!code && (session.failed || !fem_tidy(mesh) || !is_whole(layout, mesh, arena)))
        code = ICS_MESH_FAILED;
    return arena->failed ? ICS_OUT_OF_MEMORY : code;
}
