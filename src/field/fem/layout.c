#include "field/fem/layout.h"

#include "base/numeric.h"
#include "field/fem/triangles.h"
#include "model/geometry/outline.h"

#include <math.h>

/* Gmsh judges a triangle by the size at its centre, and leaves long ones at a feature if this is much more.
 */
static const double GROWTH = 0.65;

double fem_size_at(const fem_layout *layout, ics_vector point)
{
    double size = HUGE_VAL;
    for (const fem_feature *f = layout->features; f < layout->features + layout->feature_count; f++) {
        const double dx = ics_max(0, ics_max(f->box.low.x - point.x, point.x - f->box.high.x));
        const double dy = ics_max(0, ics_max(f->box.low.y - point.y, point.y - f->box.high.y));
        if (f->size + GROWTH * ics_max(dx, dy) < size)
            size = ics_min(size, f->size + GROWTH * sqrt(dx * dx + dy * dy));
    }
    return size;
}

static void add_feature(fem_layout *layout, ics_arena *arena, ics_vector a, ics_vector b, double size)
{
    fem_feature *grown = ics_arena_grow(arena, layout->features, layout->feature_count,
                                        &layout->feature_capacity, sizeof *grown);
    if (grown)
        (layout->features = grown)[layout->feature_count++] =
            (fem_feature){ics_box_union((ics_box){a, a}, (ics_box){b, b}), size};
}

static double distance(ics_vector a, ics_vector b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* The field is singular at a corner, and nearly so at the end of a thin shape. */
static void add_corners(fem_layout *layout, ics_arena *arena, const ics_shape *shape, double extent)
{
    const int n = ics_outline_corners(shape);
    const double at_corner = extent / FEM_CORNER_DIVISIONS;
    for (int i = 0; i < n; i++) {
        const ics_vector corner = ics_outline_corner(shape, i), next = ics_outline_corner(shape, (i + 1) % n);
        const double side = distance(corner, next);
        layout->finest = side > 0 ? ics_min(layout->finest, side) : layout->finest;
        add_feature(layout, arena, corner, corner, at_corner);
    }
}

static void add_shape(fem_layout *layout, ics_arena *arena, const ics_shape *shape)
{
    const ics_box box = ics_shape_box(shape);
    const double arc = 2 * ICS_PI / layout->curve_sides, extent = distance(box.low, box.high);
    if (fem_has_corners(shape)) {
        add_feature(layout, arena, box.low, box.high, extent / 4);
        add_corners(layout, arena, shape, extent);
        return;
    }
    const double wide = shape->shape == ICS_CIRCLE ? shape->radius : shape->width / 2,
                 high = shape->shape == ICS_CIRCLE ? shape->radius : shape->height / 2;
    const double major = ics_max(wide, high), minor = ics_min(wide, high);
    layout->finest = ics_min(layout->finest, minor * minor / major);
    add_feature(layout, arena, box.low, box.high, arc * major);
    /* Equal steps of an ellipse's own angle crowd at its tips. */
    for (int i = 0, n = ics_outline_corners(shape); major > minor && i < n; i++) {
        const ics_vector corner = ics_outline_corner(shape, i);
        const double speed = distance(corner, ics_outline_corner(shape, (i + 1) % n)) * n / (2 * ICS_PI);
        add_feature(layout, arena, corner, corner,
                    arc * ics_min(speed, speed * speed * speed / (major * minor)));
    }
}

ics_shape fem_conductor_shape(const ics_device *device, int strand)
{
    if (!device->tapes)
        return device->shapes[strand];
    const ics_placed_tape *tape = &device->tapes[strand];
    return (ics_shape){.shape = ICS_RECTANGLE,
                       .x = tape->centre.x,
                       .y = tape->centre.y,
                       .width = tape->width,
                       .height = tape->thickness,
                       .angle = atan2(tape->along.y, tape->along.x) / ICS_DEGREE};
}

static void list_shapes(const ics_setting *setting, fem_layout *layout)
{
    const ics_case *c = setting->c;
    for (int i = 0; i < layout->shape_count; i++) {
        const ics_shape *shape = &layout->shapes[i];
        layout->shapes[i] = i >= layout->conductor_count ? c->magnetic[i - layout->conductor_count]
                                                         : fem_conductor_shape(setting->device, i);
        add_shape(layout, &setting->work->arena, shape);
        layout->fingerprint = ics_hash(layout->fingerprint, shape->shape);
        for (int k = 0; k < ics_outline_corners(shape); k++)
            layout->fingerprint =
                ics_hash_double(ics_hash_double(layout->fingerprint, ics_outline_corner(shape, k).x),
                                ics_outline_corner(shape, k).y);
    }
}

/* The air that is added round a user's mesh takes its sizes from the sides on the mesh's edge. */
static void list_given_sides(fem_layout *layout, ics_arena *arena)
{
    const ics_mesh *mesh = layout->given;
    const uint8_t *uses = fem_count_sides(mesh, arena);
    for (int32_t t = 0; uses && t < mesh->triangle_count; t++)
        for (int i = 0; i < 3; i++) {
            const int32_t *nodes = mesh->triangles[t].nodes;
            const ics_vector a = mesh->points[nodes[i]], b = mesh->points[nodes[(i + 1) % 3]];
            if (uses[nodes[3 + i]] == 1) {
                add_feature(layout, arena, a, b, distance(a, b));
                layout->finest = ics_min(layout->finest, distance(a, b));
            }
        }
    layout->fingerprint = ics_hash(layout->fingerprint, mesh->fingerprint);
}

/* A = 0 on the edge adds an image field that falls as the square of the distance, or the cube for rings. */
static void choose_domain(fem_layout *layout, ics_arena *arena, bool ring, double allowed)
{
    ics_box all = layout->features->box;
    for (size_t i = 1; i < layout->feature_count; i++)
        all = ics_box_union(all, layout->features[i].box);
    const double middle = (all.low.x + all.high.x) / 2;
    if (ring) {
        const double reach = hypot(all.high.x - middle, all.high.y) * cbrt(1 / allowed);
        layout->domain = (ics_box){{middle - reach, 0}, {middle + reach, reach}};
        add_feature(layout, arena, (ics_vector){0, 0}, (ics_vector){0, 0},
                    all.high.y / 10); /* for the centre field */
    } else {
        const double reach = distance(all.low, all.high) / 2 * sqrt(1 / allowed),
                     level = (all.low.y + all.high.y) / 2;
        layout->domain = (ics_box){{middle - reach, level - reach}, {middle + reach, level + reach}};
    }
}

ics_code fem_lay_out(const ics_setting *setting, fem_layout *layout)
{
    const ics_case *c = setting->c;
    ics_arena *arena = &setting->work->arena;
    const double allowed = FEM_GEOMETRY_SHARE * c->solver.tolerance;
    *layout = (fem_layout){.shape_count = c->geometry.mesh ? 0 : setting->device->strands + c->magnetic_count,
                           .conductor_count = setting->device->strands,
                           .given = c->geometry.mesh,
                           .finest = HUGE_VAL,
                           /* A circle of n parabolic sides lacks (2 pi / n)^4 / 960 of its area. */
                           .curve_sides = (int)ics_max(12, ceil(2 * ICS_PI / pow(960 * allowed, 0.25))),
                           .fingerprint = ics_hash_double(
                               2 * (uint64_t)setting->device->strands + setting->device->ring, allowed)};
    if (!(layout->shapes = ICS_NEW(arena, ics_shape, layout->shape_count)))
        return ICS_OUT_OF_MEMORY;
    list_shapes(setting, layout);
    if (layout->given)
        list_given_sides(layout, arena);
    if (!arena->failed && layout->feature_count)
        choose_domain(layout, arena, setting->device->ring, allowed);
    return arena->failed ? ICS_OUT_OF_MEMORY : layout->feature_count ? ICS_OK : ICS_MESH_FAILED;
}
