/* Devices of several conductors in series. */
#include "support.h"

#include "solve/solve.h"

static const ics_material paper = {.n = 21, .scale.all = 1, .jc0 = 4.75e10, .bc = 0.035, .k = 0.25, .b = 0.6};

static ics_case case_of(ics_geometry geometry)
{
    return (ics_case){.geometry = geometry,
                      .material = paper,
                      .temperature = NAN,
                      .sharing.length = NAN,
                      .ec = 1e-4,
                      .current = NAN,
                      .solver = {ICS_STRIP, 1e-3, .elements = 40}};
}

static ics_geometry coil_of(const ics_geometry *cable, double inner_radius, int turns, int pancakes, double x)
{
    return (ics_geometry){.type = ICS_COIL,
                          .cable = cable,
                          .inner_radius = inner_radius,
                          .turns = turns,
                          .turn_pitch = 1e-3,
                          .pancakes = pancakes,
                          .pancake_pitch = 5e-3,
                          .x = x,
                          .temperature = NAN};
}

static const ics_geometry pair = {
    .type = ICS_STACK, .strands = 2, .width = 4e-3, .thickness = 1e-6, .pitch = 2e-4};

TEST(a_coil_cut_into_pieces_is_that_coil)
{
    ics_work work = ics_work_default();
    const ics_geometry pieces[] = {coil_of(&pair, 0.02, 6, 2, -2.5e-3), coil_of(&pair, 0.02, 2, 1, 5e-3),
                                   coil_of(&pair, 0.022, 4, 1, 5e-3)};
    for (ics_criterion criterion = ICS_AVG; criterion <= ICS_WORST_TURN; criterion++) {
        ics_case whole_coil = case_of(coil_of(&pair, 0.02, 6, 3, 0)),
                 cut = case_of((ics_geometry){.type = ICS_MAGNET, .coils = pieces, .coil_count = 3});
        whole_coil.criterion = cut.criterion = criterion;
        const double expected = ics_solve(&whole_coil, &work).ic;
        const ics_result result = ics_solve(&cut, &work);
        assert_near(result.ic, expected, 1e-6 * expected);
        assert_int_equal(result.state->symmetry.count, 24);
    }
    ics_work_free(&work);
}

/* Each conductor carries the terminal current, parallel circuits have one voltage, and the mean E is Ec. */
static void check_circuit_laws(const ics_result *result, double terminal)
{
    const ics_device *device = &result->state->device;
    for (const ics_conductor *of = device->conductors; of < device->conductors + device->conductor_count;
         of++) {
        double total = 0, first_voltage = NAN;
        for (int c = of->first_circuit; c < of->first_circuit + of->circuit_count; c++) {
            const double current = result->state->currents[c];
            double voltage = device->circuits[c].resistance * current;
            for (int s = 0; s < device->strands; s++)
                voltage += device->strand[s].circuit == c ? device->strand[s].length * result->e[s] : 0;
            first_voltage = c == of->first_circuit ? voltage : first_voltage;
            if (of->parallel)
                assert_near(voltage / first_voltage, 1, 1e-6);
            else
                assert_near(current * of->circuit_count / terminal, 1, 1e-9);
            total += current;
        }
        assert_near(total / terminal, 1, 1e-9);
    }
}

TEST(random_magnets_obey_kirchhoff_and_the_criterion)
{
    ics_work work = ics_work_default();
    for (uint64_t trial = 0; trial < 40; trial++) {
        uint64_t seed = trial;
        ics_material materials[4];
        ics_sharing sharings[3];
        ics_geometry coils[3];
        for (int i = 0; i < 4; i++) {
            materials[i] = paper;
            materials[i].n = log_uniform(&seed, 5, 200);
            materials[i].jc0 = log_uniform(&seed, 1e10, 1e11);
        }
        const ics_tape tapes[] = {{0, 0, 0, NAN, NAN, 1, NULL},
                                  {0, 2e-4, 0, NAN, NAN, trial % 4 ? 1 : -1, NULL},
                                  {0, 4e-4, 0, 3e-3, NAN, 1, &materials[3]}};
        const ics_geometry mixed = {
            .type = ICS_TAPES, .width = 4e-3, .thickness = 1e-6, .tapes = tapes, .tape_count = 3};
        for (int i = 0; i < 3; i++) {
            sharings[i] = (ics_sharing){whole(&seed, 0, 1),
                                        {whole(&seed, 0, 1) * log_uniform(&seed, 1e-9, 1e-5), NULL, 0, false},
                                        NAN};
            coils[i] = coil_of(i ? &pair : &mixed, 0.01 * (i + 1), whole(&seed, 1, 3), 1,
                               uniform(&seed, -0.01, 0.01));
            coils[i].material = &materials[i];
            coils[i].sharing = &sharings[i];
            coils[i].direction = whole(&seed, 0, 3) ? 1 : -1;
        }
        ics_case c =
            case_of((ics_geometry){.type = ICS_MAGNET, .coils = coils, .coil_count = whole(&seed, 1, 3)});
        ics_result result = ics_solve(&c, &work);
        assert_near(result.e_avg / c.ec, 1, 1e-7);
        check_circuit_laws(&result, result.ic);
        c.current = 0.9 * result.ic;
        result = ics_solve(&c, &work);
        check_circuit_laws(&result, c.current);
    }
    ics_work_free(&work);
}

TEST(a_return_conductor_cancels_the_field_by_every_method)
{
    ics_work work = ics_work_default();
    const ics_tape tapes[] = {{0, 0, 0, NAN, NAN, 1, NULL}, {0, 2e-4, 0, NAN, NAN, -1, NULL}};
    ics_case c = case_of(
        (ics_geometry){.type = ICS_TAPES, .width = 4e-3, .thickness = 1e-6, .tapes = tapes, .tape_count = 2});
    const double by_strips = ics_solve(&c, &work).ic;
    const ics_case stacked = case_of(pair);
    assert_true(by_strips > 1.1 * ics_solve(&stacked, &work).ic / 2);
    for (ics_method method = ICS_FILAMENT; method <= ICS_FEM; method++) {
        c.solver.method = method;
        const ics_result result = ics_solve(&c, &work);
        if (result.code != ICS_FEM_UNAVAILABLE)
            assert_near(result.ic / by_strips, 1, method == ICS_FEM ? 2e-3 : 1e-2);
    }
    ics_work_free(&work);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_coil_cut_into_pieces_is_that_coil),
        cmocka_unit_test(random_magnets_obey_kirchhoff_and_the_criterion),
        cmocka_unit_test(a_return_conductor_cancels_the_field_by_every_method)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
