/* libicsweep: the critical current of one cable or coil of superconducting tape.
 *
 * It uses no MPI or HDF5, prints nothing and never exits. Units are SI, with angles in degrees. The members
 * mean what the sweep file's keys of the same name do, and one that is left at zero takes its default.
 *
 *     icsweep_case cable = {.cable = ICSWEEP_STACK, .strands = 1, .width = 4e-3, .thickness = 1e-6,
 *                           .jc0 = 4.75e10, .bc = 0.035, .k = 0.25, .b = 0.6, .n = 21};
 *     icsweep_solver *solver = icsweep_solver_new(1);
 *     icsweep_result result;
 *     if (icsweep_solve(solver, &cable, &result))
 *         puts(icsweep_message(solver));
 */
#ifndef ICSWEEP_H
#define ICSWEEP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ICSWEEP_API __attribute__((visibility("default")))

typedef enum { ICSWEEP_ROEBEL, ICSWEEP_STACK, ICSWEEP_TAPES } icsweep_cable;
typedef enum { ICSWEEP_AVG, ICSWEEP_MAX, ICSWEEP_WORST_TURN } icsweep_criterion;
typedef enum { ICSWEEP_STRIP, ICSWEEP_FILAMENT, ICSWEEP_FEM } icsweep_method;

typedef struct {
    double x, y, angle;
    double width, thickness; /* 0: the case's */
} icsweep_tape;

/* Fills jc[i], in A/m^2, for `count` fields in T. A solver with threads calls it from several at once. */
typedef void icsweep_law(void *data, size_t count, const double *bpar, const double *bperp, double *jc);

/* Later versions add members only at the end. */
typedef struct {
    icsweep_cable cable;
    int strands;
    double width, thickness, gap, pitch;
    const icsweep_tape *tapes; /* `strands` of them, for ICSWEEP_TAPES */
    int twisted;

    int turns; /* above 0, the cable is wound into a coil */
    int pancakes;
    double inner_radius, turn_pitch, pancake_pitch;

    double jc0, bc, k, b; /* the elliptic law, unless `law` is set */
    icsweep_law *law;
    void *law_data;
    double n;
    const double *scale; /* NULL, or a factor on Jc for each strand of the cable */

    double field, field_angle; /* in a coil the field is axial, and may be negative */
    const double *resistance;  /* NULL for equal sharing; or parallel sharing, with one for each strand */
    double length;

    icsweep_criterion criterion;
    double ec;
    double current; /* 0: the results are those at Ic */
    icsweep_method method;
    double tolerance;
    int elements;
} icsweep_case;

/* As the result file's datasets. The arrays last until the solver is next used. */
typedef struct {
    double ic, ic_error, e_avg, p_max, b_max, b_centre, loss_strip, loss_ellipse;
    int warnings, iterations, strands;
    const double *p, *e, *strand_current;
} icsweep_result;

/* Holds the memory and the caches. Separate solvers may be used at the same time. */
typedef struct icsweep_solver icsweep_solver;

/* NULL when memory runs out. */
ICSWEEP_API icsweep_solver *icsweep_solver_new(int threads);
ICSWEEP_API void icsweep_solver_free(icsweep_solver *solver);

/* Returns 0, or the case's status as a result file has it, which is 3 or more. The sizes let a program that
 * was built with this header run with a later library. */
#define icsweep_solve(solver, one_case, result) \
    icsweep_solve_sized(solver, one_case, sizeof(icsweep_case), result, sizeof(icsweep_result))
ICSWEEP_API int icsweep_solve_sized(icsweep_solver *solver, const icsweep_case *one_case, size_t case_size,
                                    icsweep_result *result, size_t result_size);

/* Why the last solve failed; empty if it did not. */
ICSWEEP_API const char *icsweep_message(const icsweep_solver *solver);

ICSWEEP_API const char *icsweep_version(void);

#ifdef __cplusplus
}
#endif

#endif
