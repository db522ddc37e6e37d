#include "support.h"

#include "icsweep/icsweep.h"

static const icsweep_case paper = {.cable = ICSWEEP_ROEBEL,
                                   .strands = 10,
                                   .width = 1.8e-3,
                                   .thickness = 1e-6,
                                   .gap = 4e-4,
                                   .pitch = 1e-4,
                                   .jc0 = 4.75e10,
                                   .bc = 0.035,
                                   .k = 0.25,
                                   .b = 0.6,
                                   .n = 21};

static double ic_of(icsweep_case c)
{
    icsweep_solver *solver = icsweep_solver_new(2);
    icsweep_result result;
    assert_int_equal(icsweep_solve(solver, &c, &result), 0);
    assert_string_equal(icsweep_message(solver), "");
    icsweep_solver_free(solver);
    return result.ic;
}

static void elliptic(void *data, size_t count, const double *bpar, const double *bperp, double *jc)
{
    for (size_t i = 0; i < count; i++)
        jc[i] = *(const double *)data / pow(1 + hypot(0.25 * bpar[i], bperp[i]) / 0.035, 0.6);
}

TEST(cables_and_coils_give_the_reference_values)
{
    icsweep_case c = paper;
    c.method = ICSWEEP_FILAMENT;
    c.criterion = ICSWEEP_MAX;
    assert_near(ic_of(c), 535.8287461, 1e-5);

    c = paper;
    c.jc0 = 0;
    c.law = elliptic;
    c.law_data = &(double){4.75e10};
    c.scale = (double[]){1, 1, 0.8, 1, 1, 1, 1, 1, 1, 1};
    assert_near(ic_of(c), 496.509, 0.5);

    c = paper;
    c.cable = ICSWEEP_TAPES;
    c.strands = 2;
    c.tapes = (icsweep_tape[]){{.width = 4e-3}, {.y = 1e-4, .width = 4e-3}};
    c.turns = 12, c.pancakes = 2, c.inner_radius = 0.03, c.turn_pitch = 4e-4, c.pancake_pitch = 5e-3;
    c.resistance = (double[]){1e-7, 4e-6};
    assert_near(ic_of(c), 172.094, 0.17);
}

TEST(a_bad_case_has_a_status_and_a_message)
{
    icsweep_solver *solver = icsweep_solver_new(1);
    icsweep_result result;
    icsweep_case c = paper;
    c.n = 0;
    assert_int_equal(icsweep_solve(solver, &c, &result), 4);
    assert_string_equal(icsweep_message(solver), "n is 0, which is not from 1 to 10000");
    c = paper;
    c.pitch = 1e-7;
    assert_int_equal(icsweep_solve(solver, &c, &result), 3);
    assert_non_null(strstr(icsweep_message(solver), "overlap"));
    assert_true(isnan(result.ic));
    icsweep_solver_free(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cables_and_coils_give_the_reference_values),
                                       cmocka_unit_test(a_bad_case_has_a_status_and_a_message)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
