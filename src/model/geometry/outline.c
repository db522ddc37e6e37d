#include "model/geometry/outline.h"

#include "base/numeric.h"

#include <math.h>

enum { CURVE_CORNERS = 96 };

typedef struct {
    ics_vector *corners;
    int count;
    ics_box box;
    double area; /* positive when the corners run counter-clockwise */
    double size;
} outline;

int ics_outline_corners(const ics_shape *shape)
{
    return shape->shape == ICS_POLYGON     ? shape->point_count
           : shape->shape == ICS_RECTANGLE ? 4
                                           : CURVE_CORNERS;
}

ics_vector ics_outline_corner(const ics_shape *shape, int corner)
{
    ics_placed_tape frame = {.centre = {shape->x, shape->y}};
    ics_sincos_degrees(shape->angle, &frame.along.y, &frame.along.x);
    if (shape->shape == ICS_POLYGON)
        return ics_on_tape(&frame, shape->points[corner].x, shape->points[corner].y);
    if (shape->shape == ICS_RECTANGLE)
        return ics_on_tape(&frame, (corner == 1 || corner == 2 ? 0.5 : -0.5) * shape->width,
                           (corner >= 2 ? 0.5 : -0.5) * shape->height);
    double sine, cosine;
    ics_sincos_degrees(360.0 * corner / CURVE_CORNERS, &sine, &cosine);
    const bool round = shape->shape == ICS_CIRCLE;
    return ics_on_tape(&frame, cosine * (round ? shape->radius : shape->width / 2),
                       sine * (round ? shape->radius : shape->height / 2));
}

ics_box ics_shape_box(const ics_shape *shape)
{
    ics_box box = {ics_outline_corner(shape, 0), ics_outline_corner(shape, 0)};
    for (int i = 1; i < ics_outline_corners(shape); i++)
        box = ics_box_union(box, (ics_box){ics_outline_corner(shape, i), ics_outline_corner(shape, i)});
    return box;
}

/* Twice the area of the triangle, positive when c is to the left of a -> b. */
static double turn(ics_vector a, ics_vector b, ics_vector c)
{
    return ics_across(ics_minus(b, a), ics_minus(c, a));
}

ics_vector ics_shape_centroid(const ics_shape *shape)
{
    const ics_vector origin = ics_outline_corner(shape, 0);
    ics_vector moment = {0, 0};
    double area = 0;
    for (int i = 2; shape->shape == ICS_POLYGON && i < shape->point_count; i++) {
        const ics_vector a = ics_outline_corner(shape, i - 1), b = ics_outline_corner(shape, i);
        const double part = turn(origin, a, b);
        moment = (ics_vector){moment.x + part * (origin.x + a.x + b.x) / 3,
                              moment.y + part * (origin.y + a.y + b.y) / 3};
        area += part;
    }
    return area != 0 ? (ics_vector){moment.x / area, moment.y / area} : (ics_vector){shape->x, shape->y};
}

static bool trace(const ics_shape *shape, ics_arena *arena, outline *traced)
{
    *traced =
        (outline){ICS_NEW(arena, ics_vector, ics_outline_corners(shape)), 0, ics_shape_box(shape), 0, 0};
    if (!traced->corners)
        return false;
    traced->size = hypot(traced->box.high.x - traced->box.low.x, traced->box.high.y - traced->box.low.y);
    /* A repeated point, such as the first one again at the end, is no corner. */
    for (int i = 0, n = ics_outline_corners(shape); i < n; i++) {
        const ics_vector corner = ics_outline_corner(shape, i), next = ics_outline_corner(shape, (i + 1) % n);
        if (corner.x != next.x || corner.y != next.y)
            traced->corners[traced->count++] = corner;
    }
    for (int i = 2; i < traced->count; i++)
        traced->area += turn(traced->corners[0], traced->corners[i - 1], traced->corners[i]) / 2;
    return true;
}

/* With a positive slack the edges must pass through each other; with a negative one, touching is enough. */
static bool edges_cross(const outline *p, int i, const outline *q, int j, double slack)
{
    const ics_vector a = p->corners[i], b = p->corners[(i + 1) % p->count], c = q->corners[j],
                     d = q->corners[(j + 1) % q->count];
    const double sides[2][2] = {{turn(a, b, c), turn(a, b, d)}, {turn(c, d, a), turn(c, d, b)}};
    for (int k = 0; k < 2; k++)
        if (ics_min(sides[k][0], sides[k][1]) > -slack || ics_max(sides[k][0], sides[k][1]) < slack)
            return false;
    /* Edges on one line meet only if their ends interleave. */
    const ics_vector span = ics_minus(b, a);
    const double from = ics_along(span, ics_minus(c, a)), to = ics_along(span, ics_minus(d, a));
    return ics_max(from, to) >= 0 && ics_min(from, to) <= ics_along(span, span);
}

static bool crosses_itself(const outline *p)
{
    for (int i = 0; i < p->count; i++)
        for (int j = i + 2; j < p->count - (i == 0); j++)
            if (edges_cross(p, i, p, j, -1e-14 * p->size * p->size))
                return true;
    return false;
}

static bool contains(const outline *p, ics_vector point)
{
    bool inside = false;
    for (int i = 0; i < p->count; i++) {
        const ics_vector a = p->corners[i], b = p->corners[(i + 1) % p->count];
        inside ^= (a.y > point.y) != (b.y > point.y) && (turn(a, b, point) > 0) == (b.y > a.y);
    }
    return inside;
}

/* Whether an edge of p passes through one of q's, or has q just inside it. */
static bool reaches_into(const outline *p, const outline *q)
{
    for (int i = 0; i < p->count; i++) {
        const ics_vector a = p->corners[i], span = ics_minus(p->corners[(i + 1) % p->count], a);
        const double inward = copysign(1e-6, p->area);
        if (contains(q, (ics_vector){a.x + span.x / 2 - inward * span.y, a.y + span.y / 2 + inward * span.x}))
            return true;
        for (int j = 0; j < q->count; j++)
            if (edges_cross(p, i, q, j, 1e-9 * p->size * q->size))
                return true;
    }
    return false;
}

static bool overlap(const outline *p, const outline *q)
{
    if (p->box.low.x >= q->box.high.x || q->box.low.x >= p->box.high.x || p->box.low.y >= q->box.high.y ||
        q->box.low.y >= p->box.high.y)
        return false;
    return reaches_into(p, q) || reaches_into(q, p);
}

static ics_code trace_list(const char *path, const ics_shape *shapes, int count, ics_arena *arena,
                           outline *outlines, ics_error *why)
{
    for (int i = 0; i < count; i++) {
        if (shapes[i].shape == ICS_GROUP)
            continue;
        if (!trace(&shapes[i], arena, &outlines[i]))
            return ICS_OUT_OF_MEMORY;
        const bool crossing = shapes[i].shape == ICS_POLYGON && crosses_itself(&outlines[i]);
        if (crossing || fabs(outlines[i].area) <= 1e-8 * outlines[i].size * outlines[i].size) {
            ics_error_set(why, "%s.%d %s", path, i,
                          crossing ? "is a polygon that crosses itself: list its points in order round it"
                                   : "has next to no area");
            return ICS_BAD_GEOMETRY;
        }
    }
    return ICS_OK;
}

ics_code ics_check_shapes(const ics_case *c, const ics_shape *conductors, int count, ics_arena *arena,
                          ics_error *why)
{
    outline *outlines = ICS_ZEROED(arena, outline, count + c->magnetic_count);
    if (!outlines)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(trace_list(ics_is_wound(c) ? "the winding's strands" : "geometry.conductors", conductors, count,
                       arena, outlines, why));
    ICS_TRY(trace_list("magnetic", c->magnetic, c->magnetic_count, arena, outlines + count, why));
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            if (overlap(&outlines[i], &outlines[j])) {
                ics_error_set(why, "conductors %d and %d overlap", j, i);
                return ICS_BAD_GEOMETRY;
            }
    return ICS_OK;
}
