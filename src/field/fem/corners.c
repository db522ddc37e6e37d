/* Near a corner, B less the exact field of the nearby currents and their image is smooth: it is that of
 * distant currents, of iron, and of a ring's curvature. The elements give it well on average, so a plane is
 * fitted to it. Places are x + iy, and fields are By + iBx. */
#include "field/fem/corners.h"

#include "base/numeric.h"
#include "field/fem/cusp.h"
#include "field/fem/element.h"
#include "field/fem/layout.h"
#include "model/geometry/outline.h"

#include <complex.h>
#include <math.h>

/* In sizes of the corner's triangles: where the peak is sought, the plane fitted, and currents are near. */
static const double SOUGHT = 1.5, FITTED = 2.5, NEAR = 7;

/* At the end of a thin conductor the triangles are slivers, whose field is noisy. So the last two reach this
 * many times further. */
static const double FURTHER_AT_THIN_END = 4;

/* The share of that reach within which the elements' own field, which overshoots at a corner, is not used. */
static const double COVERED = 0.75;

/* A straight triangle, with J linear over it. */
typedef struct {
    double complex corners[3], centre, slope;
    double j, area, size_squared; /* the first is at the centre */
} source;

/* A flat face of iron, in which the currents have an image. */
typedef struct {
    double complex point, along;
    double strength; /* 0 for none */
} mirror;

typedef struct {
    double complex centre, value, by_x, by_y;
} plane;

typedef struct {
    const ics_field *field;
    const fem_potential *potential;
    const ics_mesh *mesh;
    const double *bpar, *bperp;
    source *sources;
    size_t *near, near_count;
    ics_response response;
    double *of_triangles; /* the largest B^2 of each; 0 once a corner's search has covered it */
    double highest;       /* of those, before any search */

    /* At the corner in hand. */
    int strand;
    mirror iron;
    plane rest;
    fem_cusp cusp;
} survey;

static double square(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static double dot(double complex a, double complex b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static double cross(double complex a, double complex b)
{
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static double complex as_complex(ics_vector v)
{
    return v.x + I * v.y;
}

static source source_of(const ics_mesh *mesh, const ics_triangle *triangle, const double *j, int direction)
{
    source made;
    double values[3];
    fem_fit_plane(j, values);
    for (int i = 0; i < 3; i++)
        made.corners[i] = as_complex(mesh->points[triangle->nodes[i]]);
    const double complex a = made.corners[1] - made.corners[0], b = made.corners[2] - made.corners[0];
    made.centre = made.corners[0] + (a + b) / 3;
    made.area = cross(a, b) / 2;
    made.size_squared = ics_max(square(a - b), ics_max(square(a), square(b)));
    made.j = direction * (values[0] + values[1] + values[2]) / 3;
    made.slope =
        direction * I * ((values[2] - values[0]) * a - (values[1] - values[0]) * b) / (2 * made.area);
    return made;
}

/* The integral of J / (w - z) over the places w of a triangle, as a fan of three from z. */
static double complex integrate(const source *of, double complex z)
{
    const double complex offset = of->centre - z;
    if (square(offset) > 9 * of->size_squared)
        return of->j * of->area / square(offset) * conj(offset);
    const double at_z = of->j - dot(of->slope, offset);
    double complex sum = conj(of->slope) * of->area / 2;
    for (int i = 0; i < 3; i++) {
        const double complex from = of->corners[i] - z, to = of->corners[(i + 1) % 3] - z;
        const double twice_area = cross(from, to);
        if (twice_area == 0)
            continue;
        const double complex side = to - from, inverse = conj(side) / square(side),
                             turn = conj(side) * inverse,
                             mean =
                                 (log(square(to) / square(from)) / 2 + I * atan2(twice_area, dot(from, to))) *
                                 inverse;
        sum += twice_area * (at_z * mean + of->slope / 4 * (turn + (conj(from) - turn * from) * mean));
    }
    return sum;
}

static double complex direct_field(const survey *self, double complex z)
{
    double complex sum = 0;
    for (size_t k = 0; k < self->near_count; k++)
        sum += integrate(&self->sources[self->near[k]], z);
    return -ICS_MU0 / (2 * ICS_PI) * sum + fem_cusp_field(&self->cusp, z);
}

static double complex near_field(const survey *self, double complex z)
{
    const mirror *iron = &self->iron;
    const double complex turn = iron->along * iron->along, direct = direct_field(self, z);
    if (iron->strength == 0)
        return direct;
    return direct +
           iron->strength * conj(turn * direct_field(self, iron->point + turn * conj(z - iron->point)));
}

/* (mu - 1) / (mu + 1) for a small change, at a magnetic region's sample that is nearest to a point. */
static double image_strength(const survey *self, int region, double complex point)
{
    const fem_system *system = self->potential->system;
    const ics_case *c = self->field->setting->c;
    const double angle = c->field.angle * ICS_DEGREE;
    const ics_vector uniform = self->potential->device->ring ? (ics_vector){c->field.axial, 0}
                                                             : (ics_vector){c->field.magnitude * sin(angle),
                                                                            c->field.magnitude * cos(angle)};
    double least = HUGE_VAL, b = 0, local[6];
    for (int32_t t = system->conductor_triangles; t < system->solid_triangles; t++) {
        const ics_triangle *triangle = &self->mesh->triangles[t];
        if (triangle->region != self->potential->device->strands + region)
            continue;
        const double apart = square(as_complex(fem_map(self->mesh, triangle, fem_places[0]).at) - point);
        if (apart >= least)
            continue;
        least = apart;
        const fem_sample *sample = &system->samples[t * FEM_POINTS];
        fem_gather(system, t, self->potential->values, local);
        b = sqrt(square(as_complex(fem_curl(sample, local)) +
                        as_complex(fem_applied_at(self->potential, sample, uniform))));
    }
    const double nu = ics_reluctivity_at(&self->potential->laws[region], b).tangent;
    return (1 - nu) / (1 + nu);
}

/* The nearest face within a distance that runs on past the corner, for half of `size` at least. The mesh
 * resolves the image in a farther one. */
static mirror find_mirror(const survey *self, double complex corner, double size, double within)
{
    const ics_case *c = self->field->setting->c;
    mirror found = {0};
    double least = within;
    int region = -1;
    for (int m = 0; m < c->magnetic_count; m++)
        for (int i = 0, n = ics_outline_corners(&c->magnetic[m]); i < n; i++) {
            const double complex from = as_complex(ics_outline_corner(&c->magnetic[m], i)),
                                 side = as_complex(ics_outline_corner(&c->magnetic[m], (i + 1) % n)) - from;
            const double length = sqrt(square(side));
            if (length < size)
                continue;
            const double foot = dot(side, corner - from) / length,
                         gap = fabs(cross(side, corner - from)) / length;
            if (gap < least && foot > size / 2 && foot < length - size / 2) {
                least = gap;
                region = m;
                found = (mirror){from + foot / length * side, side / length, 0};
            }
        }
    found.strength = region < 0 ? 0 : image_strength(self, region, found.point);
    return found;
}

/* By least squares over the strand's triangles within `radius`. */
static plane fit_rest(const survey *self, int strand, double complex corner, double radius)
{
    const ics_field *field = self->field;
    const ics_placed_tape *tapes = field->setting->device->tapes;
    const ics_vector along = tapes ? tapes[strand].along : (ics_vector){1, 0};
    double area = 0, xx = 0, xy = 0, yy = 0;
    double complex centre = 0, value = 0, with_x = 0, with_y = 0;
    for (size_t i = field->first[strand]; i < field->first[strand + 1]; i++) {
        if (square(self->sources[i / FEM_POINTS].centre - corner) > radius * radius)
            continue;
        const double complex z = as_complex(
            fem_map(self->mesh, &self->mesh->triangles[i / FEM_POINTS], fem_places[i % FEM_POINTS]).at);
        const ics_vector b = ics_from_frame(along, (ics_vector){self->bpar[i], self->bperp[i]});
        const double complex rest = b.y + I * b.x - near_field(self, z);
        const double weight = field->area[i], x = creal(z - corner), y = cimag(z - corner);
        area += weight;
        centre += weight * (z - corner);
        value += weight * rest;
        with_x += weight * x * rest;
        with_y += weight * y * rest;
        xx += weight * x * x;
        xy += weight * x * y;
        yy += weight * y * y;
    }
    centre /= area;
    value /= area;
    /* A thin tape says nothing of the slope across it, which this holds at zero. */
    const double x = creal(centre), y = cimag(centre), damping = 1e-4 * radius * radius;
    xx = xx / area - x * x + damping;
    xy = xy / area - x * y;
    yy = yy / area - y * y + damping;
    with_x = with_x / area - x * value;
    with_y = with_y / area - y * value;
    const double determinant = xx * yy - xy * xy;
    return (plane){corner + centre, value, (yy * with_x - xy * with_y) / determinant,
                   (xx * with_y - xy * with_x) / determinant};
}

static double complex whole_field(const void *data, double complex z)
{
    const survey *self = data;
    const double complex offset = z - self->rest.centre;
    return near_field(self, z) + self->rest.value + creal(offset) * self->rest.by_x +
           cimag(offset) * self->rest.by_y;
}

/* That of the near triangle which the place is deepest in. */
static double mesh_j(const void *data, double complex z)
{
    const survey *self = data;
    double deepest = -HUGE_VAL, j = 0;
    for (size_t k = 0; k < self->near_count; k++) {
        const source *each = &self->sources[self->near[k]];
        double depth = HUGE_VAL;
        for (int i = 0; i < 3; i++)
            depth = ics_min(depth, cross(each->corners[i] - z, each->corners[(i + 1) % 3] - z) / each->area);
        if (depth > deepest) {
            deepest = depth;
            j = each->j + dot(each->slope, z - each->centre);
        }
    }
    return j;
}

static ics_vector axis_of(const survey *self)
{
    const ics_placed_tape *tapes = self->field->setting->device->tapes;
    return tapes ? tapes[self->strand].along : (ics_vector){1, 0};
}

static double law_j(const void *data, double complex field, double per_width)
{
    const survey *self = data;
    const ics_vector along = axis_of(self), b = {cimag(field), creal(field)},
                     local = {ics_along(along, b), ics_across(along, b)};
    return ics_conductor_of(self->field->setting->device, self->strand)->direction *
           self->response.j_in(self->response.data, (size_t)self->strand, local, ICS_MU0 * per_width);
}

/* Along a side, at places that crowd towards its corner down to `finest`, from within `reach`. */
static double peak_along(const survey *self, double complex corner, double complex other, double reach,
                         double finest)
{
    const double length = sqrt(square(other - corner));
    double peak = square(whole_field(self, corner));
    /* A polygon that repeats a point has a side of no length. */
    finest = ics_max(finest, 1e-6 * reach);
    for (int k = 0; fem_cusp_middle(reach, k) > finest; k++)
        if (fem_cusp_middle(reach, k) < length)
            peak = ics_max(peak, square(whole_field(self, corner + (other - corner) *
                                                                       fem_cusp_middle(reach, k) / length)));
    return peak;
}

/* The outline passes `around[0]`, the corner `around[1]`, and then the other two. With `is_thin_end`, the
 * side from the corner to the next is the end of a thin rectangle, and both its corners are done as one. */
static ics_code peak_near(survey *self, const double complex around[4], bool is_thin_end, double size,
                          double *peak)
{
    enum { END_STEPS = 8 };
    const ics_field *field = self->field;
    const double complex corner = around[1], end = around[2] - corner;
    const double scale = is_thin_end ? FURTHER_AT_THIN_END * size : size;
    self->near_count = 0;
    for (size_t t = 0; t < field->nodes / FEM_POINTS; t++)
        if (square(self->sources[t].centre - corner) <
            NEAR * NEAR * scale * scale + self->sources[t].size_squared)
            self->near[self->near_count++] = t;
    self->iron = find_mirror(self, corner, size, is_thin_end ? FITTED * scale : size);
    self->cusp = (fem_cusp){.kernels = field->setting->work->kernels};
    self->rest = fit_rest(self, self->strand, corner, FITTED * scale);
    const double next_side = sqrt(square(end)), last_side = sqrt(square(around[0] - corner)),
                 reach = ics_min(SOUGHT * size, ics_max(next_side, last_side) / 2),
                 finest = ics_min(size, ics_min(next_side, last_side)) / 16;
    const double complex inward = (around[0] - corner) / last_side;
    if (is_thin_end && fabs(cross(inward, as_complex(axis_of(self)))) < 1e-6) {
        self->cusp.end = (fem_end){corner + end / 2, inward, next_side, reach};
        ICS_TRY(fem_cusp_solve(&self->cusp, &(fem_surroundings){self, whole_field, mesh_j, law_j},
                               &field->setting->work->arena));
    }
    for (size_t t = field->first[self->strand] / FEM_POINTS; t < field->first[self->strand + 1] / FEM_POINTS;
         t++)
        if (square(self->sources[t].centre - corner) < COVERED * COVERED * reach * reach)
            self->of_triangles[t] = 0;
    *peak =
        ics_max(peak_along(self, corner, around[0], reach, finest),
                peak_along(self, around[is_thin_end ? 2 : 1], around[is_thin_end ? 3 : 2], reach, finest));
    for (int k = 1; k < END_STEPS && next_side < 2 * reach; k++)
        *peak = ics_max(*peak, square(whole_field(self, corner + end * k / END_STEPS)));
    return ICS_OK;
}

/* The size of the largest triangle at a corner; 0 if the field there is too low to become the peak. */
static double size_at(const survey *self, int strand, double complex corner)
{
    const ics_field *field = self->field;
    double size = 0, strongest = 0;
    for (size_t i = field->first[strand]; i < field->first[strand + 1]; i++) {
        const source *each = &self->sources[i / FEM_POINTS];
        if (square(each->corners[i % 3] - corner) < 1e-4 * each->size_squared) {
            size = ics_max(size, each->size_squared);
            strongest = ics_max(strongest, square(self->bpar[i] + I * self->bperp[i]));
        }
    }
    return strongest > self->highest / 9 ? sqrt(size) : 0;
}

/* Its field is linear, so that is at a corner. */
static double peak_of_triangle(const double *bpar, const double *bperp)
{
    double along[3], across[3], squared = 0;
    fem_fit_plane(bpar, along);
    fem_fit_plane(bperp, across);
    for (int i = 0; i < 3; i++)
        squared = ics_max(squared, along[i] * along[i] + across[i] * across[i]);
    return squared;
}

/* Raises `squared` to the peak at each corner of the strand in hand. */
static ics_code search_corners(survey *self, int level, double *squared)
{
    const ics_shape shape = fem_conductor_shape(self->field->setting->device, self->strand);
    const ics_vector sides = ics_box_sides(ics_shape_box(&shape));
    /* The triangles at a corner can be far smaller than their neighbours. */
    const double nominal = ldexp(hypot(sides.x, sides.y) / FEM_CORNER_DIVISIONS, -level);
    const int count = fem_has_corners(&shape) ? ics_outline_corners(&shape) : 0;
    for (int i = 0; i < count; i++) {
        double complex around[4];
        for (int k = 0; k < 4; k++)
            around[k] = as_complex(ics_outline_corner(&shape, (i + count - 1 + k) % count));
        const double found = size_at(self, self->strand, around[1]), size = ics_max(found, nominal),
                     thin = shape.shape == ICS_RECTANGLE ? size * size / 16 : 0;
        if (found == 0 || square(around[1] - around[0]) <= thin)
            continue;
        double peak;
        ICS_TRY(peak_near(self, around, square(around[2] - around[1]) <= thin, size, &peak));
        *squared = ics_max(*squared, peak);
    }
    return ICS_OK;
}

ics_code fem_corner_peak(const ics_field *field, const fem_potential *potential, int level, const double *j,
                         const double *bpar, const double *bperp, ics_response response, double *squared)
{
    const ics_device *device = field->setting->device;
    ics_arena *arena = &field->setting->work->arena;
    const ics_mesh *mesh = &potential->system->mesh;
    const size_t count = field->nodes / FEM_POINTS;
    survey self = {field,
                   potential,
                   mesh,
                   bpar,
                   bperp,
                   .response = response,
                   .sources = ICS_NEW(arena, source, count),
                   .near = ICS_NEW(arena, size_t, count),
                   .of_triangles = ICS_NEW(arena, double, count)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    for (size_t t = 0; t < count; t++) {
        self.sources[t] = source_of(mesh, &mesh->triangles[t], j + t * FEM_POINTS,
                                    ics_conductor_of(device, mesh->triangles[t].region)->direction);
        self.of_triangles[t] = peak_of_triangle(bpar + t * FEM_POINTS, bperp + t * FEM_POINTS);
        self.highest = ics_max(self.highest, self.of_triangles[t]);
    }
    *squared = 0;
    for (self.strand = 0; self.strand < device->strands && !field->setting->c->geometry.mesh; self.strand++)
        ICS_TRY(search_corners(&self, level, squared));
    for (size_t t = 0; t < count; t++)
        *squared = ics_max(*squared, self.of_triangles[t]);
    return ICS_OK;
}
