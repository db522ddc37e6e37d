/* The discretisations, through the field interface. */
#include "support.h"

#include "field/fem/loader.h"
#include "field/strip/strip.h"
#include "solve/iteration/iterate.h"

static ics_case plain_case(ics_geometry geometry, ics_method method, double tolerance)
{
    return (ics_case){.geometry = geometry,
                      .material = {.n = 21, .scale.all = 1, .jc0 = 4.75e10, .bc = 0.035, .k = 0.25, .b = 0.6},
                      .sharing.length = NAN,
                      .ec = 1e-4,
                      .current = NAN,
                      .solver = {method, .tolerance = tolerance}};
}

/* Packed stacks, lone tapes and tapes of very different widths, each group in a cell of its own. */
static int scatter(uint64_t *seed, ics_tape *tapes, int most)
{
    int count = 0;
    for (int cell = 0; count < most - 12; cell += whole(seed, 1, 3)) {
        const double width = log_uniform(seed, 2e-4, 6e-3), angle = uniform(seed, -180, 180),
                     pitch = width / 20;
        const int column = cell % 9, row = cell / 9;
        for (int i = 0, stacked = whole(seed, 0, 2) ? 1 : whole(seed, 2, 12); i < stacked; i++)
            tapes[count++] = (ics_tape){0.01 * column - (i - 6) * pitch * sin(angle * ICS_DEGREE),
                                        0.01 * row + (i - 6) * pitch * cos(angle * ICS_DEGREE),
                                        angle,
                                        width,
                                        1e-8,
                                        1,
                                        NULL};
    }
    return count;
}

/* The largest difference in B, over the largest B. The direct sum is the exact panel integral of every sheet.
 */
static double fast_sum_error(const ics_case *c, ics_work *work, uint64_t *seed)
{
    ics_state s;
    ics_field *field;
    assert_int_equal(ics_state_init(c, work, &s, NULL), ICS_OK);
    assert_int_equal(ics_strip_create(&s.setting, &field), ICS_OK);
    assert_int_equal(field->refine(field, &field), ICS_OK);
    assert_int_equal(ics_state_use(&s, field, 1), ICS_OK);
    double *x = ICS_NEW(&work->arena, double, 4 * field->nodes), *y = x + field->nodes,
           *bx = y + field->nodes, *by = bx + field->nodes;
    for (int g = 0; g < s.symmetry.count; g++) {
        const ics_placed_tape *tape = &s.device.tapes[s.symmetry.strand[g]];
        const double size = uniform(seed, 1e11, 1e12), peak = uniform(seed, -0.5, 0.5);
        for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
            const ics_vector at = ics_on_tape(tape, field->locate(field, i).x, 0);
            x[i] = at.x, y[i] = at.y;
            s.j[i] = size / (1 + 3 * fabs(field->locate(field, i).x / tape->width - peak));
        }
    }
    field->apply(field, s.j, (ics_vector){0, 0}, s.bpar, s.bperp);
    field->probe(field, s.j, (ics_vector){0, 0}, (ics_points){x, y, field->nodes}, bx, by);
    /* On a sheet the direct sum gives one face's Bpar or the other's, so Bperp is compared. */
    double worst = 0, largest = 0;
    for (int g = 0; g < s.symmetry.count; g++)
        for (size_t i = field->first[g]; i < field->first[g + 1]; i++) {
            worst =
                fmax(worst,
                     fabs(ics_across(s.device.tapes[s.symmetry.strand[g]].along, (ics_vector){bx[i], by[i]}) -
                          s.bperp[i]));
            largest = fmax(largest, fabs(s.bperp[i]));
        }
    return worst / largest;
}

TEST(the_fast_sum_is_within_the_tolerance_of_the_direct_one)
{
    enum { MOST = 260 };
    ics_work work = ics_work_default();
    for (uint64_t trial = 0; trial < 12; trial++) {
        uint64_t seed = trial;
        ics_tape tapes[MOST];
        const ics_geometry cable = {
            .type = ICS_TAPES, .tapes = tapes, .tape_count = scatter(&seed, tapes, whole(&seed, 40, MOST))};
        const ics_geometry coil = {.type = ICS_COIL,
                                   .cable = &cable,
                                   .inner_radius = log_uniform(&seed, 0.005, 0.5),
                                   .turns = 1,
                                   .pancakes = 1};
        const double tolerance = trial % 3 == 0 ? 1e-2 : trial % 3 == 1 ? 1e-3 : 1e-4;
        const ics_case c = plain_case(trial % 2 ? coil : cable, ICS_STRIP, tolerance);
        work.kernels = ics_kernels_at((int)trial / 4) ? ics_kernels_at((int)trial / 4) : ics_kernels_at(0);
        work.threads = 1 + (int)(trial / 2 % 2);
        ics_arena_reset(&work.arena);
        assert_near(fast_sum_error(&c, &work, &seed), 0, tolerance);
    }
    ics_work_free(&work);
}

TEST(the_strip_method_is_of_second_order_or_better)
{
    const ics_case c = plain_case(
        (ics_geometry){.type = ICS_STACK, .strands = 2, .width = 4e-3, .thickness = 1e-6, .pitch = 2e-4},
        ICS_STRIP, 1e-3);
    ics_work work = ics_work_default();
    ics_state s;
    ics_field *field;
    double ic[7];
    assert_int_equal(ics_state_init(&c, &work, &s, NULL), ICS_OK);
    assert_int_equal(ics_strip_create(&s.setting, &field), ICS_OK);
    for (int level = 0; level < ICS_COUNT(ic); level++) {
        assert_int_equal(ics_state_use(&s, field, 1), ICS_OK);
        assert_int_equal(ics_iterate(&s, NAN, 1e-6), ICS_OK);
        ic[level] = s.total;
        assert_int_equal(field->refine(field, &field), ICS_OK);
    }
    for (int level = 2; level <= 4; level++)
        assert_near(ic[level], ic[6], fabs(ic[0] - ic[6]) / pow(4, level));
    ics_work_free(&work);
}

TEST(the_field_of_a_round_wire_by_elements_converges_at_second_order)
{
    enum { POINTS = 3000 };
    if (!ics_fem_is_available(NULL))
        skip();
    const double radius = 1e-3, density = 1e8;
    const ics_shape wire = {.shape = ICS_CIRCLE, .radius = radius};
    const ics_case c = plain_case(
        (ics_geometry){.type = ICS_SHAPES, .conductors = &wire, .conductor_count = 1}, ICS_FEM, 1e-3);
    ics_work work = ics_work_default();
    ics_state s;
    ics_field *field;
    static double x[POINTS], y[POINTS], bx[POINTS], by[POINTS];
    uint64_t seed = 5;
    for (int i = 0; i < POINTS; i++)
        x[i] = uniform(&seed, -3, 3) * radius, y[i] = uniform(&seed, -3, 3) * radius;
    assert_int_equal(ics_state_init(&c, &work, &s, NULL), ICS_OK);
    assert_int_equal(ics_fem_create(&s.setting, &field), ICS_OK);
    double errors[3] = {0};
    for (int level = 0; level < 3; level++) {
        if (level)
            assert_int_equal(field->refine(field, &field), ICS_OK);
        assert_int_equal(ics_state_use(&s, field, 1), ICS_OK);
        for (size_t i = 0; i < field->nodes; i++)
            s.j[i] = density;
        assert_int_equal(field->map(field, s.j, (ics_vector){0, 0}, (ics_points){x, y, POINTS}, bx, by),
                         ICS_OK);
        for (int i = 0; i < POINTS; i++) {
            const double per_radius =
                ICS_MU0 * density / 2 * fmin(1, radius * radius / (x[i] * x[i] + y[i] * y[i]));
            errors[level] += pow(hypot(bx[i] + per_radius * y[i], by[i] - per_radius * x[i]) /
                                     (ICS_MU0 * density * radius / 2),
                                 2) /
                             POINTS;
        }
    }
    assert_near(log2(errors[0] / errors[1]) / 2, 2, 0.25);
    assert_near(log2(errors[1] / errors[2]) / 2, 2, 0.25);
    assert_near(sqrt(errors[2]), 0, 1e-3);
    ics_work_free(&work);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_sum_is_within_the_tolerance_of_the_direct_one),
        cmocka_unit_test(the_strip_method_is_of_second_order_or_better),
        cmocka_unit_test(the_field_of_a_round_wire_by_elements_converges_at_second_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
