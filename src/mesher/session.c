#include "mesher/session.h"

#include "base/numeric.h"

#include <gmshc.h>

enum { GMSH_SECOND_ORDER_TRIANGLE = 9 };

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

bool gmsh_start(void)
{
    int error;
    gmshInitialize(0, NULL, 0, SINCE_4_9(0) & error);
    return !error;
}

void gmsh_configure(gmsh_session *session, int algorithm)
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

ics_code gmsh_generate(gmsh_session *session, ics_mesh *mesh)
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
    return session->arena->failed ? ICS_OUT_OF_MEMORY : session->failed ? ICS_MESH_FAILED : ICS_OK;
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
