#include "support.h"

#include "icsweep/icsweep.h"

#include <string.h>

#define MATERIAL \
    "{\"model\": \"elliptic\", \"jc0\": 4.75e10, \"bc\": 0.035, \"k\": 0.25, \"b\": 0.6, \"n\": 21}"
#define ROEBEL                                                                                            \
    "{\"type\": \"roebel\", \"strands\": 10, \"width\": \"1.8 mm\", \"thickness\": 1e-6, \"gap\": 4e-4, " \
    "\"pitch\": 1e-4}"
#define CASE(material, more) "{\"case\": {\"geometry\": " ROEBEL ", \"material\": " material more "}}"
#define TABLE                                                              \
    "{\"model\": \"table\", \"n\": 21, \"sample_width\": 4e-3, \"data\": " \
    "[\"B (T),Ic (A)\", \"0,150\", \"0.1,110\", \"0.3,70\", \"1,40\"]}"

static icsweep_solver *loaded(const char *text)
{
    icsweep_solver *solver = icsweep_solver_new(2);
    assert_int_equal(icsweep_load(solver, text, NULL), 0);
    return solver;
}

static double ic_of(icsweep_solver *solver)
{
    assert_int_equal(icsweep_solve_loaded(solver), 0);
    assert_string_equal(icsweep_message(solver), "");
    return icsweep_number(solver, "ic");
}

static void assert_says(const icsweep_solver *solver, const char *expected)
{
    if (!strstr(icsweep_message(solver), expected))
        fail_msg("the message is: %s", icsweep_message(solver));
}

TEST(json_gives_the_bits_of_the_struct_after_any_changes)
{
    icsweep_solver *solver = loaded(CASE(MATERIAL, "")), *other = icsweep_solver_new(1);
    assert_near(ic_of(solver), 538.69, 0.5);
    icsweep_case c = {ICSWEEP_ROEBEL, 10,          1.8e-3,    1e-6,     4e-4,   1e-4,
                      .jc0 = 4.75e10, .bc = 0.035, .k = 0.25, .b = 0.6, .n = 21};
    uint64_t seed = 18;
    for (int i = 0; i < 60; i++) {
        const int which = whole(&seed, 0, 3);
        if (which == 0)
            assert_int_equal(icsweep_set(solver, "geometry.width", c.width = uniform(&seed, 1e-3, 5e-3)), 0);
        else if (which == 1)
            assert_int_equal(icsweep_set(solver, "geometry.strands", c.strands = whole(&seed, 2, 14)), 0);
        else if (which == 2)
            assert_int_equal(icsweep_set(solver, "field.magnitude", c.field = uniform(&seed, 0, 1)), 0);
        else
            assert_int_equal(icsweep_set_json(solver, "criterion",
                                              (c.criterion = whole(&seed, 0, 1)) ? "\"max\"" : "\"avg\""),
                             0);
        icsweep_result expected;
        assert_int_equal(icsweep_solve(other, &c, &expected), 0);
        assert_near(ic_of(solver), expected.ic, 0);
        size_t count;
        const double *p = icsweep_array(solver, "p", &count);
        assert_int_equal(count, c.strands);
        assert_memory_equal(p, expected.p, count * sizeof *p);
    }
    icsweep_solver_free(solver);
    icsweep_solver_free(other);
}

TEST(a_refused_change_leaves_the_case_as_it_was)
{
    icsweep_solver *solver = loaded(CASE(TABLE, ""));
    assert_non_null(strstr(icsweep_note(solver, 0), "Ic (A)"));
    assert_null(icsweep_note(solver, 99));
    assert_int_equal(icsweep_set(solver, "geometry.gap", 5e-4), 0);
    const double before = ic_of(solver);
    assert_int_equal(icsweep_set(solver, "geometry.widht", 2e-3), ICSWEEP_BAD_INPUT);
    assert_says(solver, "did you mean `width`?");
    assert_int_equal(icsweep_set(solver, "geometry.gap", -1), ICSWEEP_BAD_INPUT);
    assert_says(solver, "geometry.gap: -1 m is out of range");
    assert_int_equal(icsweep_set(solver, "geometry.gap", NAN), ICSWEEP_BAD_INPUT);
    assert_int_equal(icsweep_set_json(solver, "criterion", "max"), ICSWEEP_BAD_INPUT);
    assert_int_equal(icsweep_set_json(solver, "material", "{}"), ICSWEEP_BAD_INPUT);
    assert_true(isnan(icsweep_number(solver, "ic")));
    assert_near(ic_of(solver), before, 0);
    /* A number that the tape is read with. */
    assert_int_equal(icsweep_set(solver, "material.sample_width", 8e-3), 0);
    assert_true(ic_of(solver) < 0.7 * before);
    icsweep_solver_free(solver);
}

TEST(failures_have_a_code_and_a_reason)
{
    icsweep_solver *solver = icsweep_solver_new(1);
    assert_int_equal(icsweep_solve_loaded(solver), ICSWEEP_BAD_INPUT);
    assert_int_equal(icsweep_load(solver, "{\n\"case\": 1}", "my/case.json"), ICSWEEP_BAD_INPUT);
    assert_says(solver, "my/case.json:2: case: expected an object");
    assert_int_equal(icsweep_load_file(solver, "absent.json"), ICSWEEP_BAD_INPUT);
    assert_int_equal(icsweep_set(solver, "current", 1), ICSWEEP_BAD_INPUT);
    assert_says(solver, "no case is loaded");
    assert_int_equal(icsweep_load(solver, CASE(TABLE, ", \"field\": {\"magnitude\": 5}"), NULL), 0);
    assert_string_equal(icsweep_status_name(icsweep_solve_loaded(solver)), "outside_data");
    assert_true(isnan(icsweep_number(solver, "ic")) && icsweep_number(solver, "outside_field") > 5);
    assert_true(isnan(icsweep_number(solver, "Ic")));
    assert_says(solver, "no result `Ic`");
    assert_int_equal(icsweep_set(solver, "geometry.pitch", 1e-7), 0);
    assert_string_equal(icsweep_status_name(icsweep_solve_loaded(solver)), "bad_geometry");
    assert_says(solver, "overlap");
    icsweep_solver_free(solver);
}

static int stop_at_second(void *polls)
{
    return ++*(int *)polls == 2;
}

TEST(a_poll_stops_a_solve_and_the_solver_goes_on)
{
    icsweep_solver *solver = loaded(
        CASE(MATERIAL,
             ", \"drive\": {\"frequency\": 50, \"current\": 300, \"cycles\": 1000, \"tolerance\": 1e-3}"));
    int polls = 0;
    icsweep_poll_with(solver, stop_at_second, &polls);
    assert_int_equal(icsweep_solve_loaded(solver), ICSWEEP_STOPPED);
    assert_int_equal(polls, 2);
    assert_true(isnan(icsweep_number(solver, "ic")));
    assert_int_equal(icsweep_set_json(solver, "drive", "{\"frequency\": 50, \"current\": 300}"), 0);
    assert_near(ic_of(solver), 538.69, 0.5);
    assert_true(icsweep_number(solver, "loss_per_length") > 0);
    icsweep_solver_free(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_gives_the_bits_of_the_struct_after_any_changes),
        cmocka_unit_test(a_refused_change_leaves_the_case_as_it_was),
        cmocka_unit_test(failures_have_a_code_and_a_reason),
        cmocka_unit_test(a_poll_stops_a_solve_and_the_solver_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
