/* libicsweep: the critical current of one superconducting cable, coil or magnet.
 *
 * It uses no MPI or HDF5, prints nothing and never exits. Units are SI, with angles in degrees.
 *
 *     icsweep_solver *solver = icsweep_solver_new(1);
 *     if (icsweep_load_file(solver, "magnet.json") || icsweep_set(solver, "temperature", 20) ||
 *         icsweep_solve_loaded(solver))
 *         puts(icsweep_message(solver));
 *     else
 *         printf("%g A\n", icsweep_number(solver, "ic"));
 *     icsweep_solver_free(solver);
 */
#ifndef ICSWEEP_H
#define ICSWEEP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ICSWEEP_API __attribute__((visibility("default")))

/* Holds the memory, the caches and the loaded case. Separate solvers may be used at the same time. */
typedef struct icsweep_solver icsweep_solver;

/* NULL when memory runs out. In the child of a fork, a solver uses one thread. */
ICSWEEP_API icsweep_solver *icsweep_solver_new(int threads);
ICSWEEP_API void icsweep_solver_free(icsweep_solver *solver);

/* A call that returns an int gives 0, one of these, or the status of a case as a result file has it. */
enum { ICSWEEP_SYSTEM_ERROR = -1, ICSWEEP_BAD_INPUT = -2, ICSWEEP_STOPPED = -4 };

/* Why the last call failed; empty if it did not. */
ICSWEEP_API const char *icsweep_message(const icsweep_solver *solver);

/* Such as "outside_data". Both 0 and a result file's 1 are "ok". */
ICSWEEP_API const char *icsweep_status_name(int status);

/* Of a bit of `warnings`, from 0; NULL past the last. */
ICSWEEP_API const char *icsweep_warning_name(int bit);
ICSWEEP_API const char *icsweep_warning_meaning(int bit);

/* A long call asks this up to twenty times a second, on the caller's own thread. If it returns nonzero, the
 * call ends with ICSWEEP_STOPPED and can be made again. NULL removes it. */
typedef int icsweep_poll(void *data);
ICSWEEP_API void icsweep_poll_with(icsweep_solver *solver, icsweep_poll *poll, void *data);

ICSWEEP_API const char *icsweep_version(void);

/* ---- Any case, from JSON ---- */

/* Reads a sweep file that has no `sweep`, and the files that it names, in place of any case loaded before.
 * `name` stands for the text's path, in messages and for relative file names; with NULL those start from the
 * working folder. */
ICSWEEP_API int icsweep_load(icsweep_solver *solver, const char *json, const char *name);
ICSWEEP_API int icsweep_load_file(icsweep_solver *solver, const char *path);

/* Changes what a sweep's axis could, by the same path, such as "geometry.coils.0.turns". Formulas follow it.
 * The change lasts; after an error the case is as it was. JSON's null removes a key, and its file names start
 * from the working folder. */
ICSWEEP_API int icsweep_set(icsweep_solver *solver, const char *path, double value);
ICSWEEP_API int icsweep_set_json(icsweep_solver *solver, const char *path, const char *json);

/* With a status too there are results, of which those that were not solved are NaN. */
ICSWEEP_API int icsweep_solve_loaded(icsweep_solver *solver);

/* A result by its dataset's name, until the next load, change or solve. Where there is none they give NaN and
 * NULL, and set the message. `count` may be NULL. */
ICSWEEP_API double icsweep_number(icsweep_solver *solver, const char *name);
ICSWEEP_API const double *icsweep_array(icsweep_solver *solver, const char *name, size_t *count);

/* What was assumed in reading the case, from 0; NULL past the last. */
ICSWEEP_API const char *icsweep_note(const icsweep_solver *solver, int index);

typedef struct {
    const char *name, *units, *meaning;
    size_t first, count; /* among the values */
    int is_array, is_whole;
} icsweep_dataset;

typedef struct {
    const icsweep_dataset *datasets;
    size_t count;
    const double *values;
    size_t length;
    unsigned long layout; /* while this stays the same, so do the datasets */
} icsweep_results;

/* Every result at once, for bindings. It is NULL before the first load, and then keeps its address. */
ICSWEEP_API const icsweep_results *icsweep_all_results(const icsweep_solver *solver);

/* ---- A cable or coil of tape, from a struct ----
 *
 * The members mean what the sweep file's keys of the same name do, and one that is left at zero takes its
 * default. This is the way to give Jc as a function of your own. */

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

/* Returns 0, or the case's status as a result file has it, which is 3 or more. The sizes let a program that
 * was built with this header run with a later library. */
#define icsweep_solve(solver, one_case, result) \
    icsweep_solve_sized(solver, one_case, sizeof(icsweep_case), result, sizeof(icsweep_result))
ICSWEEP_API int icsweep_solve_sized(icsweep_solver *solver, const icsweep_case *one_case, size_t case_size,
                                    icsweep_result *result, size_t result_size);

#ifdef __cplusplus
}
#endif

#endif
