#include "mesher/shapes.h"

#include "base/numeric.h"
#include "model/geometry/outline.h"

#include <gmshc.h>
#include <math.h>
#include <stdlib.h>

static int add_outline(gmsh_session *session, const ics_vector *corners, int count)
{
    int *points = ICS_NEW(session->arena, int, count), *lines = ICS_NEW(session->arena, int, count), kept = 0,
        loop, surface;
    if ((session->failed |= !points || !lines))
        return -1;
    for (int i = 0; i < count; i++) {
        const ics_vector at = corners[i], next = corners[(i + 1) % count];
        if (at.x != next.x || at.y != next.y)
            GMSH(session, points[kept++] = gmshModelOccAddPoint(session->scale * at.x, session->scale * at.y,
                                                                0, 0, -1, &session->error));
    }
    for (int i = 0; i < kept; i++)
        GMSH(session, lines[i] = gmshModelOccAddLine(points[i], points[(i + 1) % kept], -1, &session->error));
    GMSH(session, loop = gmshModelOccAddCurveLoop(lines, (size_t)kept, -1, &session->error));
    GMSH(session, surface = gmshModelOccAddPlaneSurface(&loop, 1, -1, &session->error));
    return surface;
}

static int add_polygon(gmsh_session *session, const ics_shape *shape)
{
    const int count = ics_outline_corners(shape);
    ics_vector *corners = ICS_NEW(session->arena, ics_vector, count);
    for (int i = 0; corners && i < count; i++)
        corners[i] = ics_outline_corner(shape, i);
    return (session->failed |= !corners) ? -1 : add_outline(session, corners, count);
}

static bool is_thin_conductor(const fem_layout *layout, int index)
{
    const ics_shape *shape = &layout->shapes[index];
    return index < layout->conductor_count && shape->shape == ICS_RECTANGLE &&
           ics_max(shape->width, shape->height) > 25 * ics_min(shape->width, shape->height);
}

enum { TAPE_CUTS = 10, MOST_CUTS = 64 };

/* Where a tape is cut across its width: graded to the edges, and wherever another shape's corner is on it. */
static int cut_tape(const fem_layout *layout, const ics_placed_tape *tape, double *cuts)
{
    int count = 0;
    for (const ics_shape *other = layout->shapes; other < layout->shapes + layout->shape_count; other++)
        for (int i = 0; other->shape >= ICS_RECTANGLE && i < ics_outline_corners(other) &&
                        count < MOST_CUTS - TAPE_CUTS - 1;
             i++) {
            const ics_vector offset = ics_minus(ics_outline_corner(other, i), tape->centre);
            bool fresh = fabs(ics_across(tape->along, offset)) < tape->thickness &&
                         fabs(ics_along(tape->along, offset)) < (tape->width - tape->thickness) / 2;
            for (int k = 0; k < count; k++)
                fresh = fresh && fabs(cuts[k] - ics_along(tape->along, offset)) > tape->thickness;
            if (fresh)
                cuts[count++] = ics_along(tape->along, offset);
        }
    for (int i = 0, forced = count; i <= TAPE_CUTS; i++) {
        const double t = 2.0 * i / TAPE_CUTS - 1;
        cuts[count] = tape->width / 2 * t * (1.7 - 0.9 * t * t + 0.2 * t * t * t * t);
        bool crowded = false;
        for (int k = 0; k < forced && i % TAPE_CUTS; k++)
            crowded |= fabs(cuts[k] - cuts[count]) < tape->width / 100;
        count += !crowded;
    }
    qsort(cuts, (size_t)count, sizeof *cuts, ics_compare_doubles);
    return count;
}

/* The nodes on a tape's two faces must be opposite each other, or its triangles have an angle of nearly 180
 * degrees and the solution converges very slowly. So they are placed here, and not by Gmsh. */
static int add_tape(gmsh_session *session, const ics_shape *shape)
{
    ics_placed_tape tape = {{shape->x, shape->y},
                            {0, 0},
                            ics_max(shape->width, shape->height),
                            ics_min(shape->width, shape->height)};
    ics_sincos_degrees(shape->angle + (shape->height > shape->width ? 90 : 0), &tape.along.y, &tape.along.x);
    double cuts[MOST_CUTS];
    ics_vector corners[2 * MOST_CUTS] = {{0, 0}};
    const int count = cut_tape(session->layout, &tape, cuts);
    for (int i = 0; i < count; i++) {
        corners[i] = ics_on_tape(&tape, cuts[i], -tape.thickness / 2);
        corners[2 * count - 1 - i] = ics_on_tape(&tape, cuts[i], tape.thickness / 2);
    }
    return add_outline(session, corners, 2 * count);
}

/* Keeps Gmsh from adding nodes to the sides of these surfaces. */
static void fix_sides(gmsh_session *session, int *surfaces, size_t length)
{
    int *curves = NULL;
    size_t count = 0;
    GMSH(session, gmshModelGetBoundary(surfaces, length, &curves, &count, 1, 0, 0, &session->error));
    for (size_t i = 1; i < count; i += 2)
        GMSH(session, gmshModelMeshSetTransfiniteCurve(abs(curves[i]), 2, "Progression", 1, &session->error));
    gmshFree(curves);
}

/* Later versions of Gmsh take two optional axes. */
#ifndef GMSH_DISK_HAS_AXES
#define NO_AXES
#else
#define NO_AXES NULL, 0, NULL, 0,
#endif

static int add_ellipse(gmsh_session *session, const ics_shape *shape)
{
    const double s = session->scale, x = s * shape->x, y = s * shape->y;
    const double wide = s * (shape->shape == ICS_CIRCLE ? shape->radius : shape->width / 2);
    const double high = s * (shape->shape == ICS_CIRCLE ? shape->radius : shape->height / 2);
    int disk[2] = {2};
    GMSH(session, disk[1] = gmshModelOccAddDisk(x, y, 0, ics_max(wide, high), ics_min(wide, high), -1,
                                                NO_AXES & session->error));
    const double turn = shape->angle + (high > wide ? 90 : 0);
    if (turn != 0)
        GMSH(session, gmshModelOccRotate(disk, 2, x, y, 0, 0, 0, 1, turn * ICS_DEGREE, &session->error));
    return disk[1];
}

typedef struct {
    int *all, **of_input; /* pairs of dimension and tag; the first input is the domain */
    size_t all_length, *lengths, inputs;
} pieces;

static void cut_into_pieces(gmsh_session *session, pieces *cut)
{
    const fem_layout *layout = session->layout;
    const double s = session->scale;
    const ics_vector sides = ics_minus(layout->domain.high, layout->domain.low);
    int domain[2] = {2}, *tools = ICS_NEW(session->arena, int, 2 * layout->shape_count);
    if ((session->failed |= !tools))
        return;
    GMSH(session, domain[1] = gmshModelOccAddRectangle(s * layout->domain.low.x, s * layout->domain.low.y, 0,
                                                       s * sides.x, s * sides.y, -1, 0, &session->error));
    for (int i = 0; i < layout->shape_count; i++) {
        const ics_shape *shape = &layout->shapes[i];
        tools[2 * i] = 2;
        tools[2 * i + 1] = shape->shape == ICS_CIRCLE || shape->shape == ICS_ELLIPSE
                               ? add_ellipse(session, shape)
                           : is_thin_conductor(layout, i) ? add_tape(session, shape)
                                                          : add_polygon(session, shape);
    }
    if (!session->failed)
        GMSH(session, gmshModelOccFragment(domain, 2, tools, 2 * (size_t)layout->shape_count, &cut->all,
                                           &cut->all_length, &cut->of_input, &cut->lengths, &cut->inputs, -1,
                                           1, 1, &session->error));
    GMSH(session, gmshModelOccSynchronize(&session->error));
    session->failed |= cut->inputs != (size_t)layout->shape_count + 1;
    for (size_t input = 1; input < cut->inputs && !session->failed; input++)
        if (is_thin_conductor(layout, (int)input - 1))
            fix_sides(session, cut->of_input[input], cut->lengths[input]);
}

/* Conductors cut holes in magnetic shapes, and a later magnetic shape covers an earlier one. */
static ics_code take_pieces(gmsh_session *session, const pieces *cut, ics_mesh *mesh)
{
    const int conductors = session->layout->conductor_count;
    int last_tag = 0;
    for (size_t input = 0; input < cut->inputs; input++)
        for (size_t i = 1; i < cut->lengths[input]; i += 2)
            last_tag = cut->of_input[input][i] > last_tag ? cut->of_input[input][i] : last_tag;
    int32_t *regions = ICS_NEW(session->arena, int32_t, last_tag + 1);
    if (!regions)
        return ICS_OUT_OF_MEMORY;
    for (int tag = 0; tag <= last_tag; tag++)
        regions[tag] = ICS_AIR;
    for (size_t input = 1; input < cut->inputs; input++)
        for (size_t i = 1; i < cut->lengths[input]; i += 2) {
            int32_t *region = &regions[cut->of_input[input][i]];
            if (*region < conductors && (int)input <= conductors)
                return ICS_BAD_GEOMETRY;
            *region = *region < conductors ? *region : (int32_t)input - 1;
        }
    /* A piece beyond a coil's axis is not the domain's, and is left out. */
    for (size_t i = 1; i < cut->lengths[0]; i += 2)
        gmsh_take_surface(session, cut->of_input[0][i], regions[cut->of_input[0][i]], mesh);
    return ICS_OK;
}

ics_code fem_mesh_shapes(gmsh_session *session, ics_mesh *mesh)
{
    pieces cut = {0};
    cut_into_pieces(session, &cut);
    ics_code code = gmsh_generate(session, mesh);
    if (!code && cut.inputs)
        code = take_pieces(session, &cut, mesh);
    for (size_t input = 0; input < cut.inputs; input++)
        gmshFree(cut.of_input[input]);
    gmshFree(cut.of_input);
    gmshFree(cut.lengths);
    gmshFree(cut.all);
    return code;
}
