#include "field/fem/potential.h"

#include "base/numeric.h"
#include "model/geometry/device.h"

#include <math.h>

enum { MOST_STEPS = 200 };

ics_code fem_potential_init(fem_potential *self)
{
    double **vectors[] = {&self->values, &self->load, &self->residual, &self->step, &self->trial};
    for (int i = 0; i < ICS_COUNT(vectors); i++)
        *vectors[i] = ICS_ZEROED(&self->work->arena, double, self->system->unknowns + 1);
    self->linear_key = 1;
    for (int i = 0; i < self->law_count && self->linear_key; i++)
        self->linear_key = ics_magnetic_is_linear(&self->laws[i])
                               ? ics_hash_double(self->linear_key, self->laws[i].mu_r) | 1
                               : 0;
    return self->work->arena.failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static void load_currents(fem_potential *self, const double *j)
{
    const fem_system *system = self->system;
    double shapes[FEM_POINTS][6];
    for (int q = 0; q < FEM_POINTS; q++)
        fem_shapes(fem_places[q], shapes[q]);
    memset(self->load, 0, (size_t)system->unknowns * sizeof *self->load);
    for (int32_t t = 0; t < system->conductor_triangles; t++)
        for (int i = 0; i < 6; i++) {
            double sum = 0;
            for (int q = 0; q < FEM_POINTS; q++)
                sum += system->samples[t * FEM_POINTS + q].volume * j[t * FEM_POINTS + q] * shapes[q][i];
            self->load[system->numbers[system->mesh.triangles[t].nodes[i]]] +=
                ICS_MU0 * sum * ics_conductor_of(self->device, system->mesh.triangles[t].region)->direction;
        }
}

/* Takes the magnetic triangles' part from the residual, or adds their part of the Jacobian to the matrix. */
static void visit_magnetic(const fem_potential *self, const double *potential, ics_vector uniform,
                           double *residual, double *matrix)
{
    const fem_system *system = self->system;
    for (int32_t t = system->conductor_triangles; t < system->solid_triangles; t++) {
        const ics_triangle *triangle = &system->mesh.triangles[t];
        double own[6], local[6][6] = {{0}};
        fem_gather(system, t, potential, own);
        for (const fem_sample *s = &system->samples[t * FEM_POINTS];
             s < &system->samples[(t + 1) * FEM_POINTS]; s++) {
            const ics_vector applied = fem_applied_at(self, s, uniform), curl = fem_curl(s, own),
                             b = {curl.x + applied.x, curl.y + applied.y};
            const double squared = ics_along(b, b);
            const ics_reluctivity nu =
                ics_reluctivity_at(&self->laws[triangle->region - self->device->strands], sqrt(squared));
            /* The applied field's own H has no curl, and is taken out everywhere. */
            const ics_vector h = {nu.secant * b.x - applied.x, nu.secant * b.y - applied.y};
            const double along_b = squared > 0 ? (nu.tangent - nu.secant) / squared : 0;
            for (int i = 0; i < 6; i++) {
                if (residual)
                    residual[system->numbers[triangle->nodes[i]]] -= s->volume * ics_along(h, s->curl[i]);
                for (int k = 0; matrix && k <= i; k++)
                    local[i][k] +=
                        s->volume * (nu.secant * ics_along(s->curl[i], s->curl[k]) +
                                     along_b * ics_along(b, s->curl[i]) * ics_along(b, s->curl[k]));
            }
        }
        if (matrix)
            fem_add_element(system, triangle, local, matrix);
    }
}

static void find_residual(fem_potential *self, const double *potential, ics_vector applied)
{
    const fem_system *system = self->system;
    const int *starts = system->matrix.p, *rows = system->matrix.i;
    memcpy(self->residual, self->load, (size_t)system->unknowns * sizeof *self->load);
    for (int column = 0; column < system->unknowns; column++)
        for (int at = starts[column]; at < starts[column + 1]; at++) {
            self->residual[rows[at]] -= system->nonmagnetic[at] * potential[column];
            if (rows[at] != column)
                self->residual[column] -= system->nonmagnetic[at] * potential[rows[at]];
        }
    visit_magnetic(self, potential, applied, self->residual, NULL);
}

static ics_code factorise(fem_potential *self, ics_vector applied)
{
    fem_system *system = self->system;
    memcpy(system->matrix.x, system->nonmagnetic, system->matrix.nzmax * sizeof *system->nonmagnetic);
    visit_magnetic(self, self->values, applied, NULL, system->matrix.x);
    ICS_TRY(fem_factorise(system, self->common));
    system->factored_for = self->linear_key;
    self->has_jacobian = true;
    return ICS_OK;
}

static ics_code solve_linear(fem_potential *self, ics_vector applied)
{
    const size_t bytes = (size_t)self->system->unknowns * sizeof *self->values;
    if (self->system->factored_for != self->linear_key)
        ICS_TRY(factorise(self, applied));
    visit_magnetic(self, memset(self->values, 0, bytes), applied, self->load, NULL);
    return fem_solve(self->system, memcpy(self->values, self->load, bytes), self->common);
}

/* The largest |B| that a potential gives on the conductors, at one sample a triangle. */
static double largest_field(const fem_system *system, const double *potential, ics_vector applied)
{
    double squared = 0, local[6];
    for (int32_t t = 0; t < system->conductor_triangles; t++) {
        fem_gather(system, t, potential, local);
        const ics_vector curl = fem_curl(&system->samples[t * FEM_POINTS], local),
                         b = {curl.x + applied.x, curl.y + applied.y};
        squared = ics_max(squared, ics_along(b, b));
    }
    return sqrt(squared);
}

/* The energy is convex, so along the step its slope rises through zero once. Moves to near there, leaves the
 * residual for that place, and returns the share of the step taken. */
static double search_line(fem_potential *self, ics_vector applied, double descent)
{
    const ics_kernels *kernels = self->work->kernels;
    const size_t n = (size_t)self->system->unknowns;
    double short_of = 0, past = 1, share = 1;
    for (int tries = 0; tries < 40; tries++, share = (short_of + past) / 2) {
        kernels->combine(n, 1, self->values, share, self->step, self->trial);
        find_residual(self, self->trial, applied);
        const double left = kernels->dot(n, self->residual, self->step);
        if (left >= -0.5 * descent && (share == 1 || left <= 0.5 * descent))
            break;
        *(left > 0 ? &short_of : &past) = share;
    }
    memcpy(self->values, self->trial, n * sizeof *self->values);
    return share;
}

/* A factorisation costs some thirty solves, so the Jacobian is kept for as long as it converges well. */
static ics_code solve_nonlinear(fem_potential *self, ics_vector applied)
{
    const size_t n = (size_t)self->system->unknowns;
    double last_descent = HUGE_VAL;
    /* With no source the field is zero, and no step is small beside that. */
    if (applied.x == 0 && applied.y == 0 && self->work->kernels->dot(n, self->load, self->load) == 0)
        memset(self->values, 0, n * sizeof *self->values);
    find_residual(self, self->values, applied);
    for (int step = 0; step < MOST_STEPS; step++) {
        if (ics_should_stop(self->work))
            return ICS_INTERRUPTED;
        const bool fresh = !self->has_jacobian;
        if (fresh)
            ICS_TRY(factorise(self, applied));
        ICS_TRY(fem_solve(self->system, memcpy(self->step, self->residual, n * sizeof *self->step),
                          self->common));
        const double descent = self->work->kernels->dot(n, self->residual, self->step);
        const double change = largest_field(self->system, self->step, (ics_vector){0, 0});
        if (change <= self->tolerance * largest_field(self->system, self->values, applied) &&
            (step || fresh || !change)) {
            self->work->kernels->combine(n, 1, self->values, 1, self->step, self->values);
            return ICS_OK;
        }
        if (!isfinite(descent))
            break;
        self->has_jacobian =
            search_line(self, applied, descent) == 1 && (fresh || descent < 0.2 * last_descent);
        last_descent = descent;
    }
    return ICS_NOT_CONVERGED;
}

ics_code fem_potential_solve(fem_potential *self, const double *j, ics_vector applied)
{
    load_currents(self, j);
    return self->linear_key ? solve_linear(self, applied) : solve_nonlinear(self, applied);
}
