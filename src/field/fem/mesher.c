#include "field/fem/mesher.h"

#include "base/numeric.h"
#include "field/fem/element.h"
#include "field/fem/triangles.h"

#include <gmshc.h>
#include <math.h>
#include <pthread.h>

enum { GMSH_SECOND_ORDER_TRIANGLE = 9, DELAUNAY = 5, FRONTAL = 6, MESH_ADAPT = 1 };

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

/* Gmsh 4.9 added an argument to each of these. */
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
#define SINCE_4_9(...)
#else
#define SINCE_4_9(...) __VA_ARGS__,
#endif

static double size_at(int dimension, int tag, double x, double y, double z,
                      SINCE_4_9(double other) void *data)
{
    (void)dimension, (void)tag, SINCE_4_9((void)other)(void) z;
    const gmsh_session *session = data;
    return session->fineness * session->scale *
           fem_size_at(session->layout, (ics_vector){x / session->scale, y / session->scale});
}

static void configure(gmsh_session *session, int algorithm)
{
    const struct {
        const char *name;
        double value;
    } options[] = {
        {"General.Terminal", 0},
        /* Otherwise it throws from inside an OpenMP region, which ends the process. */
        {"General.AbortOnError", 0},
        {"General.NumThreads", 1},
        {"Geometry.AutoCoherence", 0},
        {"Mesh.Algorithm", algorithm},
        {"Mesh.MeshSizeFromPoints", 0},
        {"Mesh.MeshSizeExtendFromBoundary", 0},
        {"Mesh.LcIntegrationPrecision", 1e-3},
        /* Its jitter is relative to the domain, which can be a billion times a tape's thickness. */
        {"Mesh.RandomFactor", 1e-13}};
    for (int i = 0; i < ICS_COUNT(options); i++)
        GMSH(session, gmshOptionSetNumber(options[i].name, options[i].value, &session->error));
    GMSH(session, gmshModelAdd("icsweep", &session->error));
    GMSH(session, gmshModelMeshSetSizeCallback(size_at, session, &session->error));
}

ics_status gmsh_generate(gmsh_session *session, ics_mesh *mesh)
{
    size_t *tags = NULL, count = 0, unused;
    double *coordinates = NULL, *parameters = NULL;
    if (!session->failed)
        GMSH(session, gmshModelMeshGenerate(2, &session->error));
    if (!session->failed)
        GMSH(session, gmshModelMeshSetOrder(2, &session->error));
    if (!session->failed)
        GMSH(session, gmshModelMeshGetNodes(&tags, &count, &coordinates, &unused, &parameters, &unused, -1,
                                            -1, 0, 0, &session->error));
    size_t end = 1;
    for (size_t i = 0; i < count; i++)
        end = tags[i] < end ? end : tags[i] + 1;
    /* A mesh of second order has fewer triangles than half its points. */
    *mesh = (ics_mesh){ICS_ZEROED(session->arena, ics_vector, end),
                       ICS_NEW(session->arena, ics_triangle, end / 2), (int32_t)end, 0, 0};
    for (size_t i = 0; i < count && mesh->points; i++)
        mesh->points[tags[i]] =
            (ics_vector){coordinates[3 * i] / session->scale, coordinates[3 * i + 1] / session->scale};
    gmshFree(tags);
    gmshFree(coordinates);
    gmshFree(parameters);
    return session->arena->failed ? ICS_OUT_OF_MEMORY : session->failed ? ICS_MESH_FAILED : ICS_PENDING;
}

void gmsh_take_surface(gmsh_session *session, int surface, int32_t region, ics_mesh *mesh)
{
    size_t *tags = NULL, *nodes = NULL, count = 0, unused;
    GMSH(session, gmshModelMeshGetElementsByType(GMSH_SECOND_ORDER_TRIANGLE, &tags, &count, &nodes, &unused,
                                                 surface, 0, 1, &session->error));
    session->failed |= !count || (size_t)mesh->triangle_count + count > (size_t)mesh->point_count / 2;
    for (size_t t = 0; t < count && !session->failed; t++) {
        ics_triangle *taken = &mesh->triangles[mesh->triangle_count++];
        taken->region = region;
        for (size_t i = 0; i < 6; i++)
            taken->nodes[i] = (int32_t)nodes[6 * t + i];
    }
    gmshFree(tags);
    gmshFree(nodes);
}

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

static ics_status attempt(gmsh_session *session, int algorithm, ics_mesh *mesh)
{
    GMSH(session, gmshInitialize(0, NULL, 0, SINCE_4_9(0) & session->error));
    configure(session, algorithm);
    const ics_status status =
        session->layout->given ? fem_surround_mesh(session, mesh) : fem_mesh_shapes(session, mesh);
    gmshClear(&session->error);
    gmshFinalize(&session->error);
    ICS_TRY(status);
    return !session->failed && fem_tidy(mesh) && is_whole(session->layout, mesh, session->arena)
               ? ICS_PENDING
               : ICS_MESH_FAILED;
}

ics_status fem_make_mesh(const fem_layout *layout, ics_arena *arena, ics_mesh *mesh)
{
    /* A curved triangle that folds is usually cured by a finer mesh, and a lost edge by another algorithm. */
    static const struct {
        int algorithm;
        double fineness;
    } attempts[] = {{FRONTAL, 1}, {DELAUNAY, 0.8}, {MESH_ADAPT, 0.45}, {FRONTAL, 0.25}, {FRONTAL, 0.12}};
    ics_status status = ICS_MESH_FAILED;
    pthread_mutex_lock(&turn);
    for (int i = 0; i < ICS_COUNT(attempts) && status == ICS_MESH_FAILED; i++) {
        /* OpenCASCADE merges what is within 1e-7, so the finest length is made about 0.01, by an exact
         * factor. */
        gmsh_session session = {layout, arena, exp2(round(log2(0.01 / layout->finest))), attempts[i].fineness,
                                0,      false};
        status = attempt(&session, attempts[i].algorithm, mesh);
    }
    pthread_mutex_unlock(&turn);
    return arena->failed ? ICS_OUT_OF_MEMORY : status;
}
