#include "field/fem/element.h"

#include <math.h>

#define INNER 0.445948490915965
#define OUTER 0.091576213509771

const ics_vector fem_places[FEM_POINTS] = {{INNER, INNER}, {1 - 2 * INNER, INNER}, {INNER, 1 - 2 * INNER},
                                           {OUTER, OUTER}, {1 - 2 * OUTER, OUTER}, {OUTER, 1 - 2 * OUTER}};
const double fem_weights[FEM_POINTS] = {0.223381589678011, 0.223381589678011, 0.223381589678011,
                                        0.109951743655322, 0.109951743655322, 0.109951743655322};
const ics_vector fem_nodes[6] = {{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}};
const int fem_children[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {4, 5, 3}};

void fem_shapes(ics_vector place, double shapes[6])
{
    const double corner[3] = {1 - place.x - place.y, place.x, place.y};
    for (int i = 0; i < 3; i++) {
        shapes[i] = corner[i] * (2 * corner[i] - 1);
        shapes[3 + i] = 4 * corner[i] * corner[(i + 1) % 3];
    }
}

ics_vector fem_in_parent(int child, ics_vector place)
{
    const ics_vector origin = fem_nodes[fem_children[child][0]];
    const double scale = child == 3 ? -0.5 : 0.5;
    return (ics_vector){origin.x + scale * place.x, origin.y + scale * place.y};
}

static void shape_slopes(ics_vector place, ics_vector slopes[6])
{
    const double u = place.x, v = place.y, w = 1 - u - v;
    slopes[0] = (ics_vector){1 - 4 * w, 1 - 4 * w};
    slopes[1] = (ics_vector){4 * u - 1, 0};
    slopes[2] = (ics_vector){0, 4 * v - 1};
    slopes[3] = (ics_vector){4 * (w - u), -4 * u};
    slopes[4] = (ics_vector){4 * v, 4 * u};
    slopes[5] = (ics_vector){-4 * v, 4 * (w - v)};
}

/* Offsets from the first corner keep the digits of a small triangle that is far from the origin. */
static fem_mapping map_with(const ics_mesh *mesh, const ics_triangle *triangle, const double *shapes,
                            const ics_vector *slopes)
{
    const ics_vector origin = mesh->points[triangle->nodes[0]];
    fem_mapping m = {.at = origin};
    for (int i = 1; i < 6; i++) {
        const ics_vector p = ics_minus(mesh->points[triangle->nodes[i]], origin);
        m.at = (ics_vector){m.at.x + shapes[i] * p.x, m.at.y + shapes[i] * p.y};
        m.along_u = (ics_vector){m.along_u.x + slopes[i].x * p.x, m.along_u.y + slopes[i].x * p.y};
        m.along_v = (ics_vector){m.along_v.x + slopes[i].y * p.x, m.along_v.y + slopes[i].y * p.y};
    }
    m.area = ics_across(m.along_u, m.along_v) / 2;
    return m;
}

fem_mapping fem_map(const ics_mesh *mesh, const ics_triangle *triangle, ics_vector place)
{
    double shapes[6];
    ics_vector slopes[6];
    fem_shapes(place, shapes);
    shape_slopes(place, slopes);
    return map_with(mesh, triangle, shapes, slopes);
}

fem_sample fem_sample_at(const ics_mesh *mesh, const ics_triangle *triangle, ics_vector place, double weight,
                         bool ring)
{
    double shapes[6];
    ics_vector slopes[6];
    fem_shapes(place, shapes);
    shape_slopes(place, slopes);
    const fem_mapping m = map_with(mesh, triangle, shapes, slopes);
    /* In the cusp between touching circles a sliver of air can be turned over, harmlessly. */
    fem_sample sample = {.area = weight * fabs(m.area),
                         .volume = weight * fabs(m.area) * (ring ? m.at.y : 1)};
    const double per_determinant = 0.5 / m.area, per_radius = ring ? 1 / m.at.y : 0;
    for (int i = 0; i < 6; i++) {
        const double by_x = (slopes[i].x * m.along_v.y - slopes[i].y * m.along_u.y) * per_determinant;
        const double by_y = (slopes[i].y * m.along_u.x - slopes[i].x * m.along_v.x) * per_determinant;
        sample.curl[i] = (ics_vector){by_y + shapes[i] * per_radius, -by_x};
    }
    return sample;
}

void fem_fit_plane(const double values[FEM_POINTS], double corners[3])
{
    double mean = 0, by_u = 0, by_v = 0;
    for (int q = 0; q < FEM_POINTS; q++) {
        mean += fem_weights[q] * values[q];
        by_u += fem_weights[q] * values[q] * fem_places[q].x;
        by_v += fem_weights[q] * values[q] * fem_places[q].y;
    }
    corners[0] = 12 * (mean - by_u - by_v) - 3 * mean;
    corners[1] = 12 * by_u - 3 * mean;
    corners[2] = 12 * by_v - 3 * mean;
}
