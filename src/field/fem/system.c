#include "field/fem/system.h"

#include "field/fem/triangles.h"
#include "model/geometry/device.h"

#include <string.h>

enum { UNUSED = -1, ON_EDGE = -2 };

static bool number_unknowns(fem_system *self, ics_arena *arena)
{
    const ics_mesh *mesh = &self->mesh;
    const uint8_t *uses = fem_count_sides(mesh, arena);
    int32_t *numbers = self->numbers = ICS_NEW(arena, int32_t, mesh->point_count);
    if (arena->failed)
        return false;
    memset(numbers, UNUSED, (size_t)mesh->point_count * sizeof *numbers);
    const ics_triangle *end = mesh->triangles + mesh->triangle_count;
    for (const ics_triangle *t = mesh->triangles; t < end; t++)
        for (int i = 0; i < 3; i++)
            if (uses[t->nodes[3 + i]] == 1)
                numbers[t->nodes[i]] = numbers[t->nodes[(i + 1) % 3]] = numbers[t->nodes[3 + i]] = ON_EDGE;
    for (const ics_triangle *t = mesh->triangles; t < end; t++)
        for (int i = 0; i < 6; i++)
            if (numbers[t->nodes[i]] == UNUSED)
                numbers[t->nodes[i]] = self->unknowns++;
    for (int32_t p = 0; p < mesh->point_count; p++)
        numbers[p] = numbers[p] < 0 ? self->unknowns : numbers[p];
    return true;
}

/* Counts the rows of each column, with repeats, or lists them once there is room. */
static void list_couplings(const fem_system *self, int *ends, int *rows)
{
    for (const ics_triangle *t = self->mesh.triangles; t < self->mesh.triangles + self->mesh.triangle_count;
         t++)
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 6; j++) {
                const int32_t row = self->numbers[t->nodes[i]], column = self->numbers[t->nodes[j]];
                if (row > column || column == self->unknowns)
                    continue;
                if (rows)
                    rows[ends[column]] = row;
                ends[column]++;
            }
}

static bool find_pattern(fem_system *self, ics_arena *arena)
{
    const int n = self->unknowns;
    int *starts = ICS_ZEROED(arena, int, n + 1), *ends = ICS_NEW(arena, int, n + 1),
        *last_seen_in = ICS_ZEROED(arena, int, n);
    int *rows = ICS_NEW(arena, int, 21 * (size_t)self->mesh.triangle_count), kept = 0;
    if (arena->failed)
        return false;
    list_couplings(self, starts + 1, NULL);
    for (int column = 0; column < n; column++)
        starts[column + 1] += starts[column];
    list_couplings(self, memcpy(ends, starts, (size_t)n * sizeof *ends), rows);
    for (int column = 0; column < n; column++) {
        const int from = starts[column];
        starts[column] = kept;
        for (int k = from; k < ends[column]; k++)
            if (last_seen_in[rows[k]] != column + 1) {
                last_seen_in[rows[k]] = column + 1;
                rows[kept++] = rows[k];
            }
    }
    starts[n] = kept;
    self->nonmagnetic = ICS_ZEROED(arena, double, kept);
    self->matrix = (cholmod_sparse){.nrow = (size_t)n,
                                    .ncol = (size_t)n,
                                    .nzmax = (size_t)kept,
                                    .p = starts,
                                    .i = rows,
                                    .x = ICS_NEW(arena, double, kept),
                                    .stype = 1,
                                    .itype = CHOLMOD_INT,
                                    .xtype = CHOLMOD_REAL,
                                    .dtype = CHOLMOD_DOUBLE,
                                    .packed = true};
    return !arena->failed;
}

void fem_add_element(const fem_system *self, const ics_triangle *triangle, double local[6][6], double *values)
{
    const int *starts = self->matrix.p, *rows = self->matrix.i;
    for (int i = 0; i < 6; i++)
        for (int j = 0; j <= i; j++) {
            const int32_t a = self->numbers[triangle->nodes[i]], b = self->numbers[triangle->nodes[j]],
                          column = a > b ? a : b;
            if (column == self->unknowns)
                continue;
            int at = starts[column];
            while (rows[at] != a + b - column)
                at++;
            values[at] += local[i][j];
        }
}

static void assemble(fem_system *self, bool ring)
{
    for (int32_t t = 0; t < self->mesh.triangle_count; t++) {
        double local[6][6] = {{0}};
        for (int q = 0; q < FEM_POINTS; q++) {
            const fem_sample sample =
                fem_sample_at(&self->mesh, &self->mesh.triangles[t], fem_places[q], fem_weights[q], ring);
            if (t < self->solid_triangles)
                self->samples[t * FEM_POINTS + q] = sample;
            for (int i = 0; i < 6; i++)
                for (int j = 0; j <= i; j++)
                    local[i][j] += sample.volume * ics_along(sample.curl[i], sample.curl[j]);
        }
        if (t < self->conductor_triangles || t >= self->solid_triangles)
            fem_add_element(self, &self->mesh.triangles[t], local, self->nonmagnetic);
    }
}

static ics_code code_of(const cholmod_common *common)
{
    if (common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE)
        return ICS_OUT_OF_MEMORY;
    return common->status == CHOLMOD_OK ? ICS_OK : ICS_MESH_FAILED;
}

ics_code fem_system_build(fem_system *self, int conductors, bool ring, ics_arena *arena,
                          cholmod_common *common)
{
    for (int32_t t = 0; t < self->mesh.triangle_count; t++) {
        self->conductor_triangles += self->mesh.triangles[t].region < conductors;
        self->solid_triangles += self->mesh.triangles[t].region != ICS_AIR;
    }
    self->samples = ICS_NEW(arena, fem_sample, (size_t)self->solid_triangles * FEM_POINTS);
    if (!number_unknowns(self, arena) || !find_pattern(self, arena))
        return ICS_OUT_OF_MEMORY;
    assemble(self, ring);
    if (!(self->factor = cholmod_analyze(&self->matrix, common)))
        return code_of(common);
    /* The factor is not in the arena, but counts against its budget. */
    arena->held += (size_t)common->lnz * (sizeof(double) + sizeof(int));
    return arena->budget && arena->held > arena->budget ? ICS_OUT_OF_MEMORY : ICS_OK;
}

void fem_system_free(fem_system *self, cholmod_common *common)
{
    cholmod_free_factor(&self->factor, common);
    cholmod_free_dense(&self->solution, common);
    for (int i = 0; i < 2; i++)
        cholmod_free_dense(&self->scratch[i], common);
}

void fem_place_samples(const fem_system *self, size_t count, double *x, double *y)
{
    for (size_t i = 0; i < count; i++) {
        const ics_vector at =
            fem_map(&self->mesh, &self->mesh.triangles[i / FEM_POINTS], fem_places[i % FEM_POINTS]).at;
        x[i] = at.x;
        y[i] = at.y;
    }
}

ics_code fem_factorise(fem_system *self, cholmod_common *common)
{
    self->factored_for = 0;
    cholmod_factorize(&self->matrix, self->factor, common);
    return code_of(common);
}

ics_code fem_solve(fem_system *self, double *vector, cholmod_common *common)
{
    const size_t n = (size_t)self->unknowns;
    cholmod_dense right = {.nrow = n,
                           .ncol = 1,
                           .nzmax = n,
                           .d = n,
                           .x = vector,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_solve2(CHOLMOD_A, self->factor, &right, NULL, &self->solution, NULL, &self->scratch[0],
                        &self->scratch[1], common))
        return ICS_OUT_OF_MEMORY;
    memcpy(vector, self->solution->x, n * sizeof *vector);
    vector[n] = 0;
    return ICS_OK;
}
