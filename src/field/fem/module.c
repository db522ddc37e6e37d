/* Finite elements behind the field interface. Its nodes are the conductors' quadrature points. */
#include "base/numeric.h"
#include "field/fem/corners.h"
#include "field/fem/layout.h"
#include "field/fem/levels.h"
#include "field/fem/loader.h"
#include "field/fem/mesher.h"
#include "field/fem/potential.h"
#include "field/fem/triangles.h"

#include <math.h>

typedef struct {
    ics_field field;
    fem_levels *levels;
    int level;
    fem_potential potential;
} fem_field;

static ics_code apply(ics_field *field, const double *j, ics_vector applied, double *bpar, double *bperp)
{
    fem_field *self = (fem_field *)field;
    const fem_system *system = self->potential.system;
    const ics_placed_tape *tapes = field->setting->device->tapes;
    ICS_TRY(fem_potential_solve(&self->potential, j, applied));
    for (int32_t t = 0; t < system->conductor_triangles; t++, bpar += FEM_POINTS, bperp += FEM_POINTS) {
        const ics_vector along = tapes ? tapes[system->mesh.triangles[t].region].along : (ics_vector){1, 0};
        double local[6];
        fem_gather(system, t, self->potential.values, local);
        for (int q = 0; q < FEM_POINTS; q++) {
            const fem_sample *sample = &system->samples[t * FEM_POINTS + q];
            const ics_vector curl = fem_curl(sample, local),
                             outer = fem_applied_at(&self->potential, sample, applied),
                             b = {curl.x + outer.x, curl.y + outer.y};
            bpar[q] = ics_along(along, b);
            bperp[q] = ics_across(along, b);
        }
    }
    return ICS_OK;
}

/* The air's mesh is coarse. Without iron, the currents give the field far better wherever no conducting
 * triangle is nearer than its own size. */
static ics_code sum_in_air(const fem_field *self, const double *j, ics_vector applied, ics_points points,
                           double *bx, double *by)
{
    const ics_setting *setting = self->field.setting;
    const ics_mesh *mesh = &self->potential.system->mesh;
    const size_t nodes = self->field.nodes;
    double *x = ICS_NEW(&setting->work->arena, double, 3 * nodes);
    if (!x)
        return ICS_OUT_OF_MEMORY;
    double *y = x + nodes, *currents = y + nodes;
    fem_place_samples(self->potential.system, nodes, x, y);
    for (size_t i = 0; i < nodes; i++) {
        const int32_t region = mesh->triangles[i / FEM_POINTS].region;
        currents[i] = ics_conductor_of(setting->device, region)->direction * self->field.area[i] * j[i];
    }
    for (size_t p = 0; p < points.count; p++) {
        bool clear = true;
        for (size_t i = 0; i < nodes && clear; i += FEM_POINTS) {
            const int32_t *corners = mesh->triangles[i / FEM_POINTS].nodes;
            const ics_vector a = ics_minus(mesh->points[corners[1]], mesh->points[corners[0]]),
                             b = ics_minus(mesh->points[corners[2]], mesh->points[corners[0]]),
                             offset = {points.x[p] - x[i], points.y[p] - y[i]};
            clear = ics_along(offset, offset) > 4 * ics_max(ics_along(a, a), ics_along(b, b));
        }
        if (!clear)
            continue;
        ics_fill_uniform(applied, 1, bx + p, by + p);
        (setting->device->ring ? setting->work->kernels->ring_sum : setting->work->kernels->line_sum)(
            (ics_points){points.x + p, points.y + p, 1}, (ics_points){x, y, nodes}, currents, bx + p, by + p);
    }
    return ICS_OK;
}

static ics_code map(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                    double *by)
{
    fem_field *self = (fem_field *)field;
    const fem_system *system = self->potential.system;
    ICS_TRY(fem_potential_solve(&self->potential, j, applied));
    int32_t coarse = -1;
    for (size_t i = 0; i < points.count; i++) {
        ics_vector place, b = {NAN, NAN};
        int32_t t = coarse =
            fem_find(&self->levels->systems[0].mesh, (ics_vector){points.x[i], points.y[i]}, coarse, &place);
        if (t >= 0) {
            for (int level = 0; level < self->level; level++)
                t = fem_descend(t, &place);
            const fem_sample sample = fem_sample_at(&system->mesh, &system->mesh.triangles[t], place, 1,
                                                    field->setting->device->ring);
            double local[6];
            fem_gather(system, t, self->potential.values, local);
            b = fem_curl(&sample, local);
        }
        bx[i] = b.x + applied.x;
        by[i] = b.y + applied.y;
    }
    return ICS_OK;
}

static ics_code probe(ics_field *field, const double *j, ics_vector applied, ics_points points, double *bx,
                      double *by)
{
    ICS_TRY(map(field, j, applied, points, bx, by));
    return field->setting->c->magnetic_count ? ICS_OK
                                             : sum_in_air((fem_field *)field, j, applied, points, bx, by);
}

/* Half the integral of J A, with nothing applied. Saturating iron has no energy that is the current's own. */
static ics_code energy(ics_field *field, const double *j, double *found)
{
    const fem_field *self = (fem_field *)field;
    fem_potential alone = self->potential;
    const fem_system *system = alone.system;
    *found = NAN;
    if (!alone.linear_key)
        return ICS_OK;
    alone.background = NULL;
    ICS_TRY(fem_potential_solve(&alone, j, (ics_vector){0, 0}));
    *found = field->setting->work->kernels->dot((size_t)system->unknowns, alone.load, alone.values) /
             (2 * ICS_MU0) * (field->setting->device->ring ? 2 * ICS_PI : 1);
    return ICS_OK;
}

static ics_code peak(const ics_field *field, const double *j, const double *bpar, const double *bperp,
                     ics_response response, double *squared)
{
    const fem_field *self = (const fem_field *)field;
    return fem_corner_peak(field, &self->potential, self->level, j, bpar, bperp, response, squared);
}

static ics_vector locate(const ics_field *field, size_t node)
{
    const ics_mesh *mesh = &((const fem_field *)field)->potential.system->mesh;
    const ics_triangle *triangle = &mesh->triangles[node / FEM_POINTS];
    const ics_vector at = fem_map(mesh, triangle, fem_places[node % FEM_POINTS]).at;
    if (!field->setting->device->tapes)
        return at;
    const ics_placed_tape *tape = &field->setting->device->tapes[triangle->region];
    return (ics_vector){ics_along(tape->along, ics_minus(at, tape->centre)),
                        ics_across(tape->along, ics_minus(at, tape->centre))};
}

static void inherit(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    (void)fine;
    for (size_t first = 0; first < coarse->nodes; first += FEM_POINTS) {
        double corners[3];
        fem_fit_plane(from + first, corners);
        for (int k = 0; k < 4 * FEM_POINTS; k++) {
            const ics_vector place = fem_in_parent(k / FEM_POINTS, fem_places[k % FEM_POINTS]);
            *to++ = ics_max(0, corners[0] + place.x * (corners[1] - corners[0]) +
                                   place.y * (corners[2] - corners[0]));
        }
    }
}

/* Gives Newton's method its start on the finer mesh. */
static void inherit_potential(const fem_potential *coarse, fem_potential *fine)
{
    for (int32_t t = 0; t < fine->system->mesh.triangle_count; t++) {
        double local[6], shapes[6];
        fem_gather(coarse->system, t / 4, coarse->values, local);
        for (int i = 0; i < 6; i++) {
            double *value = &fine->values[fine->system->numbers[fine->system->mesh.triangles[t].nodes[i]]];
            fem_shapes(fem_in_parent(t % 4, fem_nodes[i]), shapes);
            *value = 0;
            for (int k = 0; k < 6; k++)
                *value += shapes[k] * local[k];
        }
    }
    fine->values[fine->system->unknowns] = 0;
}

static ics_code sample_background(fem_field *self)
{
    const ics_setting *setting = self->field.setting;
    const fem_system *system = self->potential.system;
    const size_t count = (size_t)system->solid_triangles * FEM_POINTS;
    double *x = ICS_ZEROED(&setting->work->arena, double, 4 * count);
    ics_vector *values = ICS_NEW(&setting->work->arena, ics_vector, count);
    self->field.background = ICS_NEW(&setting->work->arena, ics_vector, self->field.nodes);
    if (setting->work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    double *y = x + count, *bx = y + count, *by = bx + count;
    fem_place_samples(system, count, x, y);
    ics_add_background(setting->c, setting->work, (ics_points){x, y, count}, bx, by);
    for (size_t i = 0; i < count; i++)
        values[i] = (ics_vector){bx[i], by[i]};
    for (size_t i = 0; i < self->field.nodes; i++) {
        const ics_placed_tape *tapes = setting->device->tapes;
        const ics_vector along =
            tapes ? tapes[system->mesh.triangles[i / FEM_POINTS].region].along : (ics_vector){1, 0};
        self->field.background[i] = (ics_vector){ics_along(along, values[i]), ics_across(along, values[i])};
    }
    self->potential.background = values;
    return ICS_OK;
}

static ics_code refine(ics_field *field, ics_field **finer);

static ics_code create_level(const ics_setting *setting, fem_levels *levels, int level,
                             const ics_magnetic_law *laws, fem_field **created)
{
    ICS_TRY(fem_levels_reach(levels, level, setting));
    ics_arena *arena = &setting->work->arena;
    fem_system *system = &levels->systems[level];
    const int strands = setting->device->strands;
    const size_t nodes = (size_t)system->conductor_triangles * FEM_POINTS;
    const double tolerance = setting->c->solver.tolerance;
    const ics_field field = {.setting = setting,
                             .nodes = nodes,
                             .first = ICS_ZEROED(arena, size_t, strands + 1),
                             .area = ICS_NEW(arena, double, nodes),
                             .model_error = 2 * FEM_GEOMETRY_SHARE * tolerance,
                             .starts_fine = true,
                             .apply = apply,
                             .probe = probe,
                             .map = map,
                             .energy = energy,
                             .peak = peak,
                             .locate = locate,
                             .refine = refine,
                             .inherit = inherit};
    fem_field *self = *created = ICS_NEW(arena, fem_field, 1);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    *self = (fem_field){field,
                        levels,
                        level,
                        {system, &levels->common, setting->work, laws, setting->device,
                         setting->c->magnetic_count, .tolerance = tolerance / 200}};
    for (size_t node = 0; node < nodes; node++) {
        field.area[node] = system->samples[node].area;
        field.first[system->mesh.triangles[node / FEM_POINTS].region + 1] = node + 1;
    }
    if (setting->c->field.coil_count)
        ICS_TRY(sample_background(self));
    return fem_potential_init(&self->potential);
}

static ics_code refine(ics_field *field, ics_field **finer)
{
    const fem_field *self = (fem_field *)field;
    fem_field *next;
    ICS_TRY(create_level(field->setting, self->levels, self->level + 1, self->potential.laws, &next));
    if (!self->potential.linear_key)
        inherit_potential(&self->potential, &next->potential);
    *finer = &next->field;
    return ICS_OK;
}

static ics_code create(const ics_setting *setting, ics_field **created)
{
    const ics_case *c = setting->c;
    ics_magnetic_law *laws = ICS_NEW(&setting->work->arena, ics_magnetic_law, c->magnetic_count);
    for (int i = 0; i < c->magnetic_count; i++)
        if (!laws || !ics_magnetic_prepare(&c->magnetic[i], &setting->work->arena, &laws[i]))
            return ICS_OUT_OF_MEMORY;
    fem_levels *levels;
    fem_field *coarsest;
    ICS_TRY(fem_levels_for(setting, &levels));
    ICS_TRY(create_level(setting, levels, 0, laws, &coarsest));
    *created = &coarsest->field;
    return ICS_OK;
}

__attribute__((visibility("default")))
const ics_fem_module icsweep_fem_module = {ICSWEEP_VERSION, create, fem_mesher_is_ready};
