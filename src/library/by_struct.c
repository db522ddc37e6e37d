/* The public interface for a case in a struct, which is translated so that the inner structs are free to
 * change. */
#include "library/solver.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "solve/solve.h"

#include <math.h>

static double or_else(double value, double fallback)
{
    return value != 0 ? value : fallback;
}

/* Zero passes where a member is optional. */
#define REQUIRE(value, low, high, optional)                                                        \
    if (!((double)(value) >= (low) && (value) <= (high)) && !((optional) && (value) == 0))         \
    return ics_error_set(why, "%s is %g, which is not from %g to %g", &(#value)[sizeof "c->" - 1], \
                         (double)(value), (double)(low), (double)(high)),                          \
           ICS_BAD_PARAMETER

static ics_code check_strand(const icsweep_case *c, int s, ics_error *why)
{
    if (c->scale)
        REQUIRE(c->scale[s], 1e-9, 1e9, false);
    if (c->resistance)
        REQUIRE(c->resistance[s], 0, 1e12, false);
    if (c->cable != ICSWEEP_TAPES)
        return ICS_OK;
    REQUIRE(c->tapes[s].x, -1e6, 1e6, false);
    REQUIRE(c->tapes[s].y, -1e6, 1e6, false);
    REQUIRE(c->tapes[s].angle, -36000, 36000, false);
    REQUIRE(c->tapes[s].width, 1e-10, 1e6, true);
    REQUIRE(c->tapes[s].thickness, 1e-10, 1e6, true);
    return ICS_OK;
}

static ics_code check_members(const icsweep_case *c, ics_error *why)
{
    if (c->cable == ICSWEEP_TAPES && !c->tapes)
        return ics_fail(ICS_BAD_PARAMETER, why, "cable is ICSWEEP_TAPES, but tapes is NULL");
    if (c->twisted && c->cable != ICSWEEP_STACK)
        return ics_fail(ICS_BAD_PARAMETER, why, "twisted is only for ICSWEEP_STACK");
    REQUIRE(c->cable, ICSWEEP_ROEBEL, ICSWEEP_TAPES, false);
    REQUIRE(c->strands, 1, ICS_MAX_STRANDS, false);
    REQUIRE(c->width, 1e-10, 1e6, c->cable == ICSWEEP_TAPES);
    REQUIRE(c->thickness, 1e-10, 1e6, c->cable == ICSWEEP_TAPES);
    REQUIRE(c->gap, 0, 1e6, false);
    REQUIRE(c->pitch, 1e-10, 1e6, true);
    REQUIRE(c->twisted, 0, 1, false);
    REQUIRE(c->turns, 0, ICS_MAX_STRANDS, false);
    REQUIRE(c->pancakes, 0, ICS_MAX_STRANDS, false);
    REQUIRE(c->inner_radius, 1e-10, 1e6, !c->turns);
    REQUIRE(c->turn_pitch, 1e-10, 1e6, true);
    REQUIRE(c->pancake_pitch, 1e-10, 1e6, true);
    REQUIRE(c->jc0, 1e-6, 1e18, c->law);
    REQUIRE(c->bc, 1e-9, 1e30, c->law);
    REQUIRE(c->k, 0, 1000, false);
    REQUIRE(c->b, 0, 20, false);
    REQUIRE(c->n, 1, 10000, false);
    REQUIRE(c->field, c->turns ? -1000 : 0, 1000, false);
    REQUIRE(c->field_angle, -36000, 36000, false);
    REQUIRE(c->length, 1e-10, 1e6, true);
    REQUIRE(c->criterion, ICSWEEP_AVG, ICSWEEP_WORST_TURN, false);
    REQUIRE(c->ec, 0, 1000, false);
    REQUIRE(c->current, 0, 1e12, false);
    REQUIRE(c->method, ICSWEEP_STRIP, ICSWEEP_FEM, false);
    REQUIRE(c->tolerance, 1e-5, 0.1, true);
    REQUIRE(c->elements, 0, ICS_MAX_ELEMENTS, false);
    for (int s = 0; s < c->strands; s++)
        ICS_TRY(check_strand(c, s, why));
    return ICS_OK;
}

static ics_code translate(const icsweep_case *c, ics_arena *arena, ics_case *made)
{
    ics_geometry *cable = ICS_NEW(arena, ics_geometry, 1);
    const int tape_count = c->cable == ICSWEEP_TAPES ? c->strands : 0;
    ics_tape *tapes = ICS_NEW(arena, ics_tape, tape_count);
    if (!cable || !tapes)
        return ICS_OUT_OF_MEMORY;
    for (int s = 0; s < tape_count; s++)
        tapes[s] = (ics_tape){c->tapes[s].x,
                              c->tapes[s].y,
                              c->tapes[s].angle,
                              or_else(c->tapes[s].width, NAN),
                              or_else(c->tapes[s].thickness, NAN),
                              1,
                              NULL};
    *cable = (ics_geometry){(ics_geometry_type)c->cable,
                            c->strands,
                            or_else(c->width, NAN),
                            or_else(c->thickness, NAN),
                            c->gap,
                            or_else(c->pitch, NAN),
                            c->twisted,
                            tapes,
                            .tape_count = tape_count};
    const ics_geometry coil = {.type = ICS_COIL,
                               .cable = cable,
                               .inner_radius = c->inner_radius,
                               .turn_pitch = or_else(c->turn_pitch, NAN),
                               .pancake_pitch = or_else(c->pancake_pitch, NAN),
                               .turns = c->turns,
                               .pancakes = c->pancakes ? c->pancakes : 1};
    *made = (ics_case){.geometry = c->turns ? coil : *cable,
                       .material = {.model = c->law ? ICS_CALLBACK : ICS_ELLIPTIC,
                                    .n = c->n,
                                    .scale = {1, c->scale, c->scale ? c->strands : 0, false},
                                    .jc0 = c->jc0,
                                    .bc = c->bc,
                                    .k = c->k,
                                    .b = c->b,
                                    .callback = c->law,
                                    .callback_data = c->law_data},
                       .field = {c->turns ? 0 : c->field, c->field_angle, .axial = c->turns ? c->field : 0},
                       .temperature = NAN,
                       .sharing = {c->resistance ? ICS_PARALLEL : ICS_EQUAL,
                                   {0, c->resistance, c->resistance ? c->strands : 0, false},
                                   or_else(c->length, NAN)},
                       .criterion = (ics_criterion)c->criterion,
                       .ec = or_else(c->ec, 1e-4),
                       .current = or_else(c->current, NAN),
                       .solver = {(ics_method)c->method, or_else(c->tolerance, 1e-3),
                                  .elements = c->elements ? c->elements : 100}};
    return ICS_OK;
}

static ics_result solve(icsweep_solver *solver, const icsweep_case *given)
{
    ics_case c;
    ics_code code = check_members(given, &solver->why);
    if (code || (code = translate(given, &solver->arena, &c)))
        return ics_unsolved(code);
    const ics_result result = ics_solve(&c, &solver->work);
    if (result.code != ICS_OK) /* for the reason */
        ics_device_build(&c, &solver->arena, &(ics_device){0}, &solver->why);
    return result;
}

int icsweep_solve_sized(icsweep_solver *solver, const icsweep_case *one_case, size_t case_size,
                        icsweep_result *result, size_t result_size)
{
    icsweep_case given = {0};
    memcpy(&given, one_case, ics_min_size(case_size, sizeof given));
    ics_arena_reset(&solver->arena);
    solver_begin(solver);
    const ics_result r = solve(solver, &given);
    const icsweep_result found = {
        r.ic,           r.ic_error, r.e_avg,      r.p_max,   r.b_max, r.b_centre, r.loss_strip,
        r.loss_ellipse, r.warnings, r.iterations, r.strands, r.p,     r.e,        r.strand_current};
    memcpy(result, &found, ics_min_size(result_size, sizeof found));
    return solver_outcome(solver, r.code);
}
